import { decibels } from "../bands.ts";
import { type LowBand, SUBSONIC_HZ, subsonicGain } from "../low-band.ts";
import { frequencySteps, meanPower, spectraAt } from "./spectrum.ts";

export const RESPONSE_STEPS_PER_OCTAVE = 48;

export function responseFrequenciesHz(upToHz: number): number[] {
  return frequencySteps(SUBSONIC_HZ, upToHz, RESPONSE_STEPS_PER_OCTAVE);
}

/** The level of a steady tone at each of those, in dB against the source on its axis at 1 m in free field. */
export function responseLevelsDb({ pressure, sampleRateHz, upToHz }: LowBand): number[] {
  const frames = { samples: pressure, channelCount: 1, sampleRateHz };
  return responseFrequenciesHz(upToHz).map((hertz) =>
    decibels(meanPower(spectraAt(frames, hertz)) / subsonicGain(hertz) ** 2),
  );
}
