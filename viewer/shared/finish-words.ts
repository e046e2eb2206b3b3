import { roundTo } from "../../base/round.ts";
import { counted } from "../../base/wording.ts";
import type { MaterialDescription } from "../../scene/materials/types.ts";

export function describeFinish({ material, mix, layers, absorption, admittance }: MaterialDescription): string {
  if (layers) return `a build-up of ${counted(layers.length, "layer")}`;
  if (absorption !== undefined || admittance !== undefined) return "own figures";
  return mix?.map(describePart).join(", ") ?? material ?? "own figures";
}

export function describePart(part: MaterialDescription & { share: number }): string {
  return `${roundTo(100 * part.share, 1)}\u00a0% ${describeFinish(part)}`;
}
