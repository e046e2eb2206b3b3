import { exactEnergies } from "../../../acoustics/parameters/exact-energies.ts";
import { advance, distance, normalise, type Vector3 } from "../../../base/vector.ts";
import type { LeakPlace } from "../../../tracing/probes/leaks.ts";
import type { MoveEdit } from "../../../workflows/design/view/types.ts";
import { type Content, element } from "../../shared/dom.ts";
import { formatNumber } from "../../shared/format.ts";
import { type Markup, markup } from "../../shared/markup.ts";
import { type Point, pathThrough } from "../../shared/plots/chart.ts";
import { headDirection, pickedArrival, type Shown, type View } from "../view.ts";
import type { Mover } from "./mover.ts";
import type { Pane } from "./pane.ts";
import { panelHandles, panelShapes } from "./panel-overlay.ts";
import type { Projection } from "./projection.ts";

export interface OverlayContext {
  view: View;
  design: Shown;
  pane: Pane;
  projection: Projection;
  mover: Mover;
}

interface Marker extends MoveEdit {
  isChosen: boolean;
}

/** Past this many markers, only the chosen ones have a label and a line to the floor. */
const MAX_LABELLED = 16;
const MAX_LEAKS = 8;
/** A smaller leak changes no figure, and shows its label only under the pointer. */
const LEAST_LABELLED_LEAK = 0.002;
/** About how large a label is, for keeping labels apart. */
const LABEL = { heightPixels: 19, pixelsPerLetter: 7, paddingPixels: 26 };

/** All that lies over the model: sources, seats, leaks and the picked path. Names stay text, and take the focus. */
export function overlay(context: OverlayContext): Content {
  const { view, design, projection } = context;
  const markers = markersOf(context);
  const detailed = markers.filter(({ isChosen }) => isChosen || markers.length <= MAX_LABELLED);
  const labelled = uncrowded(detailed, projection);
  const leaks = design.results.scene.model.open ? [] : design.results.room.leaks.slice(0, MAX_LEAKS);
  return [
    markup(
      "svg",
      { "aria-hidden": "true" },
      detailed.map(({ position }) => plumbLine(position, context)),
      gazeWedge(markers, context),
      aimLine(markers, context),
      panelShapes(context),
      view.choices.tab === "reflections" && pickedPath(context),
    ),
    markers.map((marker) => markerButton(marker, labelled.has(marker), context)),
    panelHandles(context),
    leaks.map((leak) => leakMarker(leak, projection)),
    !design.mesh && element("p", { class: "empty" }, "This result holds parameters only, and no model."),
  ];
}

function markersOf({ design, mover }: OverlayContext): Marker[] {
  return (["sources", "receivers"] as const).flatMap((kind) =>
    design.results[kind].map((item) => {
      const marker = { kind, name: item.name, position: item.position };
      const position =
        design.kind === "scene" && (kind === "receivers" || !design.isCompared)
          ? mover.positionOf(marker)
          : item.position;
      return { ...marker, position, isChosen: item === design.source || item === design.receiver };
    }),
  );
}

/** Where a marker and its label lie. The label is on the right, unless the pane ends there. */
function labelPlace(
  { name, position }: Marker,
  projection: Projection,
): { left: number; right: number; y: number; isAtEdge: boolean } {
  const [x, y] = projection.pixelOf(position);
  const width = LABEL.paddingPixels + LABEL.pixelsPerLetter * name.length;
  const isAtEdge = x + width > projection.size.width;
  return { left: isAtEdge ? x - width : x, right: isAtEdge ? x : x + width, y, isAtEdge };
}

/** The markers whose labels fit without covering another, the chosen ones first. */
function uncrowded(markers: readonly Marker[], projection: Projection): Set<Marker> {
  const collide = (a: Marker, b: Marker): boolean => {
    const [first, second] = [labelPlace(a, projection), labelPlace(b, projection)];
    return Math.abs(first.y - second.y) < LABEL.heightPixels && first.left < second.right && second.left < first.right;
  };
  const kept: Marker[] = [];
  for (const marker of markers.toSorted((a, b) => Number(b.isChosen) - Number(a.isChosen))) {
    if (marker.isChosen || !kept.some((other) => collide(marker, other))) kept.push(marker);
  }
  return new Set(kept);
}

function placeAt([x, y]: Point): string {
  return `left: ${x.toFixed(1)}px; top: ${y.toFixed(1)}px`;
}

function markerButton(
  marker: Marker,
  isLabelled: boolean,
  { view, design, pane, projection, mover }: OverlayContext,
): HTMLElement {
  const { kind, name, position, isChosen } = marker;
  const isMovable = design.kind === "scene" && !design.isCompared;
  const { isAtEdge } = labelPlace(marker, projection);
  return element(
    "button",
    {
      type: "button",
      class: ["marker", kind, isLabelled && "labelled", isMovable && "movable", isAtEdge && "at-edge"]
        .filter(Boolean)
        .join(" "),
      style: placeAt(projection.pixelOf(position)),
      "aria-pressed": String(isChosen),
      "aria-label": `${kind === "sources" ? "Source" : "Seat"} ${name}`,
      title: isMovable ? "Drag it, or use the arrow keys, Page Up and Page Down" : undefined,
      on: {
        click: () => view.choose(kind === "sources" ? { source: name } : { seat: name }),
        keydown: (event) => isMovable && mover.press({ kind, name, position }, pane, event),
        pointerdown: (event) => {
          // Otherwise the room would turn under the marker.
          event.stopPropagation();
          if (isMovable && event.button === 0) mover.drag({ kind, name, position }, pane, event);
        },
      },
    },
    element("span", {}, name),
  );
}

function leakMarker({ position, fraction, nearestSurface }: LeakPlace, projection: Projection): HTMLElement {
  const share = fraction < 0.001 ? "under 0.1" : formatNumber(100 * fraction, 1);
  const labelled = fraction >= LEAST_LABELLED_LEAK ? "labelled" : "";
  return element(
    "span",
    { class: `marker leak ${labelled}`, style: placeAt(projection.pixelOf(position)), title: `Near ${nearestSurface}` },
    element("span", {}, `Leak: ${share} % of the rays`),
  );
}

function plumbLine(position: Vector3, { pane, projection }: OverlayContext): Markup[] {
  const floor = pane.floorUnder(position);
  if (floor === undefined) return [];
  const foot = projection.pixelOf([position[0], position[1], floor]);
  return [
    markup("path", { class: "plumb", d: pathThrough([projection.pixelOf(position), foot]) }),
    markup("circle", { class: "foot", cx: foot[0], cy: foot[1], r: 1.75 }),
  ];
}

/** A fan on the side to which the chosen listener looks. */
function gazeWedge(markers: readonly Marker[], { view, design, projection }: OverlayContext): Markup | undefined {
  const seat = markers.find(({ kind, isChosen }) => kind === "receivers" && isChosen);
  const { receiver, results } = design;
  if (!seat || !receiver) return undefined;
  const reachMetres = (0.07 * distance(results.room.bounds.min, results.room.bounds.max)) / projection.camera.zoom;
  const rim = [-28, -14, 0, 14, 28].map((degrees) => {
    const direction = headDirection(receiver, { turnDegrees: view.choices.turnDegrees + degrees });
    return advance(seat.position, direction, reachMetres);
  });
  return markup("path", {
    class: "gaze",
    d: `${pathThrough([seat.position, ...rim].map((point) => projection.pixelOf(point)))}Z`,
  });
}

/** The axis of the chosen source, if it points. */
function aimLine(
  markers: readonly Marker[],
  { design: { source, results }, projection }: OverlayContext,
): Markup | undefined {
  const marker = markers.find(({ kind, isChosen }) => kind === "sources" && isChosen);
  if (!marker || !source.aim) return undefined;
  const reachMetres = (0.1 * distance(results.room.bounds.min, results.room.bounds.max)) / projection.camera.zoom;
  const ends = [marker.position, advance(marker.position, normalise(source.aim), reachMetres)];
  return markup("path", { class: "aim", d: pathThrough(ends.map((end) => projection.pixelOf(end))) });
}

function pickedPath({ view, design, projection }: OverlayContext): Markup[] {
  const index = pickedArrival(design, view.choices);
  if (index === undefined || !design.field) return [];
  const { sourcePosition, receiverPosition } = design.field;
  const points = [sourcePosition, ...exactEnergies(design.field)[index].points, receiverPosition].map((point) =>
    projection.pixelOf(point),
  );
  return [
    markup("path", { class: "ray-halo", d: pathThrough(points) }),
    markup("path", { class: "ray", d: pathThrough(points) }),
    ...points
      .slice(1, -1)
      .flatMap(([x, y], bounce) => [
        markup("circle", { class: "bounce", cx: x, cy: y, r: 8 }),
        markup("text", { x, y: y + 4 }, String(bounce + 1)),
      ]),
  ];
}
