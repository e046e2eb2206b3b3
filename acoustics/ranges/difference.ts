// The range of a difference between two designs of one room. What they share errs alike in both, and cancels.
import { mean, sum } from "../../base/statistics.ts";
import type { Vector3 } from "../../base/vector.ts";
import { BAND_CENTRES_HZ } from "../bands.ts";
import { singleNumberBands } from "../parameters/iso-3382.ts";
import { isParameterName } from "../parameters/names.ts";
import { type Figure, figureAt, NINE_IN_TEN, type Position, type Range, spreadAt, spreadOfMean } from "./range.ts";

interface Surface {
  name: string;
  area: number;
  absorption: Record<string, number>;
  uncertainty?: Record<string, number>;
}

type Pair = Position & { source: string; receiver: string };
type Placed = { name: string; position: Vector3 };

/** As much of a stored result as is needed. */
export interface Design {
  room: { surfaces: readonly Surface[] };
  traceInputs: { model: string };
  sources: readonly Placed[];
  receivers: readonly Placed[];
  pairs: readonly Pair[];
}

export interface Difference {
  /** After less before, in the figure's unit. */
  difference: number;
  range: Range;
  /** Whether the range leaves out 0, so that the direction of the change can be trusted. */
  isClear: boolean;
}

/**
 * As a mean over the pairs that both designs have, or over those of one source or receiver. Undefined if no such pair
 * has the figure and its range in both.
 */
export function differenceRange(
  before: Design,
  after: Design,
  figure: Figure,
  at: { source?: string; receiver?: string } = {},
): Difference | undefined {
  const bandsHz = bandsBehind(figure);
  const changed = changedShare(before, after, bandsHz);
  const keptPaths = keptPathShare(before, after, bandsHz);
  const keyOf = ({ source, receiver }: Pair): string => JSON.stringify([source, receiver]);
  const laterPairs = new Map(after.pairs.map((pair) => [keyOf(pair), pair]));
  const changes = before.pairs.flatMap((first) => {
    const second = laterPairs.get(keyOf(first));
    if (!second || (at.source ?? first.source) !== first.source) return [];
    if ((at.receiver ?? first.receiver) !== first.receiver) return [];
    const [from, to] = [figureAt(first, figure), figureAt(second, figure)];
    const [a, b] = [spreadAt(first, figure), spreadAt(second, figure)];
    if (from === null || to === null || !a || !b) return [];
    const alike = isUnmoved(before, after, first) ? keptPaths * decayOverlap(first, second, bandsHz) : 0;
    const materials = Math.hypot(b[0] - a[0], changed.share * (changed.isLargerAfter ? b[0] : a[0]));
    const seat = Math.sqrt((a[1] - b[1]) ** 2 + 2 * (1 - alike) * a[1] * b[1]);
    return [{ difference: to - from, spread: [materials, seat, Math.hypot(a[2], b[2])] as const }];
  });
  if (changes.length === 0) return undefined;
  const difference = mean(changes.map((change) => change.difference));
  const spreads = changes.map((change) => change.spread);
  const halfWidth = NINE_IN_TEN * Math.hypot(...spreadOfMean(spreads, spreads.length));
  return {
    difference,
    range: [difference - halfWidth, difference + halfWidth],
    isClear: Math.abs(difference) > halfWidth,
  };
}

function bandsBehind({ parameter, band, meanOfBands }: Figure): readonly number[] {
  if (band !== null) return [band];
  if (meanOfBands) return meanOfBands;
  if (isParameterName(parameter)) return singleNumberBands(parameter).map((index) => BAND_CENTRES_HZ[index]);
  return parameter === "BR" ? [125, 250, 500, 1000] : [500, 1000, 2000, 4000];
}

/** A quantity's sum over each design's surfaces, and the sum of its changes, surface by surface. */
function compareSurfaces(
  designs: readonly Design[],
  quantity: (surface: Surface) => number,
): { totals: number[]; change: number } {
  const [from, to] = designs.map(({ room }) => new Map(room.surfaces.map((each) => [each.name, quantity(each)])));
  const names = [...new Set([...from.keys(), ...to.keys()])];
  return {
    totals: [sum([...from.values()]), sum([...to.values()])],
    change: sum(names.map((name) => Math.abs((to.get(name) ?? 0) - (from.get(name) ?? 0)))),
  };
}

/** The share of the doubtful absorption that was added or taken away. It has an error of its own. */
function changedShare(
  before: Design,
  after: Design,
  bandsHz: readonly number[],
): { share: number; isLargerAfter: boolean } {
  const { totals, change } = compareSurfaces([before, after], ({ area, absorption, uncertainty }) =>
    sum(bandsHz.map((centreHz) => area * absorption[centreHz] * (uncertainty?.[centreHz] ?? 0))),
  );
  return { share: change > 0 ? change / Math.max(...totals) : 0, isLargerAfter: totals[1] > totals[0] };
}

/** The share of the sound that is absorbed before it meets a face that came or went, and so keeps its phases. */
function keptPathShare(before: Design, after: Design, bandsHz: readonly number[]): number {
  if (before.traceInputs.model === after.traceInputs.model) return 1;
  const { change } = compareSurfaces([before, after], ({ area }) => area);
  const { totals } = compareSurfaces([before, after], ({ area, absorption }) =>
    mean(bandsHz.map((centreHz) => area * absorption[centreHz])),
  );
  // Where a shape has changed and no area has, there is no telling how much has moved.
  return change > 1e-6 ? mean(totals) / (mean(totals) + change) : 0;
}

/** The correlation of one noise's energy under two exponential decays. */
function decayOverlap(first: Pair, second: Pair, bandsHz: readonly number[]): number {
  const figure: Figure = { parameter: "T30", band: null, meanOfBands: [...bandsHz] };
  const [a, b] = [figureAt(first, figure), figureAt(second, figure)];
  return a && b ? (2 * Math.sqrt(a * b)) / (a + b) : Number(a === b);
}

function isUnmoved(before: Design, after: Design, { source, receiver }: Pair): boolean {
  const placesIn = ({ sources, receivers }: Design): string =>
    [sources.find(({ name }) => name === source), receivers.find(({ name }) => name === receiver)]
      .map((end) => end?.position)
      .join();
  return placesIn(before) === placesIn(after);
}
