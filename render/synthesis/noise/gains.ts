import { scale, type Vector3 } from "../../../base/vector.ts";
import type { Head } from "../../binaural/head.ts";
import { fastFftSize, realFft } from "../../signal/fft.ts";
import type { Output } from "../output.ts";
import type { Subband } from "./subbands.ts";

/** What a noise pulse is multiplied by on its way to one channel, for each direction. Only an ear turns its phase. */
export interface DirectionGains {
  real: Float32Array;
  imaginary?: Float32Array;
}

/** Noise has no position, only a direction, so it comes from beyond any rig. */
const FAR_METRES = 1e6;

/** The gains by channel and then by subband, for unit directions of the listener frame. */
export async function noiseGains(
  output: Output,
  directions: readonly Vector3[],
  subbands: readonly Subband[],
): Promise<DirectionGains[][]> {
  if (output.kind === "binaural") return earGains(output.head, output.sampleRateHz, directions, subbands);
  const gains = directions.map((direction) => output.gains(scale(direction, FAR_METRES)));
  return output.channelNames.map((_, channel) => {
    const real = Float32Array.from(gains, (byChannel) => byChannel[channel]);
    return subbands.map(() => ({ real }));
  });
}

/** A subband is narrow enough for an ear's response to be one number: its mean power, and its phase in the middle. */
async function earGains(
  head: Head,
  sampleRateHz: number,
  directions: readonly Vector3[],
  subbands: readonly Subband[],
): Promise<DirectionGains[][]> {
  const narrowestHz = Math.min(...subbands.map(({ lowHz, highHz }) => highHz - lowHz));
  const fft = await realFft(fastFftSize(Math.max(head.tapCount, sampleRateHz / (2 * narrowestHz))));
  const binOf = (hertz: number): number => Math.round((hertz / sampleRateHz) * fft.size);
  const spectrum = new Float32Array(fft.size + 2);
  const gains = [0, 1].map(() =>
    subbands.map(() => ({ real: new Float32Array(directions.length), imaginary: new Float32Array(directions.length) })),
  );
  for (const [index, direction] of directions.entries()) {
    const ears = head.noiseResponsesFrom?.(direction) ?? head.responsesFrom(direction);
    for (const [ear, taps] of ears.entries()) {
      fft.forward(taps, spectrum);
      subbands.forEach(({ lowHz, highHz }, subband) => {
        const middle = binOf((lowHz + highHz) / 2);
        const latencyRadians = (2 * Math.PI * middle * head.latencySamples) / fft.size;
        const radians = Math.atan2(spectrum[2 * middle + 1], spectrum[2 * middle]) + latencyRadians;
        const magnitude = Math.sqrt(meanPower(spectrum, binOf(lowHz), binOf(highHz)));
        gains[ear][subband].real[index] = magnitude * Math.cos(radians);
        gains[ear][subband].imaginary[index] = magnitude * Math.sin(radians);
      });
    }
  }
  return gains;
}

function meanPower(spectrum: Float32Array, firstBin: number, lastBin: number): number {
  let power = 0;
  for (let index = 2 * firstBin; index < 2 * lastBin + 2; index++) power += spectrum[index] * spectrum[index];
  return power / (lastBin + 1 - firstBin);
}
