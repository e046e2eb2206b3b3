import { GAIN_COUNT } from "../../acoustics/complex-gain.ts";
import { kaiserSinc } from "../signal/sinc-kernel.ts";
import type { InputHistory, LoadedResponse } from "./input-history.ts";

/** One for the real part of each of a gain's octaves, and then one for each imaginary part. */
export const LINE_COUNT = 2 * GAIN_COUNT;

/** The lines are read between samples by a windowed sinc, which is level to 0.8 of Nyquist. */
export const TAP_COUNT = 16;
const PHASE_COUNT = 2048;
const KAISER_BETA = 7;

/** Where a path is read, and with what gain on each line, at one edge of a block. */
export class Tap {
  delayFrames = 0;
  /** How much shorter than the mean of its ends the delay is in the middle of the block that ends here. */
  sagFrames = 0;
  readonly gains = new Float64Array(LINE_COUNT);
}

/**
 * The dry sound through each of `octaveFilters`, in delay lines. A path's filter is then only a weight on each line,
 * which can change with every sample, and paths that cancel still do.
 */
export class OctaveLines {
  private readonly ringFrames: number;
  /** Each has a copy of its first partition after its end, so that no reading wraps. */
  private readonly lines: Float32Array[];
  private readonly mixed: Float32Array;
  private readonly kernel = kaiserSinc(TAP_COUNT, PHASE_COUNT, 1, KAISER_BETA).taps;
  private writeAt = 0;

  constructor(
    private readonly history: InputHistory,
    private readonly filters: readonly LoadedResponse[],
    readonly longestDelayFrames: number,
  ) {
    const { partitionFrames } = history;
    this.ringFrames = partitionFrames * (Math.ceil(longestDelayFrames / partitionFrames) + 2);
    this.lines = filters.map(() => new Float32Array(this.ringFrames + partitionFrames));
    this.mixed = new Float32Array(partitionFrames);
  }

  /** Filters the history's latest input into the lines. */
  advance(): void {
    const { history, lines, writeAt, ringFrames } = this;
    for (let line = 0; line < LINE_COUNT; line++) {
      history.convolve(this.filters[line], 0, lines[line], writeAt);
      if (writeAt === 0) lines[line].copyWithin(ringFrames, 0, history.partitionFrames);
    }
    this.writeAt = (writeAt + history.partitionFrames) % ringFrames;
  }

  /** Fills `output`, which starts `offset` frames into the latest partition, moving from one tap to the other. */
  read(offset: number, from: Tap, to: Tap, output: Float32Array): void {
    const { mixed, kernel, ringFrames } = this;
    const start = this.writeAt - this.history.partitionFrames + offset - from.delayFrames;
    const span = output.length + from.delayFrames - to.delayFrames;
    const first = Math.floor(start) - (TAP_COUNT / 2 - 1);
    this.mix((first + 2 * ringFrames) % ringFrames, start - first, span, from.gains, to.gains);

    const fraction = start - Math.floor(start);
    const sag = 4 * Math.min(to.sagFrames, span / 4);
    const step = (span + sag) / output.length;
    const slowing = sag / output.length ** 2;
    for (let frame = 0; frame < output.length; frame++) {
      const place = fraction + frame * (step - frame * slowing);
      const whole = place | 0;
      const row = TAP_COUNT * (((place - whole) * PHASE_COUNT + 0.5) | 0);
      let sum = 0;
      for (let tap = 0; tap < TAP_COUNT; tap += 4) {
        const at = (whole + tap) | 0;
        const weight = (row + tap) | 0;
        sum +=
          kernel[weight] * mixed[at] +
          kernel[(weight + 1) | 0] * mixed[(at + 1) | 0] +
          (kernel[(weight + 2) | 0] * mixed[(at + 2) | 0] + kernel[(weight + 3) | 0] * mixed[(at + 3) | 0]);
      }
      output[frame] = sum;
    }
  }

  /** Sums the lines from `first` on, with gains that are `from` after `lead` frames and `to` after `span` more. */
  private mix(first: number, lead: number, span: number, from: Float64Array, to: Float64Array): void {
    const { mixed, lines } = this;
    const count = (Math.ceil(span) + TAP_COUNT + 1) | 0;
    mixed.fill(0, 0, count);
    // Two lines at a time halve the passes over the sum.
    for (let line = 0; line < LINE_COUNT; line += 2) {
      if (from[line] === 0 && to[line] === 0 && from[line + 1] === 0 && to[line + 1] === 0) continue;
      const lower = lines[line];
      const upper = lines[line + 1];
      const lowerSlope = (to[line] - from[line]) / span;
      const upperSlope = (to[line + 1] - from[line + 1]) / span;
      let lowerGain = from[line] - lead * lowerSlope;
      let upperGain = from[line + 1] - lead * upperSlope;
      for (let index = 0, at = first | 0; index < count; index++, at = (at + 1) | 0) {
        mixed[index] += lowerGain * lower[at] + upperGain * upper[at];
        lowerGain += lowerSlope;
        upperGain += upperSlope;
      }
    }
  }
}
