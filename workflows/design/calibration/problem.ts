import { PARAMETERS } from "../../../acoustics/parameters/names.ts";
import type { Interval } from "./bounded-least-squares.ts";
import { missInJnd, type Target } from "./targets.ts";

/** How far each unknown has moved from its start, by band and then by unknown. */
export type Shifts = readonly (readonly number[])[];

/** A value for each target; null where there is none. */
export type Predictions = readonly (number | null)[];

export interface Problem {
  targets: readonly Target[];
  /** By band and then by unknown. Each holds 0. */
  bounds: readonly (readonly Interval[])[];
  /** The size of a shift that would be no surprise. */
  plausibleShift: number;
  /** One trace. A probe only measures a slope, and may be rougher. */
  predict(shifts: Shifts, isProbe: boolean): Promise<Predictions>;
}

/** Where the search stands in one band. */
export interface Standing {
  shifts: readonly number[];
  /** At those shifts, for each target; null for those of other bands. */
  misses: (number | null)[];
}

export function missesIn(targets: readonly Target[], predictions: Predictions, band: number): (number | null)[] {
  return targets.map((target, index) => {
    const predicted = predictions[index];
    if (target.band !== band || predicted === null) return null;
    // A decay time goes as one over the absorption, so its logarithm is the more nearly straight. Near 0 they agree.
    const isDecayTime = PARAMETERS[target.parameter].unit === "s";
    return missInJnd(target, isDecayTime ? target.value * (1 + Math.log(predicted / target.value)) : predicted);
  });
}
