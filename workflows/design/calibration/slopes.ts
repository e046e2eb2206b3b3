import { rootMeanSquare } from "../../../base/statistics.ts";
import { missesIn, type Problem, type Standing } from "./problem.ts";

/** Large, so that the difference that it makes stands clear of the rays' noise. */
const FIRST_PROBE_SHIFT = 0.7;

/** A probe that changes the misses by less is doubled, while it stays a plausible shift. */
const CLEAR_CHANGE_JND = 1;

/** More absorption can lengthen a decay a little, by bending it. Following that, or noise, would be no cure. */
const FALLS_WITH_ABSORPTION = new Set(["T20", "T30", "G"]);

/** The slope of each target's miss along each unknown, from where each band stands. */
export async function measureSlopes(problem: Problem, standings: readonly Standing[]): Promise<number[][]> {
  const byUnknown: number[][] = [];
  for (const unknown of standings[0].shifts.keys()) byUnknown.push(await slopesAlong(unknown, problem, standings));
  return problem.targets.map(({ parameter }, index) =>
    byUnknown.map((slopes) => (FALLS_WITH_ABSORPTION.has(parameter) ? Math.min(0, slopes[index]) : slopes[index])),
  );
}

async function slopesAlong(unknown: number, problem: Problem, standings: readonly Standing[]): Promise<number[]> {
  const { targets, bounds, plausibleShift } = problem;
  const slopes = targets.map(() => 0);
  const unclearBands = new Set(targets.map(({ band }) => band));
  const largestShift = Math.max(FIRST_PROBE_SHIFT, 1.5 * plausibleShift);
  for (let size = FIRST_PROBE_SHIFT; size <= largestShift && unclearBands.size > 0; size *= 2) {
    // More absorption makes a quicker trace, so the probe goes that way where there is room.
    const probes = standings.map(({ shifts }, band) =>
      shifts[unknown] + size <= bounds[band][unknown].max ? size : -size,
    );
    const tried = standings.map(({ shifts }, band) => shifts.with(unknown, shifts[unknown] + probes[band]));
    const predictions = await problem.predict(tried, true);
    for (const band of unclearBands) {
      const changes: number[] = [];
      for (const [index, after] of missesIn(targets, predictions, band).entries()) {
        const before = standings[band].misses[index];
        if (before === null || after === null) continue;
        changes.push(after - before);
        slopes[index] = (after - before) / probes[band];
      }
      if (rootMeanSquare(changes) >= CLEAR_CHANGE_JND) unclearBands.delete(band);
    }
  }
  return slopes;
}
