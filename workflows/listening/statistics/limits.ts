import { InputError } from "../../../base/input-error.ts";

const LIMITS = {
  attributes: 500,
  "stimuli for one attribute": 200,
  /** Listeners × stimuli × attributes, whether rated or not. */
  cells: 1_000_000,
  "pairs of stimuli": 100_000,
  /** Listeners × the pairs that each tried. */
  "ABX scores": 10_000,
};

export function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  throw new InputError(
    `the table has ${count} ${what}, over the limit of ${LIMITS[what]}. ` +
      "Check that each column holds what its heading says, or split the table.",
  );
}
