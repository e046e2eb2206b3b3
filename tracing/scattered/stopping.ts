// When to stop. Standard errors fall as 1/√rays, so each round predicts how many rays it will take.
import { type Estimate, errorInJnd } from "../../acoustics/parameters/estimate.ts";
import { rootMeanSquare } from "../../base/statistics.ts";
import {
  FIRST_SEGMENTS_PER_RECEIVER,
  GROUP_COUNT,
  MAX_FIRST_SEGMENTS,
  MAX_SEGMENTS,
  MIN_RAYS_PER_GROUP,
  MIN_SEGMENTS_PER_RAY,
  OVERSHOOT,
  TRUSTED_GROWTH,
} from "../tuning.ts";

const MIN_RAYS = MIN_RAYS_PER_GROUP * GROUP_COUNT;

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

/** The error over its target: the receivers' root mean square, or half the worst. The worst tenth are left out. */
export function excessError(estimates: readonly Estimate[], targetJnd: number): number {
  const errors = estimates.map(errorInJnd).sort((a, b) => b - a);
  const counted = errors.slice(Math.floor(errors.length / 10));
  return Math.max(rootMeanSquare(counted), counted[0] / 2) / targetJnd;
}

function raysFor(segments: number, segmentsPerRay: number): number {
  return wholeGroups(segments / Math.max(segmentsPerRay, MIN_SEGMENTS_PER_RAY));
}

function wholeGroups(rays: number): number {
  return GROUP_COUNT * Math.ceil(rays / GROUP_COUNT);
}
