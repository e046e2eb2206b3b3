// How far the chance phases of its reflections move a seat's figures: their scatter in Gaussian noise that fills the
// octave and has the seat's echogram. Each figure is taken to first order in the energy of each step.
import { exactCentreHz } from "../bands.ts";
import { DECAY_RANGES, type FitRange } from "../parameters/decay-time.ts";
import { type Echogram, energyAfter, energyBefore, totalEnergy } from "../parameters/echogram.ts";
import { EARLY_END_SECONDS, LATERAL_START_SECONDS } from "../parameters/iso-3382.ts";
import type { ByParameter } from "../parameters/names.ts";

const DB_PER_NEPER = 10 / Math.LN10;

/** Standard deviations in one band, whose figures are `values`. One is not finite where its figure is null. */
export function interferenceDeviations(
  echogram: Echogram,
  band: number,
  values: ByParameter<number | null>,
): ByParameter<number> {
  const { timesSeconds: times } = echogram;
  const total = totalEnergy(echogram);
  const deviationOf = weightedEnergyDeviation(echogram, exactCentreHz(band) / Math.SQRT2);
  const divided = (limitSeconds: number): number => {
    const [early, late] = [energyBefore(echogram, limitSeconds), energyAfter(echogram, limitSeconds)];
    return deviationOf((step) => (times[step] < limitSeconds ? 1 / early : -1 / late));
  };
  const relative = (fromSeconds: number, toSeconds: number): number =>
    deviationOf((step) => Number(times[step] >= fromSeconds && times[step] < toSeconds)) /
    (energyAfter(echogram, fromSeconds) - energyAfter(echogram, toSeconds) || Infinity);
  const decay = (name: keyof typeof DECAY_RANGES): number => {
    const weights = decaySlopeWeights(echogram, DECAY_RANGES[name]);
    return ((values[name] ?? Number.NaN) ** 2 / 60) * deviationOf((step) => weights[step]);
  };
  const [odds50, definition] = [divided(0.05), energyBefore(echogram, 0.05) / total];
  // A figure of eight and an omnidirectional microphone fade independently in a diffuse field.
  const lateral = Math.hypot(relative(LATERAL_START_SECONDS, EARLY_END_SECONDS), relative(0, EARLY_END_SECONDS));
  return {
    EDT: decay("EDT"),
    T20: decay("T20"),
    T30: decay("T30"),
    C50: DB_PER_NEPER * odds50,
    C80: DB_PER_NEPER * divided(0.08),
    D50: definition * (1 - definition) > 0 ? definition * (1 - definition) * odds50 : 0,
    Ts: (1000 * deviationOf((step) => (times[step] + times[step + 1]) / 2 - echogram.moment / total)) / total,
    G: DB_PER_NEPER * relative(0, Infinity),
    LF: (values.LF ?? Number.NaN) * lateral,
    LFC: (values.LFC ?? Number.NaN) * lateral,
    LJ: DB_PER_NEPER * relative(EARLY_END_SECONDS, Infinity),
  };
}

/**
 * A function from weights w to the standard deviation of Σ wE over the steps. The power of noise of bandwidth B is
 * taken to have the correlation exp(−2B|τ|), which gives the usual relative variance of 1/BT over a long time T. The
 * direct sound, in the step that takes no time, interferes with what follows it but not with itself.
 */
function weightedEnergyDeviation(
  { timesSeconds, remaining }: Echogram,
  bandwidthHz: number,
): (weightOf: (step: number) => number) => number {
  const count = remaining.length - 1;
  const [falls, across, within] = [0, 1, 2].map(() => new Float64Array(count));
  for (let step = 0; step < count; step++) {
    const x = 2 * bandwidthHz * (timesSeconds[step + 1] - timesSeconds[step]);
    falls[step] = Math.exp(-x);
    across[step] = x > 0 ? (1 - falls[step]) / x : 1;
    within[step] = x > 0 ? (2 * (1 - across[step])) / x : 0;
  }
  return (weightOf) => {
    let variance = 0;
    let earlier = 0;
    for (let step = 0; step < count; step++) {
      const energy = remaining[step] - remaining[step + 1];
      const term = energy > 0 ? weightOf(step) * energy : 0;
      variance += term * (term * within[step] + 2 * across[step] * earlier);
      earlier = earlier * falls[step] + term * across[step];
    }
    return Math.sqrt(Math.max(0, variance));
  };
}

/** ∂(slope of the fitted line, in dB/s) / ∂(energy of each step), with the ends of the fit held. */
function decaySlopeWeights({ timesSeconds: times, remaining }: Echogram, { topDb, bottomDb }: FitRange): Float64Array {
  const [top, bottom] = [topDb, bottomDb].map((db) => remaining[0] * 10 ** (db / 10));
  const first = Math.max(
    1,
    remaining.findLastIndex((energy) => energy >= top),
  );
  const last = Math.min(
    times.length - 2,
    remaining.findLastIndex((energy) => energy > bottom),
  );
  const [span, centre] = [times[last + 1] - times[first], (times[last + 1] + times[first]) / 2];
  const weights = new Float64Array(times.length);
  // A step's energy is part of the decay curve at all earlier times, and half of it within the step.
  let earlier = 0;
  for (let step = first; step < weights.length; step++) {
    const leverage = step > last ? 0 : ((times[step] + times[step + 1]) / 2 - centre) * (times[step + 1] - times[step]);
    const own = leverage && (24 * DB_PER_NEPER * leverage) / (span ** 3 * (remaining[step] + remaining[step + 1]));
    weights[step] = earlier + own / 2;
    earlier += own;
  }
  return weights;
}
