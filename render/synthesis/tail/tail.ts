import type { SoundField } from "../../../acoustics/sound-field.ts";
import { fastFftSize, realFft } from "../../signal/fft.ts";
import { silentChannels } from "../../signal/signal.ts";
import type { Listener } from "../listener.ts";
import type { Output } from "../output.ts";
import type { Responses } from "../responses.ts";
import { colourOf } from "./colour.ts";
import { envelopeOf, windowedAmplitudes } from "./envelope.ts";
import { OMNIDIRECTIONAL, pickupFor } from "./pickup.ts";
import { PlaneWaves } from "./plane-waves.ts";
import { spreadOf } from "./spread.ts";

/** Long enough for bins of 50 Hz, and short enough to follow the changing colour of a dry room's decay. */
const FRAME_SECONDS = 0.02;

/**
 * Adds the histogram's sound: Gaussian noise, made of plane waves in frames that overlap by half. A frame has the
 * field's spectrum and directions at its time, and the broadband envelope then shapes it sample by sample.
 */
export async function addTail(
  { channels, omni }: Responses,
  field: SoundField,
  output: Output,
  listener: Listener,
): Promise<void> {
  const envelope = envelopeOf(field.histogram);
  if (!envelope) return;
  const { sampleRateHz } = output;
  const fft = await realFft(fastFftSize(FRAME_SECONDS * sampleRateHz));
  const hopFrames = fft.size / 2;
  const hopSeconds = hopFrames / sampleRateHz;
  const frequenciesHz = Array.from({ length: hopFrames }, (_, bin) => (bin * sampleRateHz) / fft.size);
  const waves = new PlaneWaves(field, frequenciesHz, listener);
  const colourAt = colourOf(envelope, frequenciesHz, hopSeconds, listener);
  const spreadAt = spreadOf(field, hopSeconds);
  const pickup = pickupFor(output, listener.facing, fft);

  // The squares of overlapping sine windows sum to 1, as the powers of independent frames must.
  const window = new Float32Array(fft.size).map((_, index) => Math.sin((Math.PI * (index + 0.5)) / fft.size));
  const amplitudes = new Float32Array(fft.size);
  const responses = [omni, ...channels];
  const spectra = silentChannels(responses.length, fft.size + 2);
  const [omniSpectra, channelSpectra] = [spectra.slice(0, 1), spectra.slice(1)];
  // Frames count from the emission, so that they are the same ones at every position.
  for (let frame = Math.floor(envelope.onsetSeconds / hopSeconds); (frame - 1) * hopFrames < omni.length; frame++) {
    waves.draw(frame, colourAt(frame * hopSeconds), spreadAt(frame * hopSeconds));
    if (waves.count === 0) continue;
    OMNIDIRECTIONAL(waves, omniSpectra);
    pickup(waves, channelSpectra);
    const start = (frame - 1) * hopFrames;
    windowedAmplitudes(envelope, window, start, sampleRateHz, amplitudes);
    for (let channel = 0; channel < responses.length; channel++) {
      addProductAt(responses[channel], start, fft.unscaledInverse(spectra[channel]), amplitudes);
      spectra[channel].fill(0);
    }
  }
}

function addProductAt(response: Float32Array, start: number, samples: Float32Array, gains: Float32Array): void {
  const end = Math.min(samples.length, response.length - start) | 0;
  for (let index = Math.max(0, -start) | 0, at = (start + index) | 0; index < end; index++, at++) {
    response[at] += samples[index] * gains[index];
  }
}
