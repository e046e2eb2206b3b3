import * as z from "zod";
import { UP_TO_HZ_LIMITS } from "../acoustics/low-band.ts";

/** The top of the 125 Hz octave. Above it, waves took the measured rooms' figures further from the truth. */
const UP_TO_HZ = 177;

const waveSettings = z.strictObject({
  upToHz: z
    .number()
    .min(UP_TO_HZ_LIMITS.min)
    .max(UP_TO_HZ_LIMITS.max)
    .default(UP_TO_HZ)
    .describe("Where the rays take over. The cost grows as its fourth power."),
  matchDecay: z.boolean().default(true).describe("Brings the room's mean T30 in each octave to that of the rays."),
});

export const wavesChoice = z.union([z.literal("auto"), z.boolean(), waveSettings]);

export interface WaveSettings extends z.output<typeof waveSettings> {
  /** Whether a room that would gain too little, or cost too much, is left to the rays. */
  isOptional: boolean;
}

/** Undefined if the scene wants none. */
export function waveSettingsOf(choice: z.output<typeof wavesChoice>): WaveSettings | undefined {
  if (choice === false) return undefined;
  const given = typeof choice === "object" ? choice : { upToHz: UP_TO_HZ, matchDecay: true };
  return { ...given, isOptional: choice === "auto" };
}
