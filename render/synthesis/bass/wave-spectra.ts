import { type ComplexGain, gainAt } from "../../../acoustics/complex-gain.ts";
import { type LowBand, SUBSONIC_HZ } from "../../../acoustics/low-band.ts";
import { type Complex, complex, exponential, minus, over, plus, scaled, times } from "../../../base/complex.ts";
import { distance, dot, length, normalise, subtract, type Vector3 } from "../../../base/vector.ts";
import { realFft } from "../../signal/fft.ts";
import { sinc } from "../../signal/sinc-kernel.ts";

/** The bins of a transform, of which the first `count` are wanted. */
export interface Bins {
  size: number;
  sampleRateHz: number;
  count: number;
}

/** A pulse as it is after the high-pass of every response. */
export function pulseAt(gain: ComplexGain, timeSeconds: number, frequencyHz: number): Complex {
  const ratio = frequencyHz / SUBSONIC_HZ;
  const highPass = over(complex(-(ratio ** 2)), complex(1 - ratio ** 2, Math.SQRT2 * ratio));
  const delay = exponential(complex(0, -2 * Math.PI * frequencyHz * timeSeconds));
  return times(times(complex(...gainAt(gain, frequencyHz)), highPass), delay);
}

/**
 * The low band without its direct sound, as first-order ambisonics in the room frame: W, X, Y and Z for each bin.
 * `toSource` runs from the receiver, and W is taken at `offset` from it.
 */
export async function reverberantSpectra(
  lowBand: LowBand,
  toSource: Vector3,
  offset: Vector3,
  bins: Bins,
): Promise<Complex[][]> {
  const { speedMetresPerSecond: speed, direct } = lowBand;
  const microphone = lowBand.microphones.find((each) => distance(each.offset, offset) < 1e-6);
  const signals = [microphone?.pressure ?? lowBand.pressure, ...lowBand.gradient];
  const fft = await realFft(bins.size);
  const spectra = resampled(signals, lowBand, bins).map((samples) => fft.forward(samples));
  const directAt = (metres: number, hertz: number): Complex =>
    scaled(pulseAt(direct, metres / speed, hertz), 1 / metres);
  const [metres, direction] = [length(toSource), normalise(toSource)];

  return Array.from({ length: bins.count }, (_, bin) => {
    if (bin === 0) return [0, 0, 0, 0].map((zero) => complex(zero));
    const hertz = (bin * bins.sampleRateHz) / bins.size;
    const wavenumber = (2 * Math.PI * hertz) / speed;
    const [pressure, ...gradient] = spectra.map((spectrum) => complex(spectrum[2 * bin], spectrum[2 * bin + 1]));
    // By Euler's equation the velocity is the gradient over jk. A spherical wave's has a near field, 1 + 1/jkr.
    const directPressure = directAt(metres, hertz);
    const directVelocity = times(directPressure, complex(1, -1 / (wavenumber * metres)));
    const velocity = direction.map((cosine, axis) =>
      minus(over(gradient[axis] ?? complex(0), complex(0, wavenumber)), scaled(directVelocity, cosine)),
    );
    const reverberant = microphone
      ? minus(pressure, directAt(length(subtract(toSource, offset)), hertz))
      : extrapolated(minus(pressure, directPressure), velocity, offset, wavenumber);
    return [reverberant, ...velocity];
  });
}

/**
 * The pressure at a place that was not solved for: j₀(kd)·W + 3j·j₁(kd)·(the velocity that way), scaled to keep a
 * diffuse field's level. It is true while kd is under about 1.
 */
function extrapolated(pressure: Complex, velocity: readonly Complex[], offset: Vector3, wavenumber: number): Complex {
  const kd = wavenumber * length(offset);
  if (kd < 1e-6) return pressure;
  const [j0, j1] = [Math.sin(kd) / kd, Math.sin(kd) / kd ** 2 - Math.cos(kd) / kd];
  const along = (part: "re" | "im"): number =>
    dot(normalise(offset), [velocity[0][part], velocity[1][part], velocity[2][part]]);
  const moved = plus(scaled(pressure, j0), times(complex(0, 3 * j1), complex(along("re"), along("im"))));
  return scaled(moved, 1 / Math.hypot(j0, Math.sqrt(3) * j1));
}

/** A low band is sampled over four times a period, so a short kernel reads between its samples to −75 dB. */
const HALF_TAPS = 7;

/** With the same spectrum, and time zero first. What came before the emission goes round to the end. */
function resampled(signals: readonly Float32Array[], lowBand: LowBand, { size, sampleRateHz }: Bins): Float32Array[] {
  const step = lowBand.sampleRateHz / sampleRateHz;
  const sourceLength = signals[0].length;
  const results = signals.map(() => new Float32Array(size));
  const firstFrame = Math.ceil(lowBand.startSeconds * sampleRateHz);
  for (let frame = firstFrame; frame < firstFrame + Math.min(size, sourceLength / step); frame++) {
    const place = (frame / sampleRateHz - lowBand.startSeconds) * lowBand.sampleRateHz;
    const last = Math.min(sourceLength - 1, Math.floor(place + HALF_TAPS));
    for (let tap = Math.max(0, Math.ceil(place - HALF_TAPS)); tap <= last; tap++) {
      const cosine = Math.cos((Math.PI * (tap - place)) / HALF_TAPS);
      const blackman = 0.34 + 0.5 * cosine + 0.16 * cosine ** 2;
      const weight = step * sinc(tap - place) * blackman;
      for (let index = 0; index < signals.length; index++)
        results[index][(frame + size) % size] += weight * signals[index][tap];
    }
  }
  return results;
}
