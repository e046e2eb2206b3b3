import { BAND_COUNT } from "../../acoustics/bands.ts";
import type { SoundField } from "../../acoustics/sound-field.ts";
import { seededRandom } from "../../base/random.ts";
import type { Vector3 } from "../../base/vector.ts";
import { listenerFrame } from "../layouts/listener-frame.ts";
import { applyTrims, isTrimmed } from "../panning/trims.ts";
import { bilinearPoles, biquadFilter } from "../signal/biquad.ts";
import { collectStream, streamOf } from "../signal/stream.ts";
import { exactSound, type Responses } from "./exact/exact-sound.ts";
import { reflectionsOf } from "./exact/reflections.ts";
import { levelOctaves } from "./level-octaves.ts";
import { noiseDirections } from "./noise/directions.ts";
import { type Envelope, envelopeOf } from "./noise/envelope.ts";
import { noiseGains } from "./noise/gains.ts";
import { scatteredSound } from "./noise/scattered-sound.ts";
import type { Output } from "./output.ts";

export type { Responses };

export interface SynthesisOptions {
  /** Where the listener looks, in the room frame. */
  facing: Vector3;
  seed: number;
}

const HIGH_PASS_HZ = 20;

/** After the last sound, the filters ring for this long. */
const RING_OUT_SECONDS = 0.1;

/** A field that was cut short fades over this share of its length, up to the limit. */
const FADE_SHARE = 0.1;
export const MAX_FADE_SECONDS = 1;

/**
 * The impulse responses of a sound field, at true level and with time zero at the emission. `omni` depends on neither
 * the output's kind nor `facing`, and it is the first channel of an ambisonic output.
 */
export async function synthesiseResponses(
  field: SoundField,
  output: Output,
  { facing, seed }: SynthesisOptions,
): Promise<Responses> {
  const { sampleRateHz } = output;
  // The positions are part of the seed, so that no two sources or receivers share their noise.
  const millimetres = [...field.sourcePosition, ...field.receiverPosition].map((metres) => Math.round(1000 * metres));
  const toListener = listenerFrame(facing);
  const reflections = reflectionsOf(field, toListener, seededRandom(seed, 1, ...millimetres));
  const envelope = envelopeOf(field.histogram);

  const frameCount = Math.ceil(lengthSeconds(field, envelope) * sampleRateHz);
  const { channels, omni } = exactSound(reflections, output, frameCount);
  if (envelope) {
    const random = seededRandom(seed, 2, ...millimetres);
    const scattered = await scatteredSound(field, envelope, { reflections, omni, sampleRateHz }, random);
    const gains = await noiseGains(output, noiseDirections().map(toListener), scattered.subbands);
    scattered.addTo(omni);
    for (const [channel, samples] of channels.entries()) scattered.addTo(samples, gains[channel]);
  }
  await levelOctaves({ channels, omni }, reflections, envelope, output);

  const soundingSeconds = frameCount / sampleRateHz - field.histogram.startSeconds;
  const fadeSeconds = field.cutShort ? Math.min(FADE_SHARE * soundingSeconds, MAX_FADE_SECONDS) : 0;
  for (const samples of [omni, ...channels]) {
    highPass(samples, sampleRateHz);
    fadeOut(samples, fadeSeconds * sampleRateHz);
  }
  if (output.kind !== "loudspeakers" || !isTrimmed(output.trims)) return { channels, omni };
  const trimmed = await collectStream(applyTrims(streamOf({ sampleRateHz, channels }), output.trims));
  return { channels: trimmed.channels, omni };
}

function lengthSeconds({ arrivals, histogram, cutShort }: SoundField, envelope?: Envelope): number {
  const { startSeconds, binSeconds, energy } = histogram;
  if (cutShort && envelope) return startSeconds + (energy.length / BAND_COUNT) * binSeconds;
  return Math.max(arrivals.at(-1)?.timeSeconds ?? 0, envelope?.endSeconds ?? 0) + RING_OUT_SECONDS;
}

/** A second-order Butterworth filter. No source radiates a steady pressure, as a sum of positive pulses would. */
function highPass(samples: Float32Array, sampleRateHz: number): void {
  const { a0, a1, a2 } = bilinearPoles(HIGH_PASS_HZ, Math.SQRT1_2, sampleRateHz);
  biquadFilter({ b0: 1 / a0, b1: -2 / a0, b2: 1 / a0, a1, a2 })(samples, samples);
}

function fadeOut(samples: Float32Array, fadeFrames: number): void {
  for (let left = 0; left < fadeFrames; left++) {
    samples[samples.length - 1 - left] *= Math.sin(((Math.PI / 2) * left) / fadeFrames) ** 2;
  }
}
