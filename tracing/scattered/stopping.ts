// When to stop. Standard errors fall as 1/√rays, so each round foretells how many rays it will take.
import { type Estimate, errorInJnd } from "../../acoustics/parameters/estimate.ts";
import { rootMeanSquare } from "../../base/statistics.ts";
import { GROUP_COUNT } from "./totals.ts";

/** Work is counted in segments of rays and not in seconds, so that the result is the same on every machine. */
const MAX_SEGMENTS = 4e8;
/** Each receiver's responses take about as long to make as this, so fewer rays would save little. */
const FIRST_SEGMENTS_PER_RECEIVER = 2e6;
const MAX_FIRST_SEGMENTS = 12e6;
const MIN_RAYS = 256 * GROUP_COUNT;

/** A forecast is trusted up to this many times the rays that it was made from. Beyond, a round only goes part way. */
const TRUSTED_GROWTH = 4;
/** Aiming a little past the forecast saves a last, small round. */
const OVERSHOOT = 1.15;

export interface RayBudget {
  /** The number of rays in all after the coming round. */
  nextRays: number;
  /** The number expected in the end. */
  expectedRays: number;
}

export function firstBudget(segmentsPerRay: number, receiverCount: number): RayBudget {
  const segments = Math.min(MAX_FIRST_SEGMENTS, FIRST_SEGMENTS_PER_RECEIVER * receiverCount);
  const nextRays = Math.min(
    Math.max(MIN_RAYS, raysFor(segments, segmentsPerRay)),
    raysFor(MAX_SEGMENTS, segmentsPerRay),
  );
  return { nextRays, expectedRays: TRUSTED_GROWTH * nextRays };
}

/** What to trace next, or undefined when the errors are small enough or the work is at its limit. */
export function nextBudget(rays: number, excess: number, segmentsPerRay: number): RayBudget | undefined {
  const maxRays = raysFor(MAX_SEGMENTS, segmentsPerRay);
  if (excess <= 1 || rays >= maxRays) return undefined;
  const expectedRays = Math.min(maxRays, wholeGroups(OVERSHOOT * rays * excess ** 2));
  const partWay = Math.max(TRUSTED_GROWTH * rays, wholeGroups(expectedRays / TRUSTED_GROWTH));
  return { nextRays: Math.min(expectedRays, partWay), expectedRays };
}

/** The error over its target: the receivers' root mean square, or half the worst. The worst tenth are let off. */
export function excessError(estimates: readonly Estimate[], targetJnd: number): number {
  const errors = estimates.map(errorInJnd).sort((a, b) => b - a);
  const counted = errors.slice(Math.floor(errors.length / 10));
  return Math.max(rootMeanSquare(counted), counted[0] / 2) / targetJnd;
}

/** Launching a ray costs as much as a few segments. */
function raysFor(segments: number, segmentsPerRay: number): number {
  return wholeGroups(segments / Math.max(segmentsPerRay, 10));
}

function wholeGroups(rays: number): number {
  return GROUP_COUNT * Math.ceil(rays / GROUP_COUNT);
}
