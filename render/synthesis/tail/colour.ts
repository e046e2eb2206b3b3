import { BAND_COUNT, exactCentreHz, mapBands } from "../../../acoustics/bands.ts";
import { clamp } from "../../../base/clamp.ts";
import { airLossesPerSecond, type Listener } from "../listener.ts";
import type { Envelope } from "./envelope.ts";

/** A band that the rays left empty counts as 60 dB under the loudest, the air's share aside. */
const FLOOR = Math.log(1e-6);

/** A bin 120 dB under the broadband level is left silent. */
const SILENCE = Math.log(1e-12);

/** A band's figure is a mean over its hertz, so it stands halfway between its edges, 6 % above its centre. */
const FIRST_MIDDLE_HZ = (exactCentreHz(-0.5) + exactCentreHz(0.5)) / 2;

/** Where a frequency lies among the bands: 0 in the middle of the first, and level past both ends. */
export function placeAmongBands(hertz: number): number {
  const bands = Math.log(hertz / FIRST_MIDDLE_HZ) / Math.log(exactCentreHz(1) / exactCentreHz(0));
  return clamp(bands, 0, BAND_COUNT - 1);
}

/**
 * Gives each frequency's amplitude against the broadband envelope, in a frame about a time. The air's share is taken
 * out of the bands, what the surfaces leave is interpolated in dB over log frequency, and the air is put back at each
 * frequency. The array is lent, and ends with the last frequency that sounds.
 */
export function colourOf(
  envelope: Envelope,
  frequenciesHz: readonly number[],
  hopSeconds: number,
  listener: Listener,
): (seconds: number) => Float32Array {
  const bandLosses = airLossesPerSecond(listener, mapBands(exactCentreHz));
  const losses = airLossesPerSecond(listener, frequenciesHz);
  const places = Float64Array.from(frequenciesHz, placeAmongBands);
  const levels = new Float64Array(BAND_COUNT + 1);
  const amplitudes = new Float32Array(frequenciesHz.length);
  return (seconds) => {
    const shares = bandShares(envelope, seconds, hopSeconds);
    if (!shares) return amplitudes.subarray(0, 0);
    const logs = shares.map((share, band) => Math.log(share) + bandLosses[band] * seconds);
    const floor = Math.max(...logs) + FLOOR;
    for (let band = 0; band < BAND_COUNT; band++) levels[band] = Math.max(logs[band], floor);
    let count = 0;
    for (let bin = 0; bin < amplitudes.length; bin++) {
      const band = Math.floor(places[bin]);
      const level = levels[band] + (places[bin] - band) * (levels[band + 1] - levels[band]) - losses[bin] * seconds;
      amplitudes[bin] = level > SILENCE ? Math.exp(level / 2) : 0;
      if (level > SILENCE) count = bin + 1;
    }
    return amplitudes.subarray(0, count);
  };
}

/** Each band's energy over the broadband energy, under a frame's squared window. So each band keeps its energy. */
function bandShares(envelope: Envelope, seconds: number, hopSeconds: number): Float64Array | undefined {
  const { onsetSeconds, binSeconds, energy, broadband } = envelope;
  const middle = (seconds - onsetSeconds) / binSeconds - 0.5;
  const reach = hopSeconds / binSeconds;
  const sums = new Float64Array(BAND_COUNT);
  let total = 0;
  for (let bin = Math.max(0, Math.ceil(middle - reach)); bin < Math.min(broadband.length, middle + reach); bin++) {
    const weight = Math.cos(((Math.PI / 2) * (bin - middle)) / reach) ** 2;
    total += weight * broadband[bin];
    for (let band = 0; band < BAND_COUNT; band++) sums[band] += weight * energy[bin * BAND_COUNT + band];
  }
  return total > 0 ? sums.map((sum) => sum / total) : undefined;
}
