import { add, advance, distance, normalise, scale, subtract, type Vector3 } from "../../../base/vector.ts";
import { type Content, element } from "../../shared/dom.ts";
import { type Markup, markup } from "../../shared/markup.ts";
import { pathThrough } from "../../shared/plots/chart.ts";
import { centreOf, imageIn, movedTo } from "../rectangle.ts";
import type { Handle } from "./mover.ts";
import type { OverlayContext } from "./overlay.ts";

/** Along each side of the panel. A model with many faces gets fewer, since each ray tries them all. */
const RAYS_ACROSS = { usual: 9, inLargeModel: 3 };
const LARGE_MODEL_TRIANGLES = 20_000;

interface Drawn {
  handle: Handle;
  corners: Vector3[];
  isOpen: boolean;
}

/** The panels are drawn over the model, since the cut would hide those near the ceiling. */
function drawnPanels({ view, design, mover }: OverlayContext): Drawn[] {
  if (design.isCompared) return [];
  const isWorkedOn = view.choices.tab === "panels";
  return (view.scene?.panels ?? []).map(({ corners }, index) => {
    const handle: Handle = { kind: "panels", name: String(index), position: centreOf(corners) };
    const position = mover.positionOf(handle);
    const isOpen = isWorkedOn && index === view.choices.panel;
    return { handle: { ...handle, position }, corners: movedTo(corners, position), isOpen };
  });
}

export function panelShapes(context: OverlayContext): Markup[] {
  const outline = (corners: Vector3[]): string =>
    `${pathThrough(corners.map((corner) => context.projection.pixelOf(corner)))}Z`;
  return drawnPanels(context).flatMap(({ handle, corners, isOpen }) => [
    ...(isOpen ? reflection(corners, context.view.scene?.panels?.[Number(handle.name)].name, context) : []),
    markup("path", { class: isOpen ? "panel-shape open" : "panel-shape", d: outline(corners) }),
  ]);
}

export function panelHandles(context: OverlayContext): Content {
  const { view, pane, projection, mover } = context;
  if (view.choices.tab !== "panels") return undefined;
  return drawnPanels(context).map(({ handle, isOpen }, index) => {
    const [x, y] = projection.pixelOf(handle.position);
    const name = view.scene?.panels?.[index].name;
    return element(
      "button",
      {
        type: "button",
        class: `marker panels movable ${isOpen ? "labelled" : ""}`,
        style: `left: ${x.toFixed(1)}px; top: ${y.toFixed(1)}px`,
        "aria-pressed": String(isOpen),
        "aria-label": `Panel ${name}`,
        title: "Drag it, or use the arrow keys, Page Up and Page Down",
        on: {
          click: () => view.choose({ panel: index }),
          keydown: (event) => mover.press(handle, pane, event),
          pointerdown: (event) => {
            event.stopPropagation();
            if (event.button === 0) mover.drag(handle, pane, event);
          },
        },
      },
      element("span", {}, name),
    );
  });
}

/** Rays from the source to a grid on the panel, and on to wherever they land. What the source cannot see gives none. */
function reflection(
  corners: Vector3[],
  surface: string | undefined,
  { design, pane, projection }: OverlayContext,
): Markup[] {
  const source = design.source.position;
  const image = imageIn(corners, source);
  const landingOf = (point: Vector3): Vector3 | undefined => {
    const blocker = pane.hitAlong(source, normalise(subtract(point, source)), surface);
    if (blocker && distance(source, blocker) < distance(source, point) - 0.02) return undefined;
    const direction = normalise(subtract(point, image));
    return pane.hitAlong(advance(point, direction, 0.02), direction, surface);
  };
  const count =
    design.results.room.triangleCount > LARGE_MODEL_TRIANGLES ? RAYS_ACROSS.inLargeModel : RAYS_ACROSS.usual;
  const dots = pointsOn(corners, count).flatMap((point) => {
    const landing = landingOf(point);
    if (!landing) return [];
    const [cx, cy] = projection.pixelOf(landing);
    return markup("circle", { class: "landing", cx, cy, r: 2.75 });
  });
  const centre = centreOf(corners);
  const landing = landingOf(centre);
  const path = pathThrough([source, centre, ...(landing ? [landing] : [])].map((point) => projection.pixelOf(point)));
  return [...dots, markup("path", { class: "ray-halo", d: path }), markup("path", { class: "ray", d: path })];
}

function pointsOn(corners: readonly Vector3[], count: number): Vector3[] {
  const between = (a: Vector3, b: Vector3, share: number): Vector3 => add(scale(a, 1 - share), scale(b, share));
  const shares = Array.from({ length: count }, (_, step) => step / (count - 1));
  if (corners.length !== 4) {
    return corners
      .slice(0, count)
      .flatMap((corner) => shares.map((share) => between(centreOf(corners), corner, share)));
  }
  const [a, b, c, d] = corners;
  return shares.flatMap((u) => shares.map((v) => between(between(a, b, u), between(d, c, u), v)));
}
