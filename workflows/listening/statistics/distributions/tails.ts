import { incompleteBeta, whereFallsTo } from "./special-functions.ts";

/** The chance that Fisher's F exceeds `F`. */
export function fTail(F: number, effectDf: number, errorDf: number): number {
  return incompleteBeta(errorDf / (errorDf + effectDf * F), errorDf / 2, effectDf / 2);
}

/** The value that Student's |t| exceeds with chance `p`; t² is F with one degree of freedom on top. */
export function criticalT(p: number, df: number): number {
  return whereFallsTo(p, (t) => fTail(t * t, 1, df));
}

/** The chance of at least `successes` in `trials`, each of which succeeds with `chance`. */
export function binomialTail(successes: number, trials: number, chance: number): number {
  return successes === 0 ? 1 : incompleteBeta(chance, successes, trials - successes + 1);
}

/** Clopper and Pearson's exact interval for a proportion, which misses it with a chance of at most `p`. */
export function binomialInterval(successes: number, trials: number, p: number): [number, number] {
  const upperLimit = (count: number): number =>
    count === trials ? 1 : whereFallsTo(p / 2, (chance) => 1 - binomialTail(count + 1, trials, chance));
  return [1 - upperLimit(trials - successes), upperLimit(successes)];
}
