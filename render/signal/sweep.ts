import { exactCentreHz, mapBands } from "../../acoustics/bands.ts";
import { rise } from "./fades.ts";
import { fastFftSize, realFft } from "./fft.ts";

export interface SweepSettings {
  seconds: number;
  fromHz: number;
  toHz: number;
  /** After the sweep, for the room to die away in. */
  silenceSeconds: number;
  amplitude: number;
  sampleRateHz: number;
}

/** Lets a player and a recorder get going. */
const LEAD_SECONDS = 0.5;
/** The ends are faded over this part of an octave, so that they do not click. */
const FADE_OCTAVES = 1 / 6;

/** A sine that takes equally long over each octave (Farina 2000), so that its distortion comes out ahead of the response. */
export function exponentialSweep(settings: SweepSettings): Float32Array {
  const { seconds, fromHz, toHz, silenceSeconds, amplitude, sampleRateHz } = settings;
  const [lead, length, silence] = [LEAD_SECONDS, seconds, silenceSeconds].map((span) =>
    Math.round(span * sampleRateHz),
  );
  const growthSeconds = seconds / Math.log(toHz / fromHz);
  const fadeFrames = Math.ceil(FADE_OCTAVES * Math.LN2 * growthSeconds * sampleRateHz);
  const samples = new Float32Array(lead + length + silence);
  for (let frame = 0; frame < length; frame++) {
    const radians = 2 * Math.PI * fromHz * growthSeconds * Math.expm1(frame / sampleRateHz / growthSeconds);
    samples[lead + frame] =
      amplitude * rise(frame, fadeFrames) * rise(length - 1 - frame, fadeFrames) * Math.sin(radians);
  }
  return samples;
}

/** Where the stimulus is 30 dB under its own trend, dividing by it would only raise the noise. */
const REGULARISATION = 1e-3;

export interface Deconvolution {
  /** Circular: what comes before the stimulus, such as distortion, stands at the end. */
  channels: Float32Array[];
  /** By octave band: whether the stimulus covers it. */
  covers: boolean[];
}

/** The responses that turn a stimulus into each channel of a recording: H = Y·X̄ / (|X|² + ε). */
export async function deconvolve(
  recorded: readonly Float32Array[],
  stimulus: Float32Array,
  sampleRateHz: number,
): Promise<Deconvolution> {
  const fft = await realFft(fastFftSize(recorded[0].length + stimulus.length));
  const inverse = fft.forward(stimulus);
  const powers = Float64Array.from(
    { length: fft.size / 2 + 1 },
    (_, bin) => inverse[2 * bin] ** 2 + inverse[2 * bin + 1] ** 2,
  );
  // The trend is white for a linear sweep or noise, and pink for an exponential sweep.
  const white = powers.reduce((most, power) => Math.max(most, power), 0);
  const pink = powers.reduce((most, power, bin) => Math.max(most, power * bin), 0);
  const floorAt = (bin: number): number => REGULARISATION * Math.min(white, pink / bin);
  for (let bin = 0; bin < powers.length; bin++) {
    inverse[2 * bin] /= powers[bin] + floorAt(bin);
    inverse[2 * bin + 1] /= -(powers[bin] + floorAt(bin));
  }
  const channels = recorded.map((samples) => {
    const spectrum = fft.forward(samples);
    for (let at = 0; at < spectrum.length; at += 2) {
      const real = spectrum[at] * inverse[at] - spectrum[at + 1] * inverse[at + 1];
      spectrum[at + 1] = spectrum[at] * inverse[at + 1] + spectrum[at + 1] * inverse[at];
      spectrum[at] = real;
    }
    return fft.inverse(spectrum);
  });
  const covers = mapBands((band) => {
    const [low, high] = [Math.SQRT1_2, Math.SQRT2].map((edge) =>
      Math.round((edge * exactCentreHz(band) * fft.size) / sampleRateHz),
    );
    const strong = powers.subarray(low, high).filter((power, offset) => power > floorAt(low + offset));
    return strong.length > 0.8 * (high - low);
  });
  return { channels, covers };
}
