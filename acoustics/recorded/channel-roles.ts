import { energyOf, findPeak } from "./envelope.ts";

/** A head has 0.8 ms between its ears. The rest allows for a far ear whose first sound is faint. */
const MAX_EAR_DELAY_SECONDS = 0.003;
const MAX_EAR_DIFFERENCE_DB = 30;
const CLICK_SECONDS = 0.0025;

/** The share of a channel's energy that is not in the click around its peak. */
function reverberantShare(samples: Float32Array, sampleRateHz: number): number {
  const { peak } = findPeak(samples);
  const reach = Math.ceil(CLICK_SECONDS * sampleRateHz);
  return 1 - energyOf(samples.subarray(Math.max(0, peak - reach), peak + reach)) / energyOf(samples);
}

/** Why two channels cannot be a head's ears, and which to use alone. Undefined if they can be. */
export function doubtEars(
  pair: readonly Float32Array[],
  sampleRateHz: number,
): { cause: string; channel: number } | undefined {
  if (pair[0].every((sample, at) => sample === pair[1][at]))
    return { cause: "its two channels are the same", channel: 0 };
  const energies = pair.map(energyOf);
  const shares = pair.map((samples) => reverberantShare(samples, sampleRateHz));
  const loopback = shares.findIndex((share, index) => share < 0.01 && shares[1 - index] > 0.2);
  if (loopback >= 0)
    return { cause: `channel ${loopback + 1} is a bare click, as a loopback is`, channel: 1 - loopback };

  const weak = energies.findIndex((energy, index) => energy * 10 ** (MAX_EAR_DIFFERENCE_DB / 10) < energies[1 - index]);
  if (weak >= 0) return { cause: `channel ${weak + 1} is all but silent`, channel: 1 - weak };

  const [first, second] = pair.map((samples) => findPeak(samples).onset / sampleRateHz);
  if (Math.abs(first - second) <= MAX_EAR_DELAY_SECONDS) return undefined;
  return {
    cause: `its channels start ${Math.round(1000 * Math.abs(first - second))} ms apart, and no head has over 1 ms between its ears`,
    channel: shares[0] < shares[1] / 10 ? 1 : 0,
  };
}
