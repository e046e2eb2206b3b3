/** Signals that are sampled together, indexed `frame * channelCount + channel`. */
export interface Frames {
  samples: Float32Array;
  channelCount: number;
  sampleRateHz: number;
}

/**
 * The spectrum of each channel at one frequency, as real and imaginary parts in turn, by Goertzel's recurrence.
 * `window` weights the frames, and may end before they do. Time zero is the first frame.
 */
export function spectraAt(frames: Frames, frequencyHz: number, window?: Float64Array): Float64Array {
  const { samples, channelCount, sampleRateHz } = frames;
  const radians = (2 * Math.PI * frequencyHz) / sampleRateHz;
  const [cosine, sine] = [Math.cos(radians), Math.sin(radians)];
  const frameCount = window?.length ?? samples.length / channelCount;
  const spectra = new Float64Array(2 * channelCount);
  for (let channel = 0; channel < channelCount; channel++) {
    let latest = 0;
    let older = 0;
    // Backwards in time, so that the phase refers to the first frame.
    for (let frame = frameCount - 1; frame >= 0; frame--) {
      const next = samples[frame * channelCount + channel] * (window ? window[frame] : 1) - older + 2 * cosine * latest;
      older = latest;
      latest = next;
    }
    spectra[2 * channel] = latest - cosine * older;
    spectra[2 * channel + 1] = -sine * older;
  }
  return spectra;
}

/** The mean over the channels of |spectrum|². */
export function meanPower(spectra: Float64Array): number {
  let total = 0;
  for (let index = 0; index < spectra.length; index++) total += spectra[index] ** 2;
  return (2 * total) / spectra.length;
}

/** From `fromHz` to no more than `toHz`, in equal musical steps. */
export function frequencySteps(fromHz: number, toHz: number, stepsPerOctave: number): number[] {
  const length = Math.floor(stepsPerOctave * Math.log2(toHz / fromHz) + 1e-9) + 1;
  return Array.from({ length }, (_, step) => fromHz * 2 ** (step / stepsPerOctave));
}
