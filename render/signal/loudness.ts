import { mean } from "../../base/statistics.ts";
import { type Biquad, bilinearPoles, biquadFilter } from "./biquad.ts";
import { resampleStream } from "./resample.ts";
import { amplitudeOfDecibels, type Signal } from "./signal.ts";
import { paddedBlocks, type SignalStream, streamOf } from "./stream.ts";

const HOP_SECONDS = 0.1;
const HOPS_PER_BLOCK = 4;
const ABSOLUTE_GATE_LUFS = -70;
const RELATIVE_GATE_LU = -10;
/** Below this rate the shelf of the K-weighting comes too near Nyquist. */
const MIN_WEIGHTING_RATE_HZ = 8000;

/**
 * Gated loudness in LUFS (ITU-R BS.1770). Each channel has weight 1 unless `channelWeights` says otherwise.
 * There is none for a sound that is under 400 ms long, or under −70 LUFS throughout.
 */
export async function integratedLoudness(
  sound: Signal | SignalStream,
  channelWeights: readonly number[] = [],
): Promise<number | undefined> {
  const stream = resampleStream(streamOf(sound), Math.max(sound.sampleRateHz, MIN_WEIGHTING_RATE_HZ));
  const hops = await weightedHopPowers(stream, channelWeights);
  const blocks = hops.slice(HOPS_PER_BLOCK - 1).map((_, start) => mean(hops.slice(start, start + HOPS_PER_BLOCK)));
  const audible = blocks.filter((power) => loudnessOf(power) > ABSOLUTE_GATE_LUFS);
  if (audible.length === 0) return undefined;
  const gateLufs = loudnessOf(mean(audible)) + RELATIVE_GATE_LU;
  return loudnessOf(mean(audible.filter((power) => loudnessOf(power) > gateLufs)));
}

/** The weight of a loudspeaker's channel: more for one beside the ears. Give an LFE channel 0 instead. */
export function loudnessWeight(azimuthDegrees: number, elevationDegrees: number): number {
  // Rounded, so that a loudspeaker on a limit stays there when its angles are worked out from a position.
  const fromFront = Math.round(Math.abs(azimuthDegrees - 360 * Math.round(azimuthDegrees / 360)));
  return Math.round(Math.abs(elevationDegrees)) < 30 && fromFront >= 60 && fromFront <= 120 ? 1.41 : 1;
}

function loudnessOf(power: number): number {
  return -0.691 + 10 * Math.log10(power);
}

/** Σ weight · mean square of the K-weighted channels, for every whole 100 ms. */
async function weightedHopPowers(stream: SignalStream, channelWeights: readonly number[]): Promise<number[]> {
  const hopFrames = Math.round(HOP_SECONDS * stream.sampleRateHz);
  const filters = Array.from({ length: stream.channelCount }, () => kWeighting(stream.sampleRateHz).map(biquadFilter));
  const weighted = new Float32Array(hopFrames);
  const powers: number[] = [];
  for await (const block of paddedBlocks(stream, hopFrames)) {
    if ((powers.length + 1) * hopFrames > stream.frameCount) break;
    let power = 0;
    for (const [channel, [shelf, highPass]] of filters.entries()) {
      shelf(block[channel], weighted);
      highPass(weighted, weighted);
      power += (channelWeights[channel] ?? 1) * meanSquare(weighted);
    }
    powers.push(power);
  }
  return powers;
}

function meanSquare(samples: Float32Array): number {
  let sum = 0;
  for (let index = 0; index < samples.length; index++) sum += samples[index] * samples[index];
  return sum / samples.length;
}

/** The standard lists coefficients for 48 kHz only. These analogue values, from libebur128, give them at any rate. */
export function kWeighting(sampleRateHz: number): [shelf: Biquad, highPass: Biquad] {
  const q = 0.7071752369554196;
  const high = amplitudeOfDecibels(3.999843853973347);
  const middle = high ** 0.4996667741545416;
  const { k, a0, a1, a2 } = bilinearPoles(1681.974450955533, q, sampleRateHz);
  const b0 = (high + (middle * k) / q + k * k) / a0;
  const b1 = (2 * (k * k - high)) / a0;
  const b2 = (high - (middle * k) / q + k * k) / a0;
  const highPass = bilinearPoles(38.13547087602444, 0.5003270373238773, sampleRateHz);
  return [
    { b0, b1, b2, a1, a2 },
    { b0: 1, b1: -2, b2: 1, a1: highPass.a1, a2: highPass.a2 },
  ];
}
