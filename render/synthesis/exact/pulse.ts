import { BAND_COUNT, exactCentreHz } from "../../../acoustics/bands.ts";
import { type ComplexGain, GAIN_COUNT, GAIN_FREQUENCIES_HZ, octaveWeights } from "../../../acoustics/complex-gain.ts";
import { rise } from "../../signal/fades.ts";
import { fastFftSize } from "../../signal/fft.ts";
import { airLossesPerSecond, type Listener } from "../listener.ts";

/**
 * A pulse is the sum of two parts, so that neither needs many bins. `treble` is short, and level below the crossover.
 * `bass` is what that leaves: it rings long, but has nothing above the crossover, and a flat gain has none of it.
 */
export type Part = "treble" | "bass";

const CROSSOVER = { fromHz: 500, toHz: 1500, octave: GAIN_FREQUENCIES_HZ.indexOf(1000) };

/** How long a part may ring to either side of its path's time. */
const RING_SECONDS: Record<Part, number> = { treble: 0.004, bass: 0.05 };

/** Thiran's filter of this order starts four samples before the pulse, and has died away within the next 48. */
const DELAY_ORDER = 4;
const DELAY_FRAMES = 48;

/** The most octaves that count at one frequency. */
const SPAN = 4;

/** Makes one part of pulses, as spectra of a transform that holds all those within `hopFrames` of each other. */
export class PulseShaper {
  readonly size: number;
  /** A block starts this long before its first pulse may come. */
  readonly leadFrames: number;
  readonly hopFrames: number;
  /** The latest pulse, as far up as this part reaches. */
  readonly spectrum: Float32Array;
  /** For each bin: the first octave that counts, the weights from there on, and that of the level below the crossover. */
  private readonly firstOctaves: Uint8Array;
  private readonly weights: Float64Array;
  /** How much faster than in the last band the air takes amplitude, in each bin. */
  private readonly airLosses: Float64Array;
  /** e^(−jω) in each bin. */
  private readonly unitDelays: Float64Array;

  /** `filterFrames` leaves room for a filter that the pulses will pass through. */
  constructor(part: Part, sampleRateHz: number, listener: Listener, filterFrames: number) {
    this.leadFrames = Math.ceil(RING_SECONDS[part] * sampleRateHz);
    const ringFrames = 2 * this.leadFrames + DELAY_FRAMES + filterFrames;
    this.size = fastFftSize(ringFrames + this.leadFrames / 2);
    this.hopFrames = this.size - ringFrames;
    const binHz = sampleRateHz / this.size;
    const binCount = 1 + Math.min(this.size / 2, part === "bass" ? Math.ceil(CROSSOVER.toHz / binHz) : Infinity);
    const frequenciesHz = Array.from({ length: binCount }, (_, bin) => bin * binHz);
    const [lastBandLoss] = airLossesPerSecond(listener, [exactCentreHz(BAND_COUNT - 1)]);
    this.airLosses = airLossesPerSecond(listener, frequenciesHz).map((loss) => Math.max(0, loss - lastBandLoss) / 2);
    this.spectrum = new Float32Array(2 * binCount);
    this.firstOctaves = new Uint8Array(binCount);
    this.weights = new Float64Array((SPAN + 1) * binCount);
    this.unitDelays = new Float64Array(2 * binCount);
    for (const [bin, hertz] of frequenciesHz.entries()) {
      const trebleShare = rise(hertz - CROSSOVER.fromHz, CROSSOVER.toHz - CROSSOVER.fromHz);
      const [share, levelShare] = part === "bass" ? [1 - trebleShare, trebleShare - 1] : [trebleShare, 1 - trebleShare];
      const weights = octaveWeights(hertz);
      const first = Math.min(weights.findIndex(Boolean), GAIN_COUNT - SPAN);
      this.firstOctaves[bin] = first;
      for (let step = 0; step < SPAN; step++) this.weights[(SPAN + 1) * bin + step] = share * weights[first + step];
      this.weights[(SPAN + 1) * bin + SPAN] = levelShare;
      this.unitDelays[2 * bin] = Math.cos((2 * Math.PI * bin) / this.size);
      this.unitDelays[2 * bin + 1] = -Math.sin((2 * Math.PI * bin) / this.size);
    }
  }

  /** Sets `spectrum` to a gain, with the air's loss above the last band after a flight of `seconds`. */
  shape(gain: ComplexGain, seconds: number): void {
    const { spectrum, firstOctaves, weights, airLosses } = this;
    const level = gain[2 * CROSSOVER.octave];
    for (let bin = 0, weight = 0; bin < firstOctaves.length; bin++) {
      let real = 0;
      let imaginary = 0;
      for (let at = 2 * firstOctaves[bin], end = at + 2 * SPAN; at < end; at += 2, weight++) {
        real += weights[weight] * gain[at];
        imaginary += weights[weight] * gain[at + 1];
      }
      const kept = airLosses[bin] > 0 ? Math.exp(-airLosses[bin] * seconds) : 1;
      spectrum[2 * bin] = kept * (real + weights[weight++] * level);
      spectrum[2 * bin + 1] = kept * imaginary;
    }
  }

  /**
   * Delays `spectrum` to a frame of the response, in a block that begins at `startFrame`. The fraction is Thiran's
   * all-pass filter (1971), z⁻ⁿ·A(1/z)/A(z), which unlike a sinc is flat up to Nyquist without ringing ahead.
   */
  delay(frame: number, startFrame: number): void {
    const { spectrum, unitDelays } = this;
    const a = thiranDenominator(Math.min(DELAY_ORDER, Math.round(frame)), frame - Math.round(frame));
    const stepRadians = (2 * Math.PI * (Math.round(frame) - startFrame)) / this.size;
    const stepReal = Math.cos(stepRadians);
    const stepImaginary = -Math.sin(stepRadians);
    for (let at = 0, wholeReal = 1, wholeImaginary = 0; at < spectrum.length; at += 2) {
      let aReal = a[DELAY_ORDER];
      let aImaginary = 0;
      for (let power = DELAY_ORDER - 1; power >= 0; power--) {
        const next = aReal * unitDelays[at] - aImaginary * unitDelays[at + 1] + a[power];
        aImaginary = aReal * unitDelays[at + 1] + aImaginary * unitDelays[at];
        aReal = next;
      }
      const scale = 1 / (aReal * aReal + aImaginary * aImaginary);
      const partReal = (aReal * aReal - aImaginary * aImaginary) * scale;
      const partImaginary = -2 * aReal * aImaginary * scale;
      const turnReal = wholeReal * partReal - wholeImaginary * partImaginary;
      const turnImaginary = wholeReal * partImaginary + wholeImaginary * partReal;
      const real = spectrum[at];
      spectrum[at] = real * turnReal - spectrum[at + 1] * turnImaginary;
      spectrum[at + 1] = real * turnImaginary + spectrum[at + 1] * turnReal;
      const next = wholeReal * stepReal - wholeImaginary * stepImaginary;
      wholeImaginary = wholeReal * stepImaginary + wholeImaginary * stepReal;
      wholeReal = next;
    }
  }
}

/** For a delay of `order` samples and a fraction within ±½. */
function thiranDenominator(order: number, fraction: number): Float64Array {
  const a = new Float64Array(DELAY_ORDER + 1);
  a[0] = 1;
  for (let k = 0; k < order; k++) {
    a[k + 1] = (-a[k] * (order - k) * (k + fraction)) / ((k + 1) * (k + 1 + order + fraction));
  }
  return a;
}
