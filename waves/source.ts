import { mapBands } from "../acoustics/bands.ts";
import { bandOfOctave, type ComplexGain, GAIN_FREQUENCIES_HZ, octaveWeights } from "../acoustics/complex-gain.ts";
import { type Directivity, directivityPressure } from "../acoustics/directivity.ts";
import { SUBSONIC_HZ } from "../acoustics/low-band.ts";
import { sum } from "../base/statistics.ts";
import { latticeDirection, type Vector3 } from "../base/vector.ts";
import { butterworth } from "./butterworth.ts";
import type { Clock } from "./clock.ts";

/** By band, a monopole and three dipoles: the pressure towards a direction d is w + x·dx + y·dy + z·dz. */
export type Multipoles = readonly (readonly number[])[];

const DIRECTION_COUNT = 400;

/** The nearest first-order pattern, with the same power. It is exact for the cardioid family. */
export function multipolesOf(directivity: Directivity | undefined): Multipoles {
  if (!directivity) return mapBands(() => [1, 0, 0, 0]);
  const pressureTowards = directivityPressure(directivity);
  const directions = Array.from({ length: DIRECTION_COUNT }, (_, index) => latticeDirection(index, DIRECTION_COUNT));
  const pressures = directions.map(pressureTowards);
  return mapBands((band) => {
    const meanOf = (factor: (index: number) => number): number =>
      sum(pressures.map((pressure, index) => pressure[band] * factor(index))) / DIRECTION_COUNT;
    const monopole = meanOf(() => 1);
    const dipoles = [0, 1, 2].map((axis) => 3 * meanOf((index) => directions[index][axis]));
    const power = monopole ** 2 + sum(dipoles.map((dipole) => dipole ** 2)) / 3;
    const gain = power > 0 ? Math.sqrt(meanOf((index) => pressures[index][band]) / power) : 0;
    return [monopole, ...dipoles].map((part) => gain * part);
  });
}

export function gainTowards(multipoles: Multipoles, [dx, dy, dz]: Vector3): ComplexGain {
  return GAIN_FREQUENCIES_HZ.flatMap((_, octave) => {
    const [w, x, y, z] = multipoles[bandOfOctave(octave)];
    return [w + x * dx + y * dy + z * dz, 0];
  });
}

/** By then the high-pass has rung down by 190 dB. */
const PULSE_SECONDS = 0.25;
/** Where the pulse's spectrum has halved, over the top frequency. */
const CUTOFF_RATIO = 1.7;
const FREQUENCY_STEPS = 48;

/**
 * The signals of the four poles, interleaved. Each is an impulse that is limited in band without a change of phase,
 * and then high-passed as every response is, so that what the receivers hear needs no deconvolution.
 */
export function pulseOf(
  multipoles: Multipoles,
  clock: Clock,
  topHz: number,
  speedMetresPerSecond: number,
): Float32Array {
  const { stepRateHz, stepsPerFrame, leadFrames } = clock;
  const stepCount = Math.ceil(PULSE_SECONDS * stepRateHz) + 2 * leadFrames * stepsPerFrame;
  const pulse = new Float32Array(4 * stepCount);
  for (let pole = 0; pole < 4; pole++) {
    const gains = GAIN_FREQUENCIES_HZ.map((_, octave) => multipoles[bandOfOctave(octave)][pole]);
    if (gains.every((gain) => gain === 0)) continue;
    const signal = new Float64Array(stepCount);
    signal.set(zeroPhaseImpulse(gains, clock, CUTOFF_RATIO * topHz));
    butterworth(signal, "high", 2, SUBSONIC_HZ / stepRateHz);
    let integral = 0;
    for (let step = 0; step < stepCount; step++) {
      const sample = signal[step];
      // A dipole radiates its signal's slope over c, so it is fed with c times the integral.
      const dipole = ((integral + sample / 2) * speedMetresPerSecond) / stepRateHz;
      integral += sample;
      // Reading one step in so many leaves that share of the spectrum.
      pulse[4 * step + pole] = stepsPerFrame * (pole === 0 ? sample : dipole);
    }
  }
  return pulse;
}

/** The inverse transform of `gains` up to the cutoff, under a Blackman window. */
function zeroPhaseImpulse(gains: readonly number[], clock: Clock, cutoffHz: number): Float64Array {
  const half = clock.leadFrames * clock.stepsPerFrame;
  const widthHz = cutoffHz / FREQUENCY_STEPS;
  const impulse = new Float64Array(2 * half + 1);
  for (let hertz = widthHz / 2; hertz < cutoffHz; hertz += widthHz) {
    const gain = octaveWeights(hertz).reduce((total, weight, octave) => total + weight * gains[octave], 0);
    for (let step = -half; step <= half; step++) {
      impulse[half + step] += gain * Math.cos((2 * Math.PI * hertz * step) / clock.stepRateHz);
    }
  }
  return impulse.map((sample, index) => {
    const radians = (Math.PI * index) / half;
    return (2 * widthHz * sample * (0.42 - 0.5 * Math.cos(radians) + 0.08 * Math.cos(2 * radians))) / clock.stepRateHz;
  });
}
