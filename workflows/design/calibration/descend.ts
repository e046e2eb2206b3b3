// Finds the best shifts by one trace's surrogate: Gauss–Newton within a trust region, in all bands side by side.
import { mapBands } from "../../../acoustics/bands.ts";
import type { ParameterName } from "../../../acoustics/parameters/names.ts";
import { sum } from "../../../base/statistics.ts";
import { type Interval, type LinearTerm, solveWithinBounds } from "./bounded-least-squares.ts";
import { type Misses, missesOf, type Problem, type Shifts, type Surrogate } from "./problem.ts";
import { countedMiss, type Target } from "./targets.ts";

/** The root-mean-square miss that costs as much as one plausible shift. */
const TOLERATED_MISS_JND = 0.25;

/**
 * Absorption decides the reverberation time. The other parameters at a seat hang on interference and diffraction as
 * well, which no absorption can put right, so their misses count a quarter.
 */
function weightOf(parameter: ParameterName): number {
  return parameter === "T20" || parameter === "T30" ? 1 : 1 / 4 ** 2;
}

/** More absorption can lengthen a decay a little, by bending it. Following that would be no cure. */
const FALLS_WITH_ABSORPTION = new Set(["T20", "T30", "G"]);

const PROBE_SHIFT = 0.01;
const LONGEST_STEP = 1.5;
const MAX_STEPS = 10;
/** A step that promises to change the misses by less is not taken. */
const SETTLED_JND = 0.03;

/** Where the descent stands in one band. */
interface Standing {
  band: number;
  shifts: readonly number[];
  misses: Misses;
  /** By target: the root of its weight in the cost, which is 0 in other bands. */
  scales: number[];
  longestStep: number;
}

/** By band: the best shifts, and the root mean square of what they change the misses by. */
export function descend(
  problem: Problem,
  surrogate: Surrogate,
  from: Shifts,
): { shifts: readonly number[]; changeJnd: number }[] {
  const missesAt = (shifts: Shifts): Misses => missesOf(problem.targets, surrogate(shifts));
  const first = missesAt(from);
  const standings = mapBands(
    (band): Standing => ({
      band,
      shifts: from[band],
      misses: first,
      scales: scalesOf(problem.targets, first, band),
      longestStep: LONGEST_STEP,
    }),
  );
  for (let step = 0; step < MAX_STEPS; step++) {
    const slopes = slopesAt(problem, standings, missesAt);
    const proposals = standings.map((standing) => propose(problem, standing, slopes));
    if (proposals.every((proposal) => proposal === undefined)) break;
    const shifts = standings.map((standing) => proposals[standing.band] ?? standing.shifts);
    const misses = missesAt(shifts);
    for (const standing of standings) {
      if (proposals[standing.band]) judgeStep(problem, standing, shifts[standing.band], misses);
    }
  }
  return standings.map(({ shifts, misses, scales }) => ({
    shifts,
    changeJnd: inJnd(scales.map((scale, index) => scale * difference(misses[index], first[index]))),
  }));
}

function difference(after: number | null, before: number | null): number {
  return after === null || before === null ? 0 : after - before;
}

function inJnd(scaledMisses: readonly number[]): number {
  return TOLERATED_MISS_JND * Math.sqrt(sum(scaledMisses.map((miss) => miss ** 2)));
}

/** Each parameter counts by its mean square, so one design figure pulls as hard as a dozen measured seats. */
function scalesOf(targets: readonly Target[], misses: Misses, band: number): number[] {
  const isCounted = targets.map((target, index) => target.band === band && misses[index] !== null);
  const counts = new Map<ParameterName, number>();
  for (const [index, { parameter }] of targets.entries()) {
    if (isCounted[index]) counts.set(parameter, (counts.get(parameter) ?? 0) + 1);
  }
  const totalWeight = sum([...counts.keys()].map(weightOf));
  return targets.map(({ parameter }, index) =>
    isCounted[index]
      ? Math.sqrt(weightOf(parameter) / totalWeight / (counts.get(parameter) ?? 1)) / TOLERATED_MISS_JND
      : 0,
  );
}

/** The slope of each target's miss along each unknown, from where its band stands. */
function slopesAt(
  { targets, bounds }: Problem,
  standings: readonly Standing[],
  missesAt: (shifts: Shifts) => Misses,
): number[][] {
  const byUnknown = standings[0].shifts.map((_, unknown) => {
    const probes = standings.map(({ shifts, band }) =>
      shifts[unknown] + PROBE_SHIFT <= bounds[band][unknown].max ? PROBE_SHIFT : -PROBE_SHIFT,
    );
    const misses = missesAt(standings.map(({ shifts, band }) => shifts.with(unknown, shifts[unknown] + probes[band])));
    return targets.map(({ band }, index) => difference(misses[index], standings[band].misses[index]) / probes[band]);
  });
  return targets.map(({ parameter }, index) =>
    byUnknown.map((slopes) => (FALLS_WITH_ABSORPTION.has(parameter) ? Math.min(0, slopes[index]) : slopes[index])),
  );
}

/** The best shifts within a step by the linear model, unless they change too little. */
function propose(problem: Problem, standing: Standing, slopesByTarget: readonly number[][]): number[] | undefined {
  const { band, shifts, misses, scales, longestStep } = standing;
  const fitTerms = misses.flatMap((miss, index): FitTerm[] =>
    miss === null || scales[index] === 0
      ? []
      : [
          {
            target: problem.targets[index],
            offset: scales[index] * miss,
            slopes: slopesByTarget[index].map((s) => scales[index] * s),
          },
        ],
  );
  const priorTerms = shifts.map((shift, unknown) => ({
    offset: shift / problem.plausibleShift,
    slopes: shifts.map((_, other) => (other === unknown ? 1 / problem.plausibleShift : 0)),
  }));
  const step = solveWithLimits(
    fitTerms,
    priorTerms,
    problem.bounds[band].map(({ min, max }, unknown) => ({
      min: Math.max(min - shifts[unknown], -longestStep),
      max: Math.min(max - shifts[unknown], longestStep),
    })),
  );
  const changes = fitTerms.map((term) => changeOf(term, step));
  return inJnd(changes) > SETTLED_JND ? shifts.map((shift, unknown) => shift + step[unknown]) : undefined;
}

interface FitTerm extends LinearTerm {
  target: Target;
}

function changeOf({ slopes }: LinearTerm, step: readonly number[]): number {
  return sum(slopes.map((slope, unknown) => slope * step[unknown]));
}

/** An active-set method: a limit joins the sum of squares only once the step would miss it. */
function solveWithLimits(
  fitTerms: readonly FitTerm[],
  priorTerms: readonly LinearTerm[],
  bounds: readonly Interval[],
): number[] {
  const active = fitTerms.filter(({ target }) => !target.bound);
  for (;;) {
    const step = solveWithinBounds([...active, ...priorTerms], bounds);
    const missOf = (term: FitTerm): number => Math.abs(countedMiss(term.target, term.offset + changeOf(term, step)));
    const [worst] = fitTerms
      .filter((term) => !active.includes(term) && missOf(term) > 0)
      .sort((a, b) => missOf(b) - missOf(a));
    if (!worst) return step;
    active.push(worst);
  }
}

/** Takes a step that lowers the cost, and shortens the next if it does not. */
function judgeStep(problem: Problem, standing: Standing, shifts: readonly number[], misses: Misses): void {
  // A target that has lost its prediction keeps its last miss, so that losing one gains nothing.
  const costOf = (at: readonly number[], found: Misses): number =>
    sum(
      standing.scales.map(
        (scale, index) =>
          (scale * countedMiss(problem.targets[index], found[index] ?? standing.misses[index] ?? 0)) ** 2,
      ),
    ) + sum(at.map((shift) => (shift / problem.plausibleShift) ** 2));
  if (costOf(shifts, misses) < costOf(standing.shifts, standing.misses)) {
    Object.assign(standing, { shifts, misses, scales: scalesOf(problem.targets, misses, standing.band) });
  } else {
    standing.longestStep = Math.max(...shifts.map((shift, unknown) => Math.abs(shift - standing.shifts[unknown]))) / 3;
  }
}
