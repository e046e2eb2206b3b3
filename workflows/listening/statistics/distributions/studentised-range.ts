import { logGamma, normalBelow, normalDensity } from "./special-functions.ts";

// Both integrands are smooth and die away at both ends, so the trapezium rule converges exponentially.
const NORMAL_STEP = 0.2;
const LOG_RANGE_STEP = 0.05;
const NORMAL_REACH = 9;
const NEGLIGIBLE_LOG = -60;
/** The chance of a narrower range than this is too small to matter, and so is that of a wider one. */
const RANGES = { narrowest: 1e-10, widest: 36 };

/** The chance that the range of k standard normal values exceeds w: k ∫ φ(z)·[Φ(z)ᵏ⁻¹ − (Φ(z) − Φ(z − w))ᵏ⁻¹] dz. */
function normalRangeTail(count: number): (w: number) => number {
  const nodes = Array.from({ length: (2 * NORMAL_REACH + RANGES.widest / 2) / NORMAL_STEP }, (_, index) => {
    const z = index * NORMAL_STEP - NORMAL_REACH;
    const below = normalBelow(z);
    return { z, below, weight: count * normalDensity(z) * below ** (count - 1) * NORMAL_STEP };
  });
  return (w) => {
    if (w < RANGES.narrowest) return 1;
    if (w > RANGES.widest) return 0;
    let sum = 0;
    for (const { z, below, weight } of nodes) {
      if (z > NORMAL_REACH + w / 2) break;
      // The bracket, rearranged so that a small tail does not cancel to nothing.
      sum -= weight * Math.expm1((count - 1) * Math.log1p(-Math.min(1, normalBelow(z - w) / below)));
    }
    return sum;
  };
}

/**
 * For `count` means and an error with `df` degrees of freedom, gives the chance that the studentised range exceeds q.
 * That is `rangeTail(q·s)` averaged over s = √(χ²/df). The sum runs over a fixed lattice in ln(q·s), so that all the
 * pairs of one analysis share the inner integrals.
 */
export function studentisedRangeTail(count: number, df: number): (q: number) => number {
  // The density of ln s is about 0.7/√df wide.
  const step = Math.min(LOG_RANGE_STEP, 0.4 / Math.sqrt(df));
  const logPeak = Math.LN2 + (df / 2) * (Math.log(df / 2) - 1) - logGamma(df / 2);
  const logFall = (logS: number): number => df * (logS - Math.expm1(2 * logS) / 2);
  const rangeTail = normalRangeTail(count);
  const rangeTails = new Map<number, number>();
  const rangeTailAt = (node: number): number => {
    const tail = rangeTails.get(node) ?? rangeTail(Math.exp(node * step));
    rangeTails.set(node, tail);
    return tail;
  };

  return (q) => {
    if (q <= 0) return 1;
    const logQ = Math.log(q);
    const centre = Math.round(logQ / step);
    let sum = 0;
    for (const direction of [-1, 1]) {
      for (let node = direction > 0 ? centre + 1 : centre; ; node += direction) {
        const fall = logFall(node * step - logQ);
        if (fall < NEGLIGIBLE_LOG) break;
        sum += Math.exp(logPeak + fall) * rangeTailAt(node);
      }
    }
    return Math.min(1, sum * step);
  };
}
