import type { Results } from "../../../pipeline/formats/results.ts";
import type { SurfaceSummary } from "../../../pipeline/formats/room-summary.ts";
import { describeFinish } from "../../shared/finish-words.ts";

/** The library's name for what a surface is made of, or else the parts or layers that the scene gives it. */
export function finishOf({ key, material }: SurfaceSummary, { scene: { materials } }: Results): string | undefined {
  const entry = typeof materials === "object" ? materials[key] : undefined;
  return typeof entry === "object" && (entry.mix || entry.layers) ? describeFinish(entry) : material;
}
