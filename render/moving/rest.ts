import { BAND_COUNT } from "../../acoustics/bands.ts";
import type { SoundField } from "../../acoustics/sound-field.ts";
import { realFft } from "../signal/fft.ts";
import { loadPffft } from "../signal/pffft.ts";
import { addScaled } from "../signal/stream.ts";
import type { Listener } from "../synthesis/listener.ts";
import type { Output } from "../synthesis/output.ts";
import { synthesiseResponses } from "../synthesis/synthesise.ts";
import type { FollowedPath } from "./followed-paths.ts";
import { partitionFramesAt, partitionSpectra } from "./input-history.ts";
import type { RestStep } from "./rest-player.ts";

/** The fixed response less the followed paths, so that the two make it up again wherever the listener stops. */
export async function restOf(
  field: SoundField,
  followed: readonly FollowedPath[],
  output: Output,
  listener: Listener,
): Promise<Float32Array[]> {
  const { channels } = await synthesiseResponses(field, output, listener);
  const followedAlone: SoundField = {
    ...field,
    arrivals: [],
    edgePaths: followed.map((path) => ({
      ...path,
      imagePosition: path.sourceImage,
      kind: "",
      points: [],
      surfaces: [],
    })),
    histogram: { ...field.histogram, energy: new Float32Array(BAND_COUNT) },
    lowBand: undefined,
    cutShort: false,
  };
  const taken = await synthesiseResponses(followedAlone, output, listener);
  for (const [channel, samples] of taken.channels.entries()) {
    addScaled(channels[channel].subarray(0, samples.length), samples, -1);
  }
  return channels;
}

/** What the renderer needs to cross from one rest to the next. The first comes out of silence. */
export async function restStep(
  from: readonly Float32Array[] | undefined,
  to: readonly Float32Array[],
  sampleRateHz: number,
): Promise<RestStep> {
  const pffft = await loadPffft();
  const spectraOf = (channels: readonly Float32Array[]): Float32Array[] =>
    channels.map((samples) => partitionSpectra(pffft, samples, partitionFramesAt(sampleRateHz)));
  return { response: spectraOf(to), makeUp: from ? spectraOf(await makeUpOf(from, to, sampleRateHz)) : [] };
}

const LOWEST_HZ = 30;
const BANDS_PER_OCTAVE = 2;
/** Where two responses all but cancel, their mean is raised by no more than this. */
const MAX_GAIN = 2;

/**
 * Half way through a crossfade, two responses that have nothing in common are 3 dB too weak, and two that are alike
 * are not. Those of nearby places are alike in the bass alone. This is what their mean lacks, band by band.
 */
async function makeUpOf(
  from: readonly Float32Array[],
  to: readonly Float32Array[],
  sampleRateHz: number,
): Promise<Float32Array[]> {
  const frameCount = Math.max(from[0].length, to[0].length);
  // Few sizes recur, so that their plans are kept.
  const fft = await realFft(coarseFftSize(frameCount + partitionFramesAt(sampleRateHz)));
  const places = new Float32Array(fft.size / 2 + 1).map((_, bin) =>
    Math.max(0, BANDS_PER_OCTAVE * Math.log2((bin * sampleRateHz) / fft.size / LOWEST_HZ)),
  );
  const bandCount = Math.floor(places[places.length - 1]) + 2;
  const [fromEnergy, toEnergy, meanEnergy] = [0, 1, 2].map(() => new Float64Array(bandCount));
  const means = from.map((samples, channel) => {
    const [mean, other] = [fft.forward(samples), fft.forward(to[channel])];
    addBandEnergies(fromEnergy, mean, places);
    addBandEnergies(toEnergy, other, places);
    for (let at = 0; at < mean.length; at++) mean[at] = (mean[at] + other[at]) / 2;
    addBandEnergies(meanEnergy, mean, places);
    return mean;
  });
  const lacks = meanEnergy.map((energy, band) => {
    const wanted = (Math.sqrt(fromEnergy[band]) + Math.sqrt(toEnergy[band])) / 2;
    return energy > 0 ? Math.min(MAX_GAIN, wanted / Math.sqrt(energy)) - 1 : 0;
  });
  return means.map((mean) => {
    for (let at = 0; at < mean.length; at++) {
      const band = places[at >> 1] | 0;
      mean[at] *= lacks[band] + (places[at >> 1] - band) * (lacks[band + 1] - lacks[band]);
    }
    return fft.inverse(mean, new Float32Array(frameCount));
  });
}

/** The next power of two, or three quarters of it. */
function coarseFftSize(minimum: number): number {
  const size = 2 ** Math.ceil(Math.log2(minimum));
  return 0.75 * size >= minimum ? 0.75 * size : size;
}

/** Shares each bin's energy between the bands on either side of its place. */
function addBandEnergies(energies: Float64Array, spectrum: Float32Array, places: Float32Array): void {
  for (let bin = 0; bin < places.length; bin++) {
    const band = places[bin] | 0;
    const energy = spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
    energies[band] += (band + 1 - places[bin]) * energy;
    energies[band + 1] += (places[bin] - band) * energy;
  }
}
