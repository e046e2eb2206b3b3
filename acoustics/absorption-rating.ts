import { mean, sum } from "../base/statistics.ts";
import type { BandValues } from "./bands.ts";

/** The single numbers by which absorbers are sold. */
export interface AbsorptionRating {
  /** αw, the weighted coefficient of ISO 11654. */
  alphaW: number;
  /** Its shape indicators: L, M and H, where the low, middle or high bands absorb much more than αw says. */
  shape: string;
  /** From A to E, or null under 0.15. */
  absorptionClass: string | null;
  /** The noise reduction coefficient: the mean from 250 to 2000 Hz. */
  nrc: number;
}

/** Both ratings go in steps of 0.05, and are reckoned in whole steps here. */
const STEPS_PER_UNIT = 20;

/** ISO 11654's reference curve from 250 to 4000 Hz, against its value at 500 Hz, and each band's shape indicator. */
const REFERENCE_STEPS = [-4, 0, 0, 0, -2];
const INDICATORS = ["L", "M", "M", "H", "H"];
const MOST_SHORTFALL_STEPS = 2;
const INDICATED_EXCESS_STEPS = 5;

const LEAST_ALPHA_W = { A: 0.9, B: 0.8, C: 0.6, D: 0.3, E: 0.15 };

export function rateAbsorption(absorption: BandValues): AbsorptionRating {
  const rated = absorption.slice(2, 7);
  const excessesOver = (level: number): number[] =>
    rated.map((share, band) => inSteps(share) - Math.max(0, level + REFERENCE_STEPS[band]));
  let level = STEPS_PER_UNIT;
  while (sum(excessesOver(level).map((excess) => Math.max(0, -excess))) > MOST_SHORTFALL_STEPS) level--;
  const excesses = excessesOver(level);
  const alphaW = level / STEPS_PER_UNIT;
  return {
    alphaW,
    shape: [...new Set(INDICATORS.filter((_, band) => excesses[band] >= INDICATED_EXCESS_STEPS))].join(""),
    absorptionClass: Object.entries(LEAST_ALPHA_W).find(([, least]) => alphaW >= least)?.[0] ?? null,
    nrc: inSteps(mean(rated.slice(0, 4))) / STEPS_PER_UNIT,
  };
}

/** A half goes up, also where it is stored as a shade less. */
function inSteps(share: number): number {
  return Math.round(Math.min(1, share) * STEPS_PER_UNIT + 1e-9);
}
