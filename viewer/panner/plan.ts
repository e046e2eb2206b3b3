import { distance, type Vector3 } from "../../base/vector.ts";
import { loudspeakersOf } from "../../render/layouts/layout.ts";
import { type Hull, nearestHullPoint } from "../../render/panning/hull.ts";
import { formatNumber, formatSigned } from "../shared/format.ts";
import { type Children, type Markup, markup } from "../shared/markup.ts";
import { type Point, pathThrough, roundTicks, type Size } from "../shared/plots/chart.ts";
import type { Panning } from "./panning.ts";
import { type Item, isSelected, positionOf, type State } from "./state.ts";

/** Between the listener frame and the plan, which has the listener in its middle, facing up the page. */
export interface Projection {
  size: Size;
  pixelsPerMetre: number;
  toPage(position: Vector3): Point;
  toMetres(point: Point): [x: number, y: number];
}

export function projectionFor(size: Size, reachMetres: number): Projection {
  const pixelsPerMetre = Math.max(1, Math.min(size.width, size.height)) / (2 * reachMetres);
  return {
    size,
    pixelsPerMetre,
    toPage: ([x, y]) => [size.width / 2 - y * pixelsPerMetre, size.height / 2 - x * pixelsPerMetre],
    toMetres: ([across, down]) => [
      (size.height / 2 - down) / pixelsPerMetre,
      (size.width / 2 - across) / pixelsPerMetre,
    ],
  };
}

/** A gain of 1 is a disc of this radius in pixels, so that a disc's area is its share of the power. */
const FULL_GAIN_RADIUS = 58;
/** More names than this would hide one another. */
const MAX_NAMED_SPEAKERS = 24;

/** Each layer is one group whatever it holds, so a marker stays the same element, and keeps the focus as it moves. */
export function plan(state: State, panning: Panning, projection: Projection): Markup {
  const { width, height } = projection.size;
  const layer = (name: string, ...content: Children<Markup>[]): Markup => markup("g", { class: name }, content);
  const hull = panning.output?.panner.hull;
  return markup(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": "The rig from above" },
    layer("grid", grid(projection)),
    layer("hull", hull && hullOf(hull, state, projection)),
    layer("gains", gainMarks(state, panning.gains[state.shownSource], projection)),
    layer("listener", listener(projection)),
    layer("speakers", speakerMarkers(state, projection)),
    layer("sources", sourceMarkers(state, projection)),
  );
}

function grid({ size, toPage, toMetres }: Projection): Children<Markup> {
  const [front, left] = toMetres([0, 0]);
  const most = Math.max(front, left);
  const ticks = roundTicks(-most, most, Math.max(size.width, size.height) / 70);
  return [
    ticks.map(({ value, label }) => {
      const [x, y] = toPage([value, value, 0]);
      return [
        markup("path", { class: value === 0 && "axis", d: `M${x} 0V${size.height}M0 ${y}H${size.width}` }),
        x > 40 && x < size.width - 40 && markup("text", { x: x + 4, y: 14 }, value === 0 ? "front" : `${label} m`),
        y > 30 && markup("text", { x: 6, y: y - 4 }, value === 0 ? "left" : `${label} m`),
      ];
    }),
  ];
}

/** VBAP's hull is that of directions, so it is drawn between the loudspeakers that have them, without virtual ones. */
function hullOf(hull: Hull, state: State, { toPage }: Projection): Children<Markup> {
  const points = loudspeakersOf(state.layout).map(({ position }) => toPage(position));
  const through = (corners: readonly number[]): string =>
    corners.every((corner) => corner < points.length) ? pathThrough(corners.map((corner) => points[corner])) : "";
  const source = state.sources[state.shownSource].position;
  const nearest = state.options.panner === "dbap" && state.options.hull !== "none" && nearestHullPoint(hull, source);
  const faces = hull.faces.map(({ corners }) => through(corners)).filter(Boolean);
  return [
    markup(
      "g",
      { class: "faces" },
      faces.map((d) => markup("path", { d })),
    ),
    markup("path", { class: "edges", d: hull.edges.map(through).join("") }),
    nearest &&
      distance(nearest, source) > 1e-6 && [
        markup("path", { class: "projection", d: pathThrough([toPage(source), toPage(nearest)]) }),
        markup("circle", { cx: toPage(nearest)[0], cy: toPage(nearest)[1], r: 4 }),
      ],
  ];
}

function gainMarks(
  { layout, sources, shownSource }: State,
  gains: readonly number[],
  { toPage }: Projection,
): Children<Markup> {
  return loudspeakersOf(layout).map(({ position, channel }) => {
    const [[cx, cy], gain] = [toPage(position), gains[channel]];
    return (
      gain > 1e-3 && [
        markup("path", { d: pathThrough([toPage(sources[shownSource].position), [cx, cy]]), "stroke-width": 6 * gain }),
        markup("circle", { cx, cy, r: FULL_GAIN_RADIUS * gain }),
      ]
    );
  });
}

/** A head from above, with its nose and ears. */
function listener({ toPage }: Projection): Markup {
  const d = "M-6-19 0-28 6-19M-20-6c-6 0-6 12 0 12M20-6c6 0 6 12 0 12";
  return markup(
    "g",
    { transform: `translate(${toPage([0, 0, 0])})` },
    markup("path", { d }),
    markup("circle", { r: 21 }),
  );
}

function marker(state: State, item: Item, title: string, { toPage }: Projection, ...parts: Children<Markup>[]): Markup {
  const position = positionOf(state, item);

  const attributes = {
    class: `marker ${isSelected(state, item) ? "selected" : ""} ${isRaised(position) ? "raised" : ""}`,
    transform: `translate(${toPage(position)})`,
    tabindex: 0,
    role: "application",
    "aria-roledescription": "movable marker",
    "aria-label": `${title} at ${position.map((metres) => formatNumber(metres, 2)).join(", ")}`,
    "aria-describedby": "keys",
    "data-kind": item.kind,
    "data-index": item.index,
  };
  return markup("g", attributes, markup("circle", { class: "ring", r: 22 }), parts);
}

/** Whether something is off the plane of the listener's ears, above or below. */
function isRaised([, , z]: Vector3): boolean {
  return Math.abs(z) >= 0.005;
}

/** Names stand outside the rig. Raised loudspeakers seem to lie within it, and so have theirs inside. */
function isNamedAbove(position: Vector3): boolean {
  return isRaised(position) ? position[0] < -0.005 : position[0] > 0.005;
}

function heightLabel(position: Vector3): string {
  return isRaised(position) ? ` (${formatSigned(position[2], 1)} m)` : "";
}

function speakerMarkers(state: State, projection: Projection): Markup[] {
  const loudspeakers = loudspeakersOf(state.layout);
  return loudspeakers.map(({ name, position, channel }) =>
    marker(
      state,
      { kind: "speaker", index: channel },
      `Loudspeaker ${name}`,
      projection,
      markup("rect", { class: "body", x: -13, y: -13, width: 26, height: 26, rx: 5 }),
      markup("text", { class: "symbol", y: 4.5 }, String(channel + 1)),
      loudspeakers.length <= MAX_NAMED_SPEAKERS &&
        markup("text", { class: "name", y: isNamedAbove(position) ? -26 : 36 }, name, heightLabel(position)),
    ),
  );
}

function sourceMarkers(state: State, projection: Projection): Markup[] {
  return state.sources.map(({ name, position }, index) =>
    marker(
      state,
      { kind: "source", index },
      `Source ${name}`,
      projection,
      markup("circle", { class: "body", r: 15 }),
      markup("text", { class: "symbol", y: 4.5 }, name),
      markup("text", { class: "name", y: 36 }, heightLabel(position)),
    ),
  );
}
