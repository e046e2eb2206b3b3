import { BAND_COUNT } from "../../acoustics/bands.ts";
import { SUBSONIC_HZ } from "../../acoustics/low-band.ts";
import type { SoundField } from "../../acoustics/sound-field.ts";
import { fadeOut } from "../../base/fade-out.ts";
import { applyTrims, isTrimmed } from "../panning/trims.ts";
import { biquadFilter, highPassBiquad } from "../signal/biquad.ts";
import { collectStream, streamOf } from "../signal/stream.ts";
import { joinLowBand } from "./bass/join.ts";
import { addExactSound } from "./exact/exact-sound.ts";
import { exactPathsOf, fieldAtOffset } from "./exact/paths.ts";
import type { Listener } from "./listener.ts";
import type { Output } from "./output.ts";
import { type Responses, silentResponses } from "./responses.ts";
import { addTail } from "./tail/tail.ts";

/** After the last sound, the filters ring for this long. */
const RING_OUT_SECONDS = 0.1;

/** A field that was cut short fades over this share of its length, up to the limit. */
const FADE_SHARE = 0.1;
export const MAX_FADE_SECONDS = 1;

/**
 * The impulse responses of a sound field, at true level and with time zero at the emission. `omni` depends on neither
 * the output's kind nor `facing`, and it is the first channel of an ambisonic output.
 */
export async function synthesiseResponses(traced: SoundField, output: Output, listener: Listener): Promise<Responses> {
  const { sampleRateHz } = output;
  const frameCount = Math.ceil(lengthSeconds(traced) * sampleRateHz);
  const field = fieldAtOffset(traced, listener);
  const responses = silentResponses(output, frameCount);
  await addExactSound(responses, exactPathsOf(field), output, listener);
  await addTail(responses, field, output, listener);

  const soundingSeconds = frameCount / sampleRateHz - field.histogram.startSeconds;
  const fadeSeconds = field.cutShort ? Math.min(FADE_SHARE * soundingSeconds, MAX_FADE_SECONDS) : 0;
  for (const samples of [responses.omni, ...responses.channels]) {
    removeSubsonics(samples, sampleRateHz);
    fadeOut(samples, fadeSeconds * sampleRateHz);
  }
  const { channels, omni } = field.lowBand
    ? await joinLowBand(responses, field, field.lowBand, output, listener)
    : responses;
  if (output.kind !== "loudspeakers" || !isTrimmed(output.trims)) return { channels, omni };
  const trimmed = await collectStream(applyTrims(streamOf({ sampleRateHz, channels }), output.trims));
  return { channels: trimmed.channels, omni };
}

export function lengthSeconds({ arrivals, edgePaths, histogram, cutShort }: SoundField): number {
  const { startSeconds, binSeconds, energy } = histogram;
  const soundingBins = Math.floor(energy.findLastIndex((value) => value > 0) / BAND_COUNT) + 1;
  if (cutShort && soundingBins > 0) return startSeconds + (energy.length / BAND_COUNT) * binSeconds;
  const ends = [arrivals, edgePaths].map((paths) => paths?.at(-1)?.timeSeconds ?? 0);
  return Math.max(...ends, startSeconds + soundingBins * binSeconds) + RING_OUT_SECONDS;
}

/** A second-order Butterworth filter. No source radiates a steady pressure, as a sum of positive pulses would. */
export function removeSubsonics(samples: Float32Array, sampleRateHz: number): void {
  biquadFilter(highPassBiquad(SUBSONIC_HZ, Math.SQRT1_2, sampleRateHz))(samples, samples);
}
