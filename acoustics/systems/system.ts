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

/** A field, and the parameters that were found for it. */
export interface HeardField {
  field: SoundField;
  estimate: Estimate;
}

/** The parameters of a sum of several sources' fields. */
export function hearTogether(mixed: SoundField): HeardField {
  const estimate = estimateParameters(mixed, []);
  for (const name of ["LF", "LFC", "LJ"] as const) {
    estimate.values[name].fill(null);
    estimate.reasons[name].fill("several sources have no one direction from which to reckon the sides");
    estimate.singleNumbers[name] = null;
  }
  return { field: mixed, estimate };
}

/** Noise, masking and the threshold of hearing apply once, to all that is heard of the system. */
export function systemFigures({ levelDb, speech }: SoundSystem, heard: HeardField): SystemFigures {
  const { estimate } = heard;
  const { value, reason } = estimateSpeechTransmission(estimate, speech);
  return {
    values: estimate.values,
    reasons: estimate.reasons,
    singleNumbers: estimate.singleNumbers,
    sti: value,
    stiReason: reason,
    soundPressureLevelDb: soundPressureLevelDb(levelDb, heard),
  };
}

/** At mid frequencies. G refers to the source's mean level at 10 m, and `levelDb` to its axis at 1 m. */
export function soundPressureLevelDb(levelDb: number, { field, estimate }: HeardField): number | null {
  const levelsDb = estimate.values.G.map((strengthDb, band) =>
    strengthDb === null ? null : levelDb + decibels(field.sourceMeanEnergy[band] / 10 ** 2) + strengthDb,
  );
  return singleNumber("G", levelsDb);
}
