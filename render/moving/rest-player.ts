import { silentChannels } from "../signal/signal.ts";
import type { InputHistory, LoadedResponse } from "./input-history.ts";

/** A new rest, as `partitionSpectra` for each channel. */
export interface RestStep {
  response: Float32Array[];
  /** Added in full half way from the rest before, and not at all at either end. It may have no channels. */
  makeUp: Float32Array[];
}

/** The history runs this many partitions ahead of what is heard. */
const AGE = 1;

/** One response, which is convolved only while it is heard. */
class Layer {
  gain = 0;
  isStale = true;
  private responses: LoadedResponse[] = [];
  private readonly wet: Float32Array[];

  constructor(
    private readonly history: InputHistory,
    channelCount: number,
  ) {
    this.wet = silentChannels(channelCount, history.partitionFrames);
  }

  load(channels: readonly Float32Array[]): void {
    for (const response of this.responses) this.history.unload(response);
    this.responses = channels.map((spectra) => this.history.load(spectra));
    this.gain = 0;
    this.isStale = true;
  }

  /** Adds the block that starts `offset` frames into the partition, with a gain that moves evenly to `gain`. */
  addTo(outputs: readonly Float32Array[], offset: number, gain: number): void {
    const from = this.gain;
    this.gain = gain;
    if (from === 0 && gain === 0) return;
    for (let channel = 0; channel < this.responses.length; channel++) {
      const wet = this.wet[channel];
      const output = outputs[channel];
      if (this.isStale) this.history.convolve(this.responses[channel], AGE, wet, 0);
      const slope = (gain - from) / output.length;
      for (let frame = 0; frame < output.length; frame++) output[frame] += (from + slope * frame) * wet[offset + frame];
    }
    this.isStale = false;
  }
}

/** Crossfades from one rest to the next. */
export class RestPlayer {
  private from: Layer;
  private to: Layer;
  private readonly makeUp: Layer;

  constructor(history: InputHistory, channelCount: number) {
    [this.from, this.to, this.makeUp] = [0, 1, 2].map(() => new Layer(history, channelCount));
  }

  /** The crossfade before must be over. */
  next({ response, makeUp }: RestStep): void {
    [this.from, this.to] = [this.to, this.from];
    this.to.load(response);
    this.makeUp.load(makeUp);
  }

  addTo(outputs: readonly Float32Array[], offset: number, share: number): void {
    if (offset === 0) this.from.isStale = this.to.isStale = this.makeUp.isStale = true;
    this.from.addTo(outputs, offset, 1 - share);
    this.to.addTo(outputs, offset, share);
    this.makeUp.addTo(outputs, offset, 4 * share * (1 - share));
  }

  dispose(): void {
    for (const layer of [this.from, this.to, this.makeUp]) layer.load([]);
  }
}
