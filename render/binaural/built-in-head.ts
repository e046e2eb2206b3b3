import { LOSSLESS_AIR } from "../../acoustics/air.ts";
import type { Vector3 } from "../../base/vector.ts";
import { FRONT } from "../layouts/listener-frame.ts";
import { ambisonicGains, harmonicOf } from "../panning/ambisonics.ts";
import { fastFftSize, type RealFft, realFft } from "../signal/fft.ts";
import { addScaled } from "../signal/stream.ts";
import { type EarPair, HEAD_RADIUS_METRES, type Head, onsetOf, resampleFilters } from "./head.ts";

/** A head that also decodes AmbiX: an ear's sound is the sum over the channels of each convolved with its filter. */
export interface AmbisonicHead extends Head {
  order: number;
  leftFilters: Float32Array[];
  rightFilters: Float32Array[];
}

/** The head that needs no download: Omnitone's third-order filters, equalised for a diffuse field. */
export async function loadBuiltInHead(sampleRateHz: number): Promise<AmbisonicHead> {
  const { SAMPLE_RATE_HZ, LEFT_EAR_FILTERS } = await import("./head-filters.generated.ts");
  const stored = { sampleRateHz: SAMPLE_RATE_HZ, channels: LEFT_EAR_FILTERS.map((taps) => Float32Array.from(taps)) };
  const { channels: leftFilters, delaySamples } = resampleFilters(stored, sampleRateHz);
  // The head is symmetric, and only the harmonics of negative degree change sign between left and right.
  const rightFilters = leftFilters.map((taps, channel) =>
    harmonicOf(channel).degree < 0 ? taps.map((tap) => -tap) : taps,
  );
  const { order } = harmonicOf(leftFilters.length - 1);
  const frontOnset = onsetOf(weightedSum(stored.channels, ambisonicGains(order, FRONT)));
  const fft = await realFft(fastFftSize(leftFilters[0].length));
  const decode = (direction: Vector3): EarPair => {
    const gains = ambisonicGains(order, direction);
    return [weightedSum(leftFilters, gains), weightedSum(rightFilters, gains)];
  };
  return {
    order,
    leftFilters,
    rightFilters,
    tapCount: leftFilters[0].length,
    latencySamples: delaySamples + (frontOnset * sampleRateHz) / SAMPLE_RATE_HZ,
    responsesFrom(direction: Vector3): EarPair {
      const ears = decode(direction);
      delayTreble(ears[direction[1] > 0 ? 1 : 0], interauralSeconds(direction), fft, sampleRateHz);
      return ears;
    },
    noiseResponsesFrom: decode,
  };
}

/** The way round a sphere to the far ear (Woodworth). */
function interauralSeconds(direction: Vector3): number {
  const sine = Math.min(1, Math.abs(direction[1]));
  return (HEAD_RADIUS_METRES * (Math.asin(sine) + sine)) / LOSSLESS_AIR.speedMetresPerSecond;
}

/**
 * Third order carries the delay between the ears only up to kr = 3, and higher sound reaches both at once. This
 * all-pass filter puts the delay back there. It leaves every level as an ambisonic decoder would have it.
 */
function delayTreble(taps: Float32Array, seconds: number, fft: RealFft, sampleRateHz: number): void {
  if (seconds === 0) return;
  const limitHz = (3 * LOSSLESS_AIR.speedMetresPerSecond) / (2 * Math.PI * HEAD_RADIUS_METRES);
  const spectrum = fft.forward(taps);
  for (let bin = Math.ceil((limitHz * fft.size) / sampleRateHz); bin <= fft.size / 2; bin++) {
    const radians = 2 * Math.PI * seconds * ((bin * sampleRateHz) / fft.size - limitHz);
    const [cosine, sine, real, imaginary] = [
      Math.cos(radians),
      Math.sin(radians),
      spectrum[2 * bin],
      spectrum[2 * bin + 1],
    ];
    spectrum[2 * bin] = real * cosine + imaginary * sine;
    spectrum[2 * bin + 1] = imaginary * cosine - real * sine;
  }
  fft.inverse(spectrum, taps);
}

function weightedSum(filters: readonly Float32Array[], weights: readonly number[]): Float32Array {
  const sum = new Float32Array(filters[0].length);
  for (const [channel, taps] of filters.entries()) addScaled(sum, taps, weights[channel]);
  return sum;
}
