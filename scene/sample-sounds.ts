import { type RoomUse, USES } from "../acoustics/findings/uses.ts";

/** The dry sounds that ship as `rooms/NAME.wav`, with their labels. All are synthesised. */
export const SAMPLE_SOUNDS = {
  music: "Synthetic music",
  speech: "Synthetic speech",
  clap: "A synthetic clap",
} as const;

export type SampleSound = keyof typeof SAMPLE_SOUNDS;

export const SAMPLE_SOUND_NAMES = Object.keys(SAMPLE_SOUNDS) as SampleSound[];

/** What to play in a room when the user has chosen nothing. Opera's echoes are judged as speech's, but it is sung. */
export function sampleSoundFor(use: RoomUse | undefined): SampleSound {
  return use !== undefined && use !== "opera" && USES[use].programme === "speech" ? "speech" : "music";
}
