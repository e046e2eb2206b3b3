import { framesBetween, type Signal, silentChannels } from "./signal.ts";
import { type SincKernel, sincKernel } from "./sinc-kernel.ts";
import { BLOCK_FRAMES, type Block, paddedBlocks, type SignalStream } from "./stream.ts";

/**
 * The same sound at another sample rate, with no delay. Samples keep their size, so the gain of an impulse response
 * changes: multiply one by old rate / new rate. Ringing from before the first sample and after the last is cut off.
 */
export function resample(signal: Signal, sampleRateHz: number): Signal {
  if (sampleRateHz === signal.sampleRateHz) return signal;
  const step = signal.sampleRateHz / sampleRateHz;
  const kernel = sincKernel(step);
  const channels = signal.channels.map((samples) => {
    const padded = new Float32Array(samples.length + 2 * kernel.tapCount);
    padded.set(samples, kernel.tapCount);
    const output = new Float32Array(steppedLength(samples.length, step));
    interpolate(kernel, step, padded, -kernel.tapCount, output, 0);
    return output;
  });
  return { sampleRateHz, channels };
}

/** `resample`, for a stream. */
export function resampleStream(input: SignalStream, sampleRateHz: number): SignalStream {
  return { ...readFaster(input, input.sampleRateHz / sampleRateHz), sampleRateHz };
}

/** Output sample n is the input at n·step, without what would alias. */
export function readFaster(input: SignalStream, step: number): SignalStream {
  if (step === 1) return input;
  const frameCount = steppedLength(input.frameCount, step);
  return {
    ...input,
    frameCount,
    async *blocks(): AsyncIterable<Block> {
      const kernel = sincKernel(step);
      // Each window holds one input block, after as much of the past as the kernel spans.
      const pastFrames = kernel.tapCount + 2;
      const windows = silentChannels(input.channelCount, pastFrames + BLOCK_FRAMES);
      const buffers = silentChannels(input.channelCount, BLOCK_FRAMES);
      let windowStart = -pastFrames;
      let done = 0;
      for await (const block of paddedBlocks(input, BLOCK_FRAMES)) {
        for (const [channel, window] of windows.entries()) {
          window.copyWithin(0, BLOCK_FRAMES).set(block[channel], pastFrames);
        }
        const lastReadable = windowStart + windows[0].length - kernel.tapCount / 2 - 1;
        const ready = Math.min(frameCount, Math.ceil(lastReadable / step));
        while (done < ready) {
          const output = framesBetween(buffers, 0, ready - done);
          for (const [channel, window] of windows.entries()) {
            interpolate(kernel, step, window, windowStart, output[channel], done);
          }
          yield output;
          done += output[0].length;
        }
        if (done === frameCount) return;
        windowStart += BLOCK_FRAMES;
      }
    },
  };
}

/** How many steps fall inside the input. The margin keeps a rounding error from adding one. */
function steppedLength(frameCount: number, step: number): number {
  return Math.ceil(frameCount / step - 1e-6);
}

/** A position this near to a tabulated phase is taken to be on it, which halves the work. */
const PHASE_TOLERANCE = 1e-6;

/** Fills `output`, which begins at output frame `outputStart`, from `input`, which begins at frame `inputStart`. */
function interpolate(
  { tapCount, phaseCount, taps }: SincKernel,
  step: number,
  input: Float32Array,
  inputStart: number,
  output: Float32Array,
  outputStart: number,
): void {
  const phasesPerStep = step * phaseCount;
  const stride =
    Math.abs(phasesPerStep - Math.round(phasesPerStep)) < 1e-12 ? Math.round(phasesPerStep) : phasesPerStep;
  for (let index = 0; index < output.length; index++) {
    const position = (outputStart + index) * stride;
    const wholePhases = Math.floor(position);
    const frame = Math.floor(wholePhases / phaseCount);
    const firstTap = ((wholePhases - frame * phaseCount) * tapCount) | 0;
    const firstSample = (frame - inputStart - tapCount / 2 + 1) | 0;
    const before = dotProduct(taps, firstTap, input, firstSample, tapCount);
    const fraction = position - wholePhases;
    const after =
      fraction < PHASE_TOLERANCE ? before : dotProduct(taps, firstTap + tapCount, input, firstSample, tapCount);
    output[index] = before + fraction * (after - before);
  }
}

/** Four independent accumulators run about twice as fast as one. */
function dotProduct(a: Float64Array, aStart: number, b: Float32Array, bStart: number, count: number): number {
  let sum0 = 0;
  let sum1 = 0;
  let sum2 = 0;
  let sum3 = 0;
  for (let i = aStart, j = bStart, end = aStart + count; i < end; i += 4, j += 4) {
    sum0 += a[i] * b[j];
    sum1 += a[i + 1] * b[j + 1];
    sum2 += a[i + 2] * b[j + 2];
    sum3 += a[i + 3] * b[j + 3];
  }
  return sum0 + sum1 + sum2 + sum3;
}
