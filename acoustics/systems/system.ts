import { decibels } from "../bands.ts";
import { type Estimate, estimateParameters, estimateSpeechTransmission } from "../parameters/estimate.ts";
import { type Parameters, singleNumber } from "../parameters/iso-3382.ts";
import type { SpeechConditions } from "../parameters/speech-transmission.ts";
import type { SoundField } from "../sound-field.ts";
import type { Feed } from "./mix-fields.ts";

/** Sources that carry one signal. */
export interface SoundSystem {
  name: string;
  /** The loudest has a gain of 1, and the earliest no delay. `source` counts among the scene's sources. */
  members: (Feed & { source: number })[];
  /** In dB SPL, where the sum of their fields has energy 1. */
  levelDb: number;
  /** What STI assumes. Without it, STI is that of the room and the delays alone. */
  speech?: SpeechConditions;
}

export interface SystemFigures extends Parameters {
  sti: number | null;
  stiReason: string | null;
  soundPressureLevelDb: number | null;
}

/** The figures of the sum of a system's fields. Noise, masking and the threshold of hearing apply once, to the sum. */
export function systemFigures({ members, levelDb, speech }: SoundSystem, mixed: SoundField): SystemFigures {
  const estimate = estimateParameters(mixed, []);
  if (members.length > 1) {
    for (const name of ["LF", "LFC", "LJ"] as const) {
      estimate.values[name].fill(null);
      estimate.reasons[name].fill("several sources have no one direction from which to reckon the sides");
      estimate.singleNumbers[name] = null;
    }
  }
  const { value, reason } = estimateSpeechTransmission(estimate, speech);
  return {
    values: estimate.values,
    reasons: estimate.reasons,
    singleNumbers: estimate.singleNumbers,
    sti: value,
    stiReason: reason,
    soundPressureLevelDb: soundPressureLevelDb(levelDb, { field: mixed, estimate }),
  };
}

/** At mid frequencies. G refers to the source's mean level at 10 m, and `levelDb` to its axis at 1 m. */
export function soundPressureLevelDb(
  levelDb: number,
  { field, estimate }: { field: SoundField; estimate: Estimate },
): number | null {
  const levelsDb = estimate.values.G.map((strengthDb, band) =>
    strengthDb === null ? null : levelDb + decibels(field.sourceMeanEnergy[band] / 10 ** 2) + strengthDb,
  );
  return singleNumber("G", levelsDb);
}
