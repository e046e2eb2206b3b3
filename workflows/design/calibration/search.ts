import { mapBands } from "../../../acoustics/bands.ts";
import type { ParameterName } from "../../../acoustics/parameters/names.ts";
import { sum } from "../../../base/statistics.ts";
import { type LinearTerm, solveWithinBounds } from "./bounded-least-squares.ts";
import { missesIn, type Problem, type Shifts, type Standing } from "./problem.ts";
import { measureSlopes } from "./slopes.ts";
import type { Target } from "./targets.ts";

/** The root-mean-square miss that costs as much as one plausible shift. */
const TOLERATED_MISS_JND = 0.25;

/**
 * Absorption decides the reverberation time. The other parameters at a seat hang on interference and diffraction as
 * well, which no absorption can put right, so their misses count a quarter.
 */
function weightOf(parameter: ParameterName): number {
  return parameter === "T20" || parameter === "T30" ? 1 : 1 / 4 ** 2;
}

/** Slopes are measured afresh once an unknown is this far from where they were. */
const STALE_SHIFT = 1;
const LONGEST_STEP = 1.5;
const MAX_STEPS = 12;
/** A step that promises to change the misses by less is lost in the rays' noise. */
const LEAST_CHANGE_JND = 0.1;
/** After this many steps that did no good, a band is as near as the noise allows. */
const MAX_FAILURES = 2;

/** The search in one band. The bands do not affect one another, so each trace serves all of them. */
interface BandSearch extends Standing {
  band: number;
  /** By target: the root of its weight in the cost. */
  scales: number[];
  longestStep: number;
  failures: number;
}

/** The slope of each target's miss along each unknown, and the shifts at which they were measured. */
interface Slopes {
  byTarget: number[][];
  at: Shifts;
}

/**
 * The shifts that make the misses, and the shifts themselves, least in the sense of squares: Gauss–Newton within a
 * trust region. Bands without a target are not moved.
 */
export async function searchShifts(problem: Problem): Promise<Shifts> {
  const start = problem.bounds.map((unknowns) => unknowns.map(() => 0));
  const first = await problem.predict(start, false);
  const searches = mapBands((band): BandSearch => {
    const misses = missesIn(problem.targets, first, band);
    return {
      band,
      shifts: start[band],
      misses,
      scales: scalesOf(problem.targets, misses),
      longestStep: LONGEST_STEP,
      failures: 0,
    };
  });
  let slopes: Slopes | undefined;
  for (let step = 0; step < MAX_STEPS; step++) {
    if (!slopes || hasStrayed(searches, slopes.at)) {
      slopes = { byTarget: await measureSlopes(problem, searches), at: searches.map((search) => search.shifts) };
    }
    const { byTarget } = slopes;
    const proposals = searches.map((search) => propose(problem, search, byTarget));
    if (proposals.every((proposal) => proposal === undefined)) break;
    const shifts = searches.map((search) => proposals[search.band] ?? search.shifts);
    const predictions = await problem.predict(shifts, false);
    for (const search of searches) {
      const misses = missesIn(problem.targets, predictions, search.band);
      if (proposals[search.band]) judgeStep(problem, search, shifts[search.band], misses);
    }
  }
  return searches.map((search) => search.shifts);
}

/** Each parameter counts by its mean square, so one design figure pulls as hard as a dozen measured seats. */
function scalesOf(targets: readonly Target[], misses: readonly (number | null)[]): number[] {
  const counts = new Map<ParameterName, number>();
  for (const [index, { parameter }] of targets.entries()) {
    if (misses[index] !== null) counts.set(parameter, (counts.get(parameter) ?? 0) + 1);
  }
  const totalWeight = sum([...counts.keys()].map(weightOf));
  return targets.map(({ parameter }, index) =>
    misses[index] === null
      ? 0
      : Math.sqrt(weightOf(parameter) / totalWeight / (counts.get(parameter) ?? 1)) / TOLERATED_MISS_JND,
  );
}

function hasStrayed(searches: readonly BandSearch[], from: Shifts): boolean {
  return searches.some(({ band, shifts }) =>
    shifts.some((shift, unknown) => Math.abs(shift - from[band][unknown]) > STALE_SHIFT),
  );
}

/** The best shifts within a step by the linear model, unless they change too little. */
function propose(problem: Problem, search: BandSearch, slopesByTarget: readonly number[][]): number[] | undefined {
  const { band, shifts, misses, scales, longestStep } = search;
  if (search.failures >= MAX_FAILURES) return undefined;
  const fitTerms = misses.flatMap((miss, index): LinearTerm[] =>
    miss === null
      ? []
      : [{ offset: scales[index] * miss, slopes: slopesByTarget[index].map((s) => scales[index] * s) }],
  );
  const priorTerms = shifts.map((shift, unknown) => ({
    offset: shift / problem.plausibleShift,
    slopes: shifts.map((_, other) => (other === unknown ? 1 / problem.plausibleShift : 0)),
  }));
  const step = solveWithinBounds(
    [...fitTerms, ...priorTerms],
    problem.bounds[band].map(({ min, max }, unknown) => ({
      min: Math.max(min - shifts[unknown], -longestStep),
      max: Math.min(max - shifts[unknown], longestStep),
    })),
  );
  const changes = fitTerms.map(({ slopes }) => sum(slopes.map((slope, unknown) => slope * step[unknown])));
  const changeJnd = TOLERATED_MISS_JND * Math.sqrt(sum(changes.map((change) => change ** 2)));
  return changeJnd > LEAST_CHANGE_JND ? shifts.map((shift, unknown) => shift + step[unknown]) : undefined;
}

/** Takes a step that lowers the cost, and shortens the next if it does not. */
function judgeStep(problem: Problem, search: BandSearch, shifts: readonly number[], misses: (number | null)[]): void {
  // A target that has lost its prediction keeps its last miss, so that losing one gains nothing.
  const costOf = (at: readonly number[], found: readonly (number | null)[]): number =>
    sum(search.scales.map((scale, index) => (scale * (found[index] ?? search.misses[index] ?? 0)) ** 2)) +
    sum(at.map((shift) => (shift / problem.plausibleShift) ** 2));
  if (costOf(shifts, misses) < costOf(search.shifts, search.misses)) {
    Object.assign(search, { shifts, misses, scales: scalesOf(problem.targets, misses) });
  } else {
    search.failures++;
    search.longestStep = Math.max(...shifts.map((shift, unknown) => Math.abs(shift - search.shifts[unknown]))) / 3;
  }
}
