import type { Range } from "../../../acoustics/findings/uses.ts";
import { differenceInJnd } from "../../../acoustics/parameters/audibility.ts";
import { distance, type Vector3 } from "../../../base/vector.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { RoomSummary } from "../../../pipeline/formats/room-summary.ts";
import type { SeatMap } from "../../../pipeline/formats/seat-map.ts";
import { divergingColour, INK_COLOUR, SOURCE_COLOUR, sequentialColour } from "../colours.ts";
import { axisTitle, type FigureName, formatFigure, formatRange, leastSpan } from "../figures.ts";
import { type Markup, markup } from "../markup.ts";
import type { Edge } from "../room-edges.ts";
import { type Point, pathThrough, plot, roundLimits, roundTicks, type Size } from "./chart.ts";
import { type ColourKey, colourFor } from "./legend.ts";

export type SeatFigureName = keyof SeatMap["sources"][number]["singleNumbers"];

/** One for each seat; null where there is none. */
export type SeatValues = readonly (number | null)[];

export const NO_VALUE_COLOUR = "#c9c6bf";

/** A parameter at every seat: in the band centred on `centreHz`, or else as a single number. */
export function seatValues(map: SeatMap, source: string, name: SeatFigureName, centreHz?: number): SeatValues {
  const figures = map.sources.find((each) => each.source === source) ?? map.sources[0];
  return centreHz === undefined || name === "STI" ? figures.singleNumbers[name] : figures.parameters[name][centreHz];
}

/** One scale for all of `values`. The outermost 2 % take its end colours, or seats beside the source would set it. */
export function seatColourKey(name: FigureName, values: SeatValues): ColourKey {
  const sorted = values.filter((value) => value !== null).sort((a, b) => a - b);
  const spared = Math.floor(0.02 * sorted.length);
  const kept = sorted.slice(spared, sorted.length - spared);
  return { title: axisTitle(name), ...roundLimits(kept, leastSpan(name, kept)), scale: sequentialColour };
}

interface ValuedMap {
  map: SeatMap;
  values: SeatValues;
}

/** For each seat of `map`, the value of the reference's seat in the same place, if it has one within a spacing. */
function counterpartValues(map: SeatMap, reference: ValuedMap): SeatValues {
  const { seats, spacingMetres } = reference.map;
  const stripOf = ([x]: Vector3): number => Math.floor(x / spacingMetres);
  const strips = new Map<number, number[]>();
  for (const [seat, { position }] of seats.entries())
    strips.set(stripOf(position), [...(strips.get(stripOf(position)) ?? []), seat]);
  return map.seats.map(({ position }) => {
    const metresTo = (other: number): number => distance(seats[other].position, position);
    const [nearest] = [-1, 0, 1]
      .flatMap((step) => strips.get(stripOf(position) + step) ?? [])
      .filter((other) => metresTo(other) < spacingMetres)
      .sort((a, b) => metresTo(a) - metresTo(b));
    return reference.values[nearest] ?? null;
  });
}

/** How a design's seats differ from the reference's: in the figure's unit, and in words. */
export function seatChanges(
  name: FigureName,
  design: ValuedMap,
  reference: ValuedMap,
): { values: SeatValues; comparedCount: number; summary: string } {
  const before = counterpartValues(design.map, reference);
  const values = design.values.map((value, seat) =>
    value === null || before[seat] === null ? null : value - before[seat],
  );
  const jnds = design.values.flatMap((value, seat) => differenceInJnd(name, value, before[seat]) ?? []);
  const heardCount = jnds.filter((each) => Math.abs(each) >= 1).length;
  return {
    values,
    comparedCount: jnds.length,
    summary: `The change is large enough to hear at ${heardCount} of ${jnds.length} seats.`,
  };
}

/** For changes in what `key` colours. */
export function changeColourKey(name: FigureName, key: ColourKey, changes: SeatValues): ColourKey {
  const largest = changes.reduce((most: number, each) => Math.max(most, Math.abs(each ?? 0)), 0);
  const { max } = roundLimits([0, leastSpan(name, [key.max]) / 2, largest], 0);
  return { title: `Change in ${key.title}`, min: -max, max, scale: divergingColour };
}

export interface SeatPlot {
  /** The plan takes what it needs of the height. */
  size: Size;
  bounds: RoomSummary["bounds"];
  edges: readonly Edge[];
  map: SeatMap;
  values: SeatValues;
  key: ColourKey;
  sources: readonly Vector3[];
  /** What to say of a seat's value when the pointer rests on it. */
  describe(value: number | null): string;
}

/** Where the loudspeakers of a system stand, if the design has one of that name. */
export function positionsInSystem({ scene, sources }: Results, system: string | undefined): Vector3[] | undefined {
  const members = scene.systems?.find(({ name }) => name === system)?.sources;
  return members && sources.filter(({ name }) => members.includes(name)).map(({ position }) => position);
}

/** How many seats lie under each, as stalls lie under a balcony. */
export function seatTiers({ seats, spacingMetres }: SeatMap): number[] {
  const counts = new Map<string, number>();
  const tiers: number[] = [];
  for (const seat of [...seats.keys()].sort((a, b) => seats[a].position[2] - seats[b].position[2])) {
    const place = String(seats[seat].position.slice(0, 2).map((metres) => Math.round(metres / spacingMetres + 0.25)));
    tiers[seat] = counts.get(place) ?? 0;
    counts.set(place, tiers[seat] + 1);
  }
  return tiers;
}

/** What a map shows, in a few sentences. */
export function describeSeats(
  name: FigureName,
  { map, values }: { map: SeatMap; values: SeatValues },
  range?: Range,
): string {
  const known = values.filter((value) => value !== null).sort((a, b) => a - b);
  const within = known.filter((value) => value >= (range?.min ?? -Infinity) && value <= (range?.max ?? Infinity));
  return [
    known.length === 0 && `No seat has a value of ${name}.`,
    known.length > 0 &&
      `${values.length} seats, from ${formatFigure(name, known[0])} to ${formatFigure(name, known[known.length - 1])}.`,
    range && `The recommendation, ${formatRange(name, range)}, is met at ${within.length}.`,
    known.length > 0 && known.length < values.length && "Grey seats have no value.",
    seatTiers(map).some((tier) => tier > 0) && "A disc is a seat above another.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** A seat map in plan, with the room's length across. A seat above another is a disc on its square. */
export function seatPlot({ size, bounds, edges, map, values, key, sources, describe }: SeatPlot): Markup {
  const { toPlan, pixelsPerMetre, height } = planProjection(bounds, size);
  const side = map.spacingMetres * pixelsPerMetre;
  const tiers = seatTiers(map);
  const seats = [...map.seats.keys()]
    .sort((a, b) => tiers[a] - tiers[b])
    .map((seat) => {
      const [[x, y], value] = [toPlan(map.seats[seat].position), values[seat]];
      const fill = value === null ? NO_VALUE_COLOUR : colourFor(key, value);
      const title = markup("title", {}, `${map.seats[seat].surface}: ${describe(value)}`);
      const disc = { cx: x, cy: y, r: side * 0.4 * 0.6 ** (tiers[seat] - 1), stroke: "#ffffff", "stroke-width": 0.5 };
      const square = { x: x - side / 2, y: y - side / 2, width: side, height: side, "shape-rendering": "crispEdges" };
      return markup(
        tiers[seat] > 0 ? "circle" : "rect",
        { ...(tiers[seat] > 0 ? disc : square), fill, "data-seat": seat },
        title,
      );
    });
  // What is overhead would hide the seats.
  const topMetres = map.seats.reduce((top, { position }) => Math.max(top, position[2]), sources[0][2]);
  const lines = edges
    .filter(({ from, to }) => Math.max(from[2], to[2]) <= topMetres)
    .map(({ from, to }) => pathThrough([toPlan(from), toPlan(to)]));
  // The inner drawing cuts off the cells that reach past the walls.
  const left = toPlan(bounds.min)[0];
  const width = size.width - 2 * left;
  return plot(
    { width: size.width, height: height + SCALE_BAR_HEIGHT },
    `Seat map: ${key.title}`,
    markup("svg", { x: left, width, height, viewBox: `${left} 0 ${width} ${height}` }, seats),
    markup("path", { d: [...new Set(lines)].join(""), stroke: INK_COLOUR, "stroke-width": 0.5, opacity: 0.5 }),
    sources
      .map(toPlan)
      .map(([cx, cy]) =>
        markup("circle", { cx, cy, r: 5, fill: SOURCE_COLOUR, stroke: "#ffffff", "stroke-width": 1.5 }),
      ),
    scaleBar(size.width, height, pixelsPerMetre),
  );
}

export const SCALE_BAR_HEIGHT = 16;

export function planProjection(
  { min, max }: RoomSummary["bounds"],
  size: Size,
  mostPixelsPerMetre = Infinity,
): { toPlan(position: Vector3): Point; pixelsPerMetre: number; height: number } {
  const isTurned = max[1] - min[1] > max[0] - min[0];
  const [across, down] = isTurned ? [max[1] - min[1], max[0] - min[0]] : [max[0] - min[0], max[1] - min[1]];
  const pixelsPerMetre = Math.min(size.width / across, (size.height - SCALE_BAR_HEIGHT) / down, mostPixelsPerMetre);
  const left = (size.width - across * pixelsPerMetre) / 2;
  const toPlan = ([x, y]: Vector3): Point =>
    isTurned
      ? [left + (y - min[1]) * pixelsPerMetre, (x - min[0]) * pixelsPerMetre]
      : [left + (x - min[0]) * pixelsPerMetre, (max[1] - y) * pixelsPerMetre];
  return { toPlan, pixelsPerMetre, height: down * pixelsPerMetre };
}

export function scaleBar(right: number, top: number, pixelsPerMetre: number): Markup[] {
  const { value, label } = roundTicks(0, right / pixelsPerMetre, 10)[1];
  const left = right - value * pixelsPerMetre;
  return [
    markup("path", { class: "axis", d: `M${left} ${top + 7}v4H${right}v-4` }),
    markup("text", { x: left - 5, y: top + 14, "text-anchor": "end" }, `${label} m`),
  ];
}
