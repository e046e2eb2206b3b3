import type { Vector3 } from "../../base/vector.ts";
import { fastFftSize } from "../signal/fft.ts";
import { type Address, allocateFloats, BACKWARD, FORWARD, type Pffft, REAL_TRANSFORM } from "../signal/pffft.ts";
import { silentChannels } from "../signal/signal.ts";
import { type HeadGrid, writeEarResponse } from "./head-grid.ts";

/** Takes the voices to the channels. Over a block, each is crossfaded from its last direction to its new one. */
export interface Spatialiser {
  /** `position` is in the listener frame. A voice that is new has no last direction. */
  add(voice: number, isNew: boolean, position: Float64Array, samples: Float32Array): void;
  /** Writes the block's sum. */
  finish(outputs: readonly Float32Array[]): void;
  dispose(): void;
}

/** For loudspeakers and ambisonics. */
export class ThroughGains implements Spatialiser {
  private readonly lastGains: (readonly number[])[] = [];
  private readonly sums: Float32Array[];

  constructor(
    private readonly gainsAt: (position: Vector3) => number[],
    channelCount: number,
    blockFrames: number,
  ) {
    this.sums = silentChannels(channelCount, blockFrames);
  }

  add(voice: number, isNew: boolean, position: Float64Array, samples: Float32Array): void {
    const to = this.gainsAt([position[0], position[1], position[2]]);
    const from = isNew ? to : this.lastGains[voice];
    this.lastGains[voice] = to;
    for (let channel = 0; channel < to.length; channel++) {
      const gain = from[channel];
      const slope = (to[channel] - gain) / samples.length;
      if (gain === 0 && slope === 0) continue;
      const sum = this.sums[channel];
      for (let frame = 0; frame < samples.length; frame++) sum[frame] += (gain + slope * frame) * samples[frame];
    }
  }

  finish(outputs: readonly Float32Array[]): void {
    for (let channel = 0; channel < outputs.length; channel++) {
      outputs[channel].set(this.sums[channel]);
      this.sums[channel].fill(0);
    }
  }

  dispose(): void {}
}

const FLOAT_BYTES = Float32Array.BYTES_PER_ELEMENT;

/** The spectra in PFFFT's memory: a sum for each ear, two for working, and then each voice's pair of ears. */
const [INPUT, WORK, FIRST_FILTER] = [2, 3, 4];

/** For headphones, by overlap-add. The voices are summed as spectra. */
export class ThroughHead implements Spatialiser {
  private readonly size: number;
  private readonly memory: Address;
  private readonly setup: Address;
  private readonly lastPositions: Float64Array[];
  private readonly tails: Float32Array[];

  constructor(
    private readonly pffft: Pffft,
    private readonly head: HeadGrid,
    voiceCount: number,
    private readonly blockFrames: number,
  ) {
    this.size = fastFftSize(blockFrames + head.tapCount);
    this.memory = allocateFloats(pffft, (FIRST_FILTER + 2 * voiceCount) * this.size);
    this.setup = pffft._pffft_new_setup(this.size, REAL_TRANSFORM);
    this.lastPositions = Array.from({ length: voiceCount }, () => new Float64Array(3));
    this.tails = silentChannels(2, this.size);
    this.clear(0);
    this.clear(1);
  }

  add(voice: number, isNew: boolean, position: Float64Array, samples: Float32Array): void {
    const last = this.lastPositions[voice];
    const hasMoved = last[0] !== position[0] || last[1] !== position[1] || last[2] !== position[2];
    const isCrossfaded = hasMoved && !isNew;
    if (isCrossfaded) this.filter(voice, samples, 1, -1);
    if (hasMoved || isNew) this.aim(voice, position);
    if (isCrossfaded) this.filter(voice, samples, 0, 1);
    else this.filter(voice, samples, 1, 0);
  }

  finish(outputs: readonly Float32Array[]): void {
    const { size, blockFrames } = this;
    for (let ear = 0; ear < 2; ear++) {
      this.transform(ear, BACKWARD);
      const heap = this.pffft.HEAPF32;
      const start = this.address(ear) / FLOAT_BYTES;
      const tail = this.tails[ear];
      for (let frame = 0; frame < size; frame++) tail[frame] += heap[start + frame];
      for (let frame = 0; frame < blockFrames; frame++) outputs[ear][frame] = tail[frame];
      tail.copyWithin(0, blockFrames).fill(0, size - blockFrames);
      this.clear(ear);
    }
  }

  dispose(): void {
    this.pffft._pffft_destroy_setup(this.setup);
    this.pffft._pffft_aligned_free(this.memory);
  }

  private aim(voice: number, position: Float64Array): void {
    this.lastPositions[voice].set(position);
    for (let ear = 0; ear < 2; ear++) {
      const filter = FIRST_FILTER + 2 * voice + ear;
      writeEarResponse(this.head, position, ear, this.pffft.HEAPF32, this.clear(filter));
      this.transform(filter, FORWARD);
    }
  }

  /** Adds the samples to the sums, through the voice's ears, with a gain that changes by `change` over the block. */
  private filter(voice: number, samples: Float32Array, gain: number, change: number): void {
    const { pffft, setup, size } = this;
    const heap = pffft.HEAPF32;
    const start = this.clear(INPUT);
    const slope = change / samples.length;
    for (let frame = 0; frame < samples.length; frame++) {
      heap[start + frame] = ((gain + slope * frame) * samples[frame]) / size;
    }
    this.transform(INPUT, FORWARD);
    for (let ear = 0; ear < 2; ear++) {
      const filter = this.address(FIRST_FILTER + 2 * voice + ear);
      pffft._pffft_zconvolve_accumulate(setup, this.address(INPUT), filter, this.address(ear), 1);
    }
  }

  private transform(spectrum: number, direction: number): void {
    const address = this.address(spectrum);
    this.pffft._pffft_transform(this.setup, address, address, this.address(WORK), direction);
  }

  /** Gives the spectrum's index in the heap. */
  private clear(spectrum: number): number {
    const start = this.address(spectrum) / FLOAT_BYTES;
    this.pffft.HEAPF32.fill(0, start, start + this.size);
    return start;
  }

  private address(spectrum: number): Address {
    return this.memory + spectrum * this.size * FLOAT_BYTES;
  }
}
