/** A Kaiser-windowed sinc, tabulated for reading a signal between its samples. */
export interface SincKernel {
  /** Input samples that make one output sample: a multiple of 8, half of them on each side. */
  tapCount: number;
  /** Steps into which the table divides one input sample. */
  phaseCount: number;
  /** `phaseCount + 1` rows of taps. Row p reads at p / phaseCount samples past tap `tapCount / 2 − 1`. */
  taps: Float64Array;
}

const STOP_BAND_DB = 110;
/** The share of the lower Nyquist frequency that passes unchanged. The stop band begins at that frequency itself. */
const PASS_BAND = 0.9;
/** Straight lines between this many phases are true to (π / 1024)² / 8, about −118 dB. */
const MAX_PHASES = 1024;

let latest: { step: number; kernel: SincKernel } | undefined;

/** The kernel for reading `step` input samples an output sample. The latest is kept, as it is often wanted again. */
export function sincKernel(step: number): SincKernel {
  if (latest?.step !== step) latest = { step, kernel: designKernel(step) };
  return latest.kernel;
}

/** The window's shape and length are Kaiser's formulas (Oppenheim and Schafer, Discrete-Time Signal Processing). */
function designKernel(step: number): SincKernel {
  const bandwidth = Math.min(1, 1 / step);
  const cutoff = (bandwidth * (1 + PASS_BAND)) / 2;
  const transitionRadians = Math.PI * bandwidth * (1 - PASS_BAND);
  const beta = 0.1102 * (STOP_BAND_DB - 8.7);
  const tapCount = 8 * Math.ceil((STOP_BAND_DB - 8) / (2.285 * transitionRadians) / 8);
  const phaseCount = exactPhaseCount(step) ?? Math.ceil(MAX_PHASES * bandwidth);
  return kaiserSinc(tapCount, phaseCount, cutoff, beta);
}

/** `cutoff` is a share of Nyquist. */
export function kaiserSinc(tapCount: number, phaseCount: number, cutoff: number, beta: number): SincKernel {
  const taps = new Float64Array((phaseCount + 1) * tapCount);
  const scale = cutoff / besselI0(beta);
  for (let phase = 0; phase <= phaseCount; phase++) {
    for (let tap = 0; tap < tapCount; tap++) {
      const offset = tap - (tapCount / 2 - 1) - phase / phaseCount;
      const window = besselI0(beta * Math.sqrt(1 - ((2 * offset) / tapCount) ** 2));
      taps[phase * tapCount + tap] = scale * sinc(cutoff * offset) * window;
    }
  }
  return { tapCount, phaseCount, taps };
}

/** Where the step is a simple fraction, as between the usual rates, a few phases are all that are ever read. */
function exactPhaseCount(step: number): number | undefined {
  for (let count = 1; count <= MAX_PHASES / Math.max(1, step); count++) {
    if (Math.abs(step * count - Math.round(step * count)) < 1e-12) return count;
  }
  return undefined;
}

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** I₀(x) = Σ ((x/2)ᵏ / k!)² */
function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}
