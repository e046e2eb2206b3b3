import { CROSSOVER_RATIO, type LowBand } from "../../../acoustics/low-band.ts";
import { pressureOf, type SoundField } from "../../../acoustics/sound-field.ts";
import { complex } from "../../../base/complex.ts";
import { add, length, subtract } from "../../../base/vector.ts";
import { rise } from "../../signal/fades.ts";
import { fastFftSize, realFft } from "../../signal/fft.ts";
import type { Listener } from "../listener.ts";
import type { Output } from "../output.ts";
import type { Responses } from "../responses.ts";
import { decoderFor, OMNI_GAINS } from "./decoder.ts";
import { type Bins, pulseAt, reverberantSpectra } from "./wave-spectra.ts";

/** The crossover rings for about so many periods of its frequency, to either side. */
const RINGING_PERIODS = 24;

/**
 * Puts the field's low band in place of the rays' bass:
 *
 *     direct + high · (rays − direct) + low · (waves − direct)
 *
 * The direct sound passes through no filter, so it keeps its time and its exact direction. The two reverberant parts
 * have little in common, so high² + low² = 1, which leaves no dip. Both filters are of zero phase.
 */
export async function joinLowBand(
  rays: Responses,
  field: SoundField,
  lowBand: LowBand,
  output: Output,
  { facing, offset = [0, 0, 0] }: Listener,
): Promise<Responses> {
  const { sampleRateHz } = output;
  const { upToHz } = lowBand;
  const waveSeconds = lowBand.startSeconds + lowBand.pressure.length / lowBand.sampleRateHz;
  const frameCount = Math.max(rays.omni.length, field.cutShort ? 0 : Math.ceil(waveSeconds * sampleRateHz));
  const { bins, size } = binsFor(lowBand, sampleRateHz, frameCount / sampleRateHz + RINGING_PERIODS / upToHz);
  const toSource = subtract(field.sourcePosition, field.receiverPosition);
  const waves = await reverberantSpectra(lowBand, add(toSource, offset), offset, bins);
  const direct = field.arrivals.find(({ surfaces }) => surfaces.length === 0);
  const gainsAt = decoderFor(output, facing, toSource, upToHz * CROSSOVER_RATIO);
  const crossover = waves.map((parts, bin) => {
    const hertz = (bin * sampleRateHz) / size;
    const directPart = direct ? pulseAt(pressureOf(direct), direct.timeSeconds, hertz) : complex(0);
    const radians = (Math.PI / 2) * rise(0.5 + Math.log(hertz / upToHz) / Math.log(CROSSOVER_RATIO ** 2), 1);
    const [low, high] = [Math.cos(radians), Math.sin(radians)];
    return {
      high,
      parts: [...parts, directPart],
      shares: [low, low, low, low, 1 - high],
      gains: [OMNI_GAINS, ...gainsAt(hertz)],
    };
  });

  const fft = await realFft(size);
  const [spectrum, change] = [new Float32Array(size + 2), new Float32Array(frameCount)];
  const onsetFrame = (length(toSource) / lowBand.speedMetresPerSecond) * sampleRateHz;
  const [omni, ...channels] = [rays.omni, ...rays.channels].map((samples, channel) => {
    const joined = new Float32Array(frameCount);
    joined.set(samples);
    if (channel >= crossover[0].gains.length) return joined;
    fft.forward(samples, spectrum).fill(0, 2 * bins.count);
    for (const [bin, { high, parts, shares, gains }] of crossover.entries()) {
      let re = (high - 1) * spectrum[2 * bin];
      let im = (high - 1) * spectrum[2 * bin + 1];
      for (let part = 0; part < parts.length; part++) {
        const gain = gains[channel][part];
        re += shares[part] * (gain.re * parts[part].re - gain.im * parts[part].im);
        im += shares[part] * (gain.re * parts[part].im + gain.im * parts[part].re);
      }
      spectrum[2 * bin] = re;
      spectrum[2 * bin + 1] = im;
    }
    addAfterOnset(joined, fft.inverse(spectrum, change), onsetFrame, sampleRateHz / upToHz);
    return joined;
  });
  return { omni, channels };
}

/** The waves are transformed at a whole fraction of the output's rate, so that their bins are the responses' own. */
function binsFor(lowBand: LowBand, sampleRateHz: number, seconds: number): { bins: Bins; size: number } {
  const ratio = 2 ** Math.max(0, Math.floor(Math.log2(sampleRateHz / lowBand.sampleRateHz)));
  const size = fastFftSize((seconds * sampleRateHz) / ratio);
  const count = Math.ceil((lowBand.upToHz * CROSSOVER_RATIO * size * ratio) / sampleRateHz);
  return { bins: { size, sampleRateHz: sampleRateHz / ratio, count }, size: size * ratio };
}

/** Leaves out the filters' ringing ahead of the first sound, but for the last period, in which it fades in. */
function addAfterOnset(target: Float32Array, change: Float32Array, onsetFrame: number, periodFrames: number): void {
  const firstFrame = Math.max(0, Math.floor(onsetFrame - periodFrames));
  const end = target.length;
  for (let frame = firstFrame; frame < Math.min(onsetFrame, end); frame++) {
    change[frame] *= rise(frame - firstFrame, onsetFrame - firstFrame);
  }
  for (let left = 0; left < Math.min(periodFrames, end); left++) change[end - 1 - left] *= rise(left, periodFrames);
  for (let frame = firstFrame; frame < end; frame++) target[frame] += change[frame];
}
