import { justNoticeableDifference, type PARAMETERS } from "./names.ts";

type Name = keyof typeof PARAMETERS;

/**
 * How many just-noticeable differences `value` lies above `reference`; null where that cannot be said. A decay time's
 * JND is a share of the reference, so the two cannot be swapped: the reference is always the first design, or a target.
 */
export function differenceInJnd(name: Name, value: number | null, reference: number | null): number | null {
  if (value === null || reference === null) return null;
  const jnd = justNoticeableDifference(name, reference);
  return jnd ? (value - reference) / jnd : null;
}

/** Each holds from so many JND. The first step is the JND's meaning, and the others are our own words. */
const AUDIBILITY_FROM_JND = { "not audible": 0, "just audible": 1, "clearly audible": 2, obvious: 5 } as const;

export type Audibility = keyof typeof AUDIBILITY_FROM_JND | "too noisy to tell";

interface Estimated {
  value: number | null;
  /** One standard error. */
  error?: number | null;
}

/** Whether a listener would hear `figure` in place of `reference`. Undefined without both values and a JND. */
export function audibilityOf(name: Name, figure: Estimated, reference: Estimated): Audibility | undefined {
  const jnds = differenceInJnd(name, figure.value, reference.value);
  if (jnds === null || figure.value === null || reference.value === null) return undefined;
  const noise = 2 * Math.hypot(figure.error ?? 0, reference.error ?? 0);
  if (Math.abs(jnds) >= 1 && Math.abs(figure.value - reference.value) <= noise) return "too noisy to tell";
  const steps = Object.keys(AUDIBILITY_FROM_JND) as (keyof typeof AUDIBILITY_FROM_JND)[];
  return steps.findLast((step) => Math.abs(jnds) >= AUDIBILITY_FROM_JND[step]);
}

export function isAudible(audibility: Audibility | undefined): boolean {
  return audibility !== undefined && audibility !== "not audible" && audibility !== "too noisy to tell";
}
