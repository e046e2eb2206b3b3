import type { Random } from "../../../base/random.ts";
import { edgeTapers } from "./edge-taper.ts";
import type { Envelope } from "./envelope.ts";
import { scaleBetweenKnots } from "./knots.ts";
import type { Subband } from "./subbands.ts";

/** The pulses of each subband: of random sign, and each with the energy of its stretch of the envelope. */
export function noisePulses(envelope: Envelope, subbands: readonly Subband[], random: Random): Float32Array[] {
  const tapers = edgeTapers(envelope, subbands);
  let amplitudes: Float32Array = new Float32Array(0);
  return subbands.map((subband, index) => {
    const previous = subbands[index - 1];
    if (subband.band !== previous?.band || subband.fft.size !== previous.fft.size) {
      amplitudes = pulseAmplitudes(envelope, subband);
    }
    const pulses = amplitudes.slice();
    for (let pulse = 0, signs = 0; pulse < pulses.length; pulse++, signs >>>= 1) {
      if (pulse % 32 === 0) signs = (random() * 2 ** 32) | 0;
      pulses[pulse] *= 1 - 2 * (signs & 1);
    }
    return scaleBetweenKnots(pulses, tapers[index]);
  });
}

function pulseAmplitudes(envelope: Envelope, { band, fft, pulseSpacingSeconds }: Subband): Float32Array {
  const amplitudes = new Float32Array(fft.size);
  // A pulse spreads to both sides, so the first keeps clear of the onset, before which all is cut away.
  const first = Math.ceil(envelope.onsetSeconds / pulseSpacingSeconds + 0.5);
  let remaining = envelope.energyAfter(band, 0);
  for (let pulse = first; pulse < amplitudes.length && remaining > 0; pulse++) {
    const after = envelope.energyAfter(band, (pulse + 0.5) * pulseSpacingSeconds);
    amplitudes[pulse] = Math.sqrt(Math.max(0, remaining - after));
    remaining = after;
  }
  return amplitudes;
}
