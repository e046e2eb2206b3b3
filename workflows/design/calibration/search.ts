import { descend } from "./descend.ts";
import type { Problem, Shifts } from "./problem.ts";

const MAX_TRACES = 8;
/** A step that promises to change the misses by less is lost in the rays' noise. */
const LEAST_CHANGE_JND = 0.1;
/** Under this, steps that no longer shrink by half are following the noise too. */
const MOST_NOISE_JND = 1;

/**
 * The shifts that make the misses, and the shifts themselves, least in the sense of squares. Each trace gives a
 * surrogate, whose best shifts are traced next. The bands do not affect one another, so a trace serves all of them.
 */
export async function searchShifts(problem: Problem): Promise<Shifts> {
  let shifts: Shifts = problem.bounds.map((unknowns) => unknowns.map(() => 0));
  const lastChangesJnd = shifts.map(() => Infinity);
  for (let trace = 0; trace < MAX_TRACES; trace++) {
    const steps = descend(problem, await problem.trace(shifts), shifts);
    const isTaken = steps.map(
      ({ changeJnd }, band) =>
        changeJnd > LEAST_CHANGE_JND && (changeJnd > MOST_NOISE_JND || changeJnd < lastChangesJnd[band] / 2),
    );
    if (!isTaken.includes(true)) break;
    shifts = shifts.map((own, band) => (isTaken[band] ? steps[band].shifts : own));
    for (const [band, { changeJnd }] of steps.entries()) lastChangesJnd[band] = isTaken[band] ? changeJnd : 0;
  }
  return shifts;
}
