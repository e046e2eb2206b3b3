import { sum } from "../../base/statistics.ts";
import { energyOf, findPeak } from "./envelope.ts";
import { AMBISONIC_CONVENTIONS, type AmbisonicConvention } from "./microphones.ts";
import { filterOctave } from "./octave-filter.ts";

/** 500 and 1000 Hz, where the patterns of real microphones are truest. */
const MIDDLE_BANDS = [3, 4];
/** How far a real microphone's ratio may lie from its convention's without a warning. */
const TOLERANCE = 1.25;

/**
 * The first four channels as AmbiX. Unless the convention is `stated`, it is the one with the nearest
 * (X² + Y² + Z²) / W², which for sound from any direction is the square of its level.
 */
export function toAmbix(
  channels: readonly Float32Array[],
  sampleRateHz: number,
  stated?: AmbisonicConvention,
): { channels: Float32Array[]; warnings: string[] } {
  const { onset } = findPeak(channels[0]);
  // The start alone is used, since the channels' noise is in no such ratio.
  const [pressure, ...axes] = channels.slice(0, 4).map((samples) => {
    const start = samples.subarray(onset, onset + Math.round(0.2 * sampleRateHz));
    return sum(MIDDLE_BANDS.map((band) => energyOf(filterOctave(start, band, sampleRateHz))));
  });
  const ratio = sum(axes) / pressure;
  const misfit = (name: AmbisonicConvention): number => Math.abs(Math.log(ratio / AMBISONIC_CONVENTIONS[name].ratio));
  const nearest = (["ambix", "fuma", "n3d"] as const).reduce((best, name) =>
    misfit(name) < misfit(best) ? name : best,
  );
  const name = stated ?? nearest;
  const { title, order, ratio: ownRatio } = AMBISONIC_CONVENTIONS[name];
  const gain = 1 / Math.sqrt(ownRatio);
  const ambix = order.map((from, to) => (to === 0 ? channels[from] : channels[from].map((sample) => gain * sample)));

  const evidence = `(X² + Y² + Z²) / W² is ${ratio.toFixed(2)}`;
  const warnings: string[] = [];
  if (!(misfit(name) <= Math.log(TOLERANCE))) {
    warnings.push(
      `it was read as ${title}, but ${evidence}, and should be ${ownRatio}. LF, LFC and LJ are in doubt. See --convention.`,
    );
  } else if (!stated && name !== "ambix")
    warnings.push(`it was read as ${title}, since ${evidence}. See --convention.`);
  if (!stated) warnings.push(...orderWarnings(ambix, onset, sampleRateHz));
  return { channels: ambix, warnings };
}

/** Levels say nothing of the order of the channels, but a microphone usually faces the source. */
function orderWarnings([w, ...axes]: readonly Float32Array[], onset: number, sampleRateHz: number): string[] {
  const direct = w.subarray(onset, onset + Math.ceil(0.002 * sampleRateHz));
  const [y, z, x] = axes.map((axis) => Math.abs(direct.reduce((total, p, at) => total + p * axis[onset + at], 0)));
  const side = y > 3 * Math.hypot(x, z) ? "one side" : z > 2 * Math.hypot(x, y) ? "above or below" : undefined;
  if (!side) return [];
  return [
    `the direct sound seems to come from ${side}. If it did not, the channels are in another order: see --convention.`,
  ];
}
