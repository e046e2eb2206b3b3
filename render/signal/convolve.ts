import { clamp } from "../../base/clamp.ts";
import { InputError } from "../../base/input-error.ts";
import { Convolver, type Route } from "./convolver.ts";
import { loadPffft } from "./pffft.ts";
import { resampleStream } from "./resample.ts";
import { framesBetween, type Signal, silentChannels } from "./signal.ts";
import { type Block, collectStream, paddedBlocks, type SignalStream, streamOf } from "./stream.ts";

/** A sound and the responses that it passes through, which are at its sample rate. */
export interface ConvolutionSource {
  dry: SignalStream;
  routes: readonly Route[];
}

/** The full-length convolution of a sound with an impulse response. See `convolveStream`. */
export async function convolve(dry: Signal, response: Signal): Promise<Signal> {
  return collectStream(convolveStream(streamOf(dry), response));
}

/**
 * A mono sound passes through every channel of the response, and every channel of a sound through a mono response.
 * Otherwise the channels are paired in order. The sound is brought to the response's rate, which keeps the gain.
 * `place` begins any message.
 */
export function convolveStream(dry: SignalStream, response: Signal, place = "convolve"): SignalStream {
  const responseCount = response.channels.length;
  if (dry.channelCount !== responseCount && dry.channelCount > 1 && responseCount > 1) {
    throw new InputError(
      `${place}: a sound of ${dry.channelCount} channels cannot be paired with a response of ${responseCount}. ` +
        "Make one of them mono, or give them the same number of channels.",
    );
  }
  const channelCount = Math.max(dry.channelCount, responseCount);
  const routes = Array.from({ length: channelCount }, (_, output) => {
    return { input: output % dry.channelCount, output, response: response.channels[output % responseCount] };
  });
  return mixConvolutions([{ dry: resampleStream(dry, response.sampleRateHz), routes }], channelCount);
}

/** The sum of several sounds, each through its own responses, until the last has died away. All share one rate. */
export function mixConvolutions(sources: readonly ConvolutionSource[], channelCount: number): SignalStream {
  const routes: Route[] = [];
  let inputCount = 0;
  let frameCount = 0;
  for (const source of sources) {
    routes.push(...source.routes.map((route) => ({ ...route, input: inputCount + route.input })));
    inputCount += source.dry.channelCount;
    frameCount = Math.max(frameCount, source.dry.frameCount + longestResponse(source.routes) - 1);
  }
  const blockFrames = chooseBlockFrames(longestResponse(routes));
  return {
    sampleRateHz: sources[0].dry.sampleRateHz,
    channelCount,
    frameCount,
    async *blocks(): AsyncIterable<Block> {
      const convolver = new Convolver(
        await loadPffft(),
        blockFrames,
        { inputCount, outputCount: channelCount },
        routes,
      );
      const readers = sources.map(({ dry }) => paddedBlocks(dry, blockFrames));
      const outputs = silentChannels(channelCount, blockFrames);
      try {
        for (let start = 0; start < frameCount; start += blockFrames) {
          const inputs: Float32Array[] = [];
          for (const reader of readers) inputs.push(...(await reader.next()).value);
          convolver.process(inputs, outputs);
          yield framesBetween(outputs, 0, frameCount - start);
        }
      } finally {
        convolver.dispose();
        for (const reader of readers) await reader.return(undefined);
      }
    },
  };
}

function longestResponse(routes: readonly Route[]): number {
  return routes.reduce((longest, { response }) => Math.max(longest, response.length), 1);
}

/** By measurement, about five partitions are fastest: more cost multiplications, and longer transforms miss the cache. */
function chooseBlockFrames(responseFrames: number): number {
  return clamp(2 ** Math.ceil(Math.log2(responseFrames / 5)), 2 ** 14, 2 ** 17);
}
