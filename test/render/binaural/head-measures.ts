import { decibels } from "../../../acoustics/bands.ts";
import { latticeDirection, type Vector3 } from "../../../base/vector.ts";
import type { Head } from "../../../render/binaural/head.ts";
import { directionAt } from "../../../render/layouts/listener-frame.ts";
import { realFft } from "../../../render/signal/fft.ts";

export type Band = readonly [fromHz: number, toHz: number];

export const octave = (hertz: number): Band => [hertz / Math.SQRT2, hertz * Math.SQRT2];

/** Figures of a head's filters. Levels are against the mean of both ears in a diffuse field. */
export async function measureHead(head: Head, rate: number) {
  const fft = await realFft(4096);
  const spectraFrom = (direction: Vector3) => head.responsesFrom(direction).map((taps) => fft.forward(taps));
  const diffuse = Array.from({ length: 500 }, (_, index) => spectraFrom(latticeDirection(index, 500)));

  /** The mean of Re(a·b*) over the band, once b is advanced by `seconds`. */
  function crossPower(a: Float32Array, b: Float32Array, band: Band, seconds = 0) {
    const [first, end] = band.map((hertz) => Math.ceil((hertz * fft.size) / rate));
    let sum = 0;
    for (let bin = first, re = 2 * first, im = re + 1; bin < end; bin++, re += 2, im += 2) {
      const radians = (2 * Math.PI * bin * rate * seconds) / fft.size;
      sum += (a[re] * b[re] + a[im] * b[im]) * Math.cos(radians) + (a[im] * b[re] - a[re] * b[im]) * Math.sin(radians);
    }
    return sum / (end - first);
  }
  const diffuseMean = (of: (ears: Float32Array[]) => number) =>
    diffuse.reduce((sum, ears) => sum + of(ears), 0) / diffuse.length;
  const power = ([left, right]: Float32Array[], band: Band) =>
    (crossPower(left, left, band) + crossPower(right, right, band)) / 2;
  const diffusePower = (band: Band) => diffuseMean((ears) => power(ears, band));

  return {
    diffuseDb: (band: Band) => decibels(diffusePower(band)),
    coherence: (band: Band) => diffuseMean(([left, right]) => crossPower(left, right, band)) / diffusePower(band),
    levelDb: (direction: Vector3, band: Band) => decibels(power(spectraFrom(direction), band) / diffusePower(band)),
    betweenEarsDb(azimuthDegrees: number, band: Band) {
      const [left, right] = spectraFrom(directionAt(azimuthDegrees, 0));
      return decibels(crossPower(left, left, band) / crossPower(right, right, band));
    },
    /** How much later the right ear is, by the peak of the cross-correlation. */
    delayMilliseconds(azimuthDegrees: number, band: Band) {
      const [left, right] = spectraFrom(directionAt(azimuthDegrees, 0));
      const likeness = Array.from({ length: 201 }, (_, step) => crossPower(left, right, band, (step - 100) * 1e-5));
      return (likeness.indexOf(Math.max(...likeness)) - 100) / 100;
    },
  };
}
