import { BAND_CENTRES_HZ, decibels } from "../../../acoustics/bands.ts";
import { octaveWeights } from "../../../acoustics/complex-gain.ts";
import { pressureOf, type SoundField } from "../../../acoustics/sound-field.ts";
import { mean } from "../../../base/statistics.ts";

/** Evenly spaced over an octave band. */
function frequenciesIn(band: number, count: number) {
  const lowestHz = (62.5 * 2 ** band) / Math.SQRT2;
  return Array.from({ length: count }, (_, index) => lowestHz * (1 + (index + 0.5) / count));
}

/** In dB, the mean of |p|² over each octave band. */
export function octaveLevels(
  pressureAt: (hz: number) => number[],
  count = 24,
  bandCount: number = BAND_CENTRES_HZ.length,
) {
  return Array.from({ length: bandCount }, (_, band) =>
    decibels(mean(frequenciesIn(band, count).map((hz) => Math.hypot(...pressureAt(hz)) ** 2))),
  );
}

/** The sum of the exact paths. */
export function spectrumOf({ arrivals, edgePaths = [] }: Pick<SoundField, "arrivals" | "edgePaths">) {
  const paths = [...arrivals, ...edgePaths].map((path) => ({ seconds: path.timeSeconds, gain: pressureOf(path) }));
  return (hz: number) => {
    const weights = octaveWeights(hz);
    const total = [0, 0];
    for (const { seconds, gain } of paths) {
      let [re, im] = [0, 0];
      for (let octave = 0; octave < weights.length; octave++) {
        re += weights[octave] * gain[2 * octave];
        im += weights[octave] * gain[2 * octave + 1];
      }
      const [cosine, sine] = [Math.cos(2 * Math.PI * hz * seconds), Math.sin(2 * Math.PI * hz * seconds)];
      total[0] += re * cosine + im * sine;
      total[1] += im * cosine - re * sine;
    }
    return total;
  };
}

export function greatestGap(a: number[], b: number[]) {
  return Math.max(...a.map((value, index) => Math.abs(value - b[index])));
}
