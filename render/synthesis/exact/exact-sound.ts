import { addProduct } from "../../binaural/spectra.ts";
import { directionOf, listenerFrame } from "../../layouts/listener-frame.ts";
import { realFft } from "../../signal/fft.ts";
import { silentChannels } from "../../signal/signal.ts";
import { addScaled } from "../../signal/stream.ts";
import type { Listener } from "../listener.ts";
import type { Output } from "../output.ts";
import type { Responses } from "../responses.ts";
import type { ExactPath } from "./paths.ts";
import { PulseShaper } from "./pulse.ts";

/** A path on its way to the channels: through a gain for each, or through a filter for each ear. */
interface PannedPath extends ExactPath {
  gains: readonly number[];
  filters: readonly Float32Array[];
}

/** Adds a pulse for each path, at its own time and from its own direction. It is linear in the paths' gains. */
export async function addExactSound(
  { channels, omni }: Responses,
  paths: readonly ExactPath[],
  output: Output,
  listener: Listener,
): Promise<void> {
  const toListener = listenerFrame(listener.facing);
  const sorted = paths.toSorted((a, b) => a.timeSeconds - b.timeSeconds);
  const { sampleRateHz } = output;
  const withOmni = sorted.map((path) => ({
    ...path,
    gains: output.kind === "binaural" ? [1] : [1, ...output.gains(toListener(path.position))],
    filters: [],
  }));
  const targets = output.kind === "binaural" ? [omni] : [omni, ...channels];
  await addPulses(targets, withOmni, sampleRateHz, listener, { tapCount: 0, latencySamples: 0 });
  if (output.kind !== "binaural") return;
  const atEars = sorted.map((path) => ({
    ...path,
    gains: [],
    filters: output.head.responsesFrom(directionOf(toListener(path.position))),
  }));
  await addPulses(channels, atEars, sampleRateHz, listener, output.head);
}

/** Pulses that are near in time are summed as spectra, and share one inverse transform for each channel. */
async function addPulses(
  channels: readonly Float32Array[],
  paths: readonly PannedPath[],
  sampleRateHz: number,
  listener: Listener,
  { tapCount, latencySamples }: { tapCount: number; latencySamples: number },
): Promise<void> {
  const frameOf = ({ timeSeconds }: ExactPath): number => Math.max(0, timeSeconds * sampleRateHz - latencySamples);
  for (const part of ["treble", "bass"] as const) {
    const shaper = new PulseShaper(part, sampleRateHz, listener, tapCount);
    const fft = await realFft(shaper.size);
    const [filter, ...spectra] = silentChannels(channels.length + 1, fft.size + 2);
    const sums = spectra.map((spectrum) => spectrum.subarray(0, shaper.spectrum.length));
    const blockOf = (path: ExactPath): number => Math.floor(frameOf(path) / shaper.hopFrames);
    for (const [index, path] of paths.entries()) {
      const startFrame = blockOf(path) * shaper.hopFrames - shaper.leadFrames;
      shaper.shape(path.gain, path.timeSeconds);
      shaper.delay(frameOf(path), startFrame);
      for (const [channel, gain] of path.gains.entries())
        if (gain !== 0) addScaled(sums[channel], shaper.spectrum, gain);
      for (const [ear, taps] of path.filters.entries())
        addProduct(sums[ear], shaper.spectrum, fft.forward(taps, filter));
      if (index + 1 < paths.length && blockOf(paths[index + 1]) === blockOf(path)) continue;

      const skipped = Math.max(0, -startFrame);
      for (const [channel, spectrum] of spectra.entries()) {
        const block = fft.unscaledInverse(spectrum).subarray(skipped);
        addScaled(channels[channel].subarray(startFrame + skipped, startFrame + fft.size), block, 1 / fft.size);
        sums[channel].fill(0);
      }
    }
  }
}
