import type { Head } from "../binaural/head.ts";
import { addProduct } from "../binaural/spectra.ts";
import { directionOf } from "../layouts/listener-frame.ts";
import type { Path } from "../panning/path-file.ts";
import { applyTrims } from "../panning/trims.ts";
import { fastFftSize, realFft } from "../signal/fft.ts";
import { silentChannels } from "../signal/signal.ts";
import { addScaled, processStream, type SignalStream } from "../signal/stream.ts";
import type { Output } from "./output.ts";

/** The path is followed in steps of about this long, and each is crossfaded into the next. Even a jump cannot click. */
const STEP_SECONDS = 0.01;

/** A mono sound, placed or moving. Distance changes it only as far as the panner says: there is no delay for it. */
export async function panStream(mono: SignalStream, output: Output, path: Path): Promise<SignalStream> {
  if (output.kind === "binaural") return throughHead(mono, output.head, path);
  if (output.kind === "ambisonic") return throughGains(mono, (seconds) => output.gains(path(seconds)));
  return applyTrims(
    throughGains(mono, (seconds) => output.panner.gains(path(seconds))),
    output.trims,
  );
}

/** A power of two, so that every block of a stream holds whole steps. */
function stepFramesAt(sampleRateHz: number): number {
  return 2 ** Math.round(Math.log2(STEP_SECONDS * sampleRateHz));
}

function throughGains(mono: SignalStream, gainsAt: (seconds: number) => number[]): SignalStream {
  const stepFrames = stepFramesAt(mono.sampleRateHz);
  return processStream(mono, { channelCount: gainsAt(0).length }, () => {
    let from = gainsAt(0);
    return ([input], output, startFrame) => {
      for (let start = 0; start < input.length; start += stepFrames) {
        const to = gainsAt((startFrame + start + stepFrames) / mono.sampleRateHz);
        const step = input.subarray(start, start + stepFrames);
        for (const [channel, samples] of output.entries()) {
          ramp(step, from[channel], (to[channel] - from[channel]) / stepFrames, samples.subarray(start));
        }
        from = to;
      }
    };
  });
}

/** Each step fades out through the filters of its start and in through those of its end, by overlap-add. */
async function throughHead(mono: SignalStream, head: Head, path: Path): Promise<SignalStream> {
  const stepFrames = stepFramesAt(mono.sampleRateHz);
  const fft = await realFft(fastFftSize(stepFrames + head.tapCount));
  const filtersAt = (frame: number): Float32Array[] =>
    head.responsesFrom(directionOf(path(frame / mono.sampleRateHz))).map((taps) => fft.forward(taps));

  return processStream(mono, { channelCount: 2, frameCount: mono.frameCount + head.tapCount - 1 }, () => {
    const [leaving, entering, sum, faded] = silentChannels(4, fft.size + 2);
    const [wet, ...tails] = silentChannels(3, fft.size);
    let from = filtersAt(0);
    return ([input], output, startFrame) => {
      for (let start = 0; start < input.length; start += stepFrames) {
        const to = filtersAt(startFrame + start + stepFrames);
        const step = input.subarray(start, start + stepFrames);
        fft.forward(ramp(step, 1, -1 / stepFrames, faded), leaving);
        fft.forward(ramp(step, 0, 1 / stepFrames, faded), entering);
        for (const [ear, tail] of tails.entries()) {
          addProduct(sum.fill(0), leaving, from[ear]);
          addProduct(sum, entering, to[ear]);
          fft.inverse(sum, wet);
          addScaled(tail, wet, 1);
          output[ear].set(tail.subarray(0, step.length), start);
          tail.copyWithin(0, stepFrames).fill(0, -stepFrames);
        }
        from = to;
      }
    };
  });
}

/** Writes the input, times a gain that changes by `slope` a frame, to the start of `output`, and gives that part. */
function ramp(input: Float32Array, gain: number, slope: number, output: Float32Array): Float32Array {
  for (let frame = 0; frame < input.length; frame++) output[frame] = (gain + slope * frame) * input[frame];
  return output.subarray(0, input.length);
}
