import { type Estimate, estimateSpeechTransmission } from "../../acoustics/parameters/estimate.ts";
import type { PreparedSource } from "../../scene/prepared-scene.ts";
import type { PairResult } from "../formats/pair-result.ts";

export function singleNumbersOf(
  estimate: Estimate,
  { speech }: PreparedSource,
): Pick<PairResult, "singleNumbers" | "singleNumberErrors"> & { speechReason: string | null } {
  const { value, standardError, reason } = estimateSpeechTransmission(estimate, speech);
  return {
    singleNumbers: { ...estimate.singleNumbers, STI: value },
    singleNumberErrors: { ...estimate.singleNumberErrors, STI: standardError },
    speechReason: reason,
  };
}
