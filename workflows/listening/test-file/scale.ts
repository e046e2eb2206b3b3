import * as z from "zod";
import { roundTo } from "../../../base/round.ts";
import type { Scale } from "../types.ts";

const MAX_POINTS = 1001;
const LARGEST_VALUE = 1e6;

/** Rounded, so that steps of 0.1 give 0.3 and not 0.30000000000000004. */
export function pointsOf({ min, max, step }: Scale): number[] {
  const count = Math.round((max - min) / step) + 1;
  return Array.from({ length: count }, (_, index) => roundTo(min + index * step, 9));
}

function faultIn(scale: Scale): string | undefined {
  const { min, max, step, labels } = scale;
  const steps = (max - min) / step;
  if (max <= min) return `runs from ${min} to ${max}. Make max greater than min.`;
  if (steps + 1 > MAX_POINTS) return `has more than the limit of ${MAX_POINTS} points. Take a larger step.`;
  if (Math.abs(steps / Math.round(steps) - 1) > 1e-9) {
    return `cannot go from ${min} to ${max} in steps of ${step}. Change the step.`;
  }
  const points = pointsOf(scale).map(String);
  const stray = Object.keys(labels).find((value) => !points.includes(value));
  return stray === undefined ? undefined : `has a label for ${JSON.stringify(stray)}, which is none of its points.`;
}

/** "+2" and "2.0" both label the point 2. */
function byPlainValue(labels: Record<string, string>): Record<string, string> {
  const plain = (key: string): string =>
    key.trim() !== "" && Number.isFinite(Number(key)) ? String(Number(key)) : key;
  return Object.fromEntries(Object.entries(labels).map(([key, text]) => [plain(key), text]));
}

const value = z.number().min(-LARGEST_VALUE).max(LARGEST_VALUE);

export const scaleSchema = z
  .strictObject({
    min: value,
    max: value,
    step: z.number().min(0.001).default(1),
    labels: z.record(z.string(), z.string()).transform(byPlainValue).default({}),
  })
  .check(({ value: scale, issues }) => {
    const message = issues.length === 0 ? faultIn(scale) : undefined;
    if (message) issues.push({ code: "custom", input: scale, message });
  });
