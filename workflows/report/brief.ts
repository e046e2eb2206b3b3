import { type JudgedName, type Range, USES } from "../../acoustics/findings/uses.ts";
import { type Compliance, judge } from "../../acoustics/targets/judge.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import type { SeatMap } from "../../pipeline/formats/seat-map.ts";
import { audienceOf } from "../../pipeline/results/describe-compliance.ts";
import type { Brief } from "./types.ts";

/** The scene's target, or for want of one the recommendations for its use. */
export function briefOf({ target, compliance, scene, pairs }: Results, seatMap?: SeatMap): Brief | undefined {
  if (target && compliance) {
    return { ...target, name: "the brief", limits: compliance, verdict: verdictOf(compliance) };
  }
  if (!scene.use) return undefined;
  const { title, ranges } = USES[scene.use];
  const limits = judge(
    (Object.entries(ranges) as [JudgedName, Range][]).map(([parameter, { min = null, max = null }]) => ({
      parameter,
      band: null,
      min,
      max,
    })),
    audienceOf(pairs, seatMap),
  );
  const conditions = ["No brief was set, so the room is held against the ranges that are published for its use."];
  const name = `the recommendations for ${title}`;
  return { name, conditions, applies: true, limits, verdict: verdictOf(limits) };
}

/** One miss misses the whole, and it is met only if every limit is known to be. */
function verdictOf(limits: readonly Compliance[]): Brief["verdict"] {
  const verdicts = limits.map(({ verdict }) => verdict ?? null);
  if (verdicts.includes("missed")) return "missed";
  if (verdicts.length === 0 || verdicts.includes(null)) return null;
  return verdicts.includes("too close to call") ? "too close to call" : "met";
}
