import { PARAMETERS } from "../../../acoustics/parameters/names.ts";
import type { Interval } from "./bounded-least-squares.ts";
import { missInJnd, type Target } from "./targets.ts";

/** How far each unknown has moved from its start, by band and then by unknown. */
export type Shifts = readonly (readonly number[])[];

/** A value for each target; null where there is none. */
export type Predictions = readonly (number | null)[];

/** What one trace predicts at any shifts: the better, the nearer they are to its own. It is quick, and has no noise. */
export type Surrogate = (shifts: Shifts) => Predictions;

export interface Problem {
  targets: readonly Target[];
  /** By band and then by unknown. Each holds 0. */
  bounds: readonly (readonly Interval[])[];
  /** The size of a shift that would be no surprise. */
  plausibleShift: number;
  trace(shifts: Shifts): Promise<Surrogate>;
}

/** For each target; null where nothing is predicted. */
export type Misses = readonly (number | null)[];

export function missesOf(targets: readonly Target[], predictions: Predictions): Misses {
  return targets.map((target, index) => {
    const predicted = predictions[index];
    if (predicted === null) return null;
    // A decay time goes as one over the absorption, so its logarithm is the more nearly straight. Near 0 they agree.
    const isDecayTime = PARAMETERS[target.parameter].unit === "s";
    return missInJnd(target, isDecayTime ? target.value * (1 + Math.log(predicted / target.value)) : predicted);
  });
}
