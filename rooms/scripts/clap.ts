import { seededRandom } from "../../base/random.ts";
import { bilinearPoles, biquadFilter } from "../../render/signal/biquad.ts";
import type { Signal } from "../../render/signal/signal.ts";
import { addScaled } from "../../render/signal/stream.ts";

const SAMPLE_RATE_HZ = 48_000;
const LENGTH_SECONDS = 1;
const LEAD_IN_SECONDS = 0.05;
const ATTACK_SECONDS = 0.0003;

/** Each is a burst of noise through a resonance: the thud of the palms, the air cupped between them, the skin's slap. */
const PARTS = [
  { centreHz: 300, q: 1, decaySeconds: 0.005, gain: 0.7 },
  { centreHz: 1100, q: 2.5, decaySeconds: 0.004, gain: 2 },
  { centreHz: 2800, q: 0.8, decaySeconds: 0.0025, gain: 0.7 },
];

/** One clap, which dies within 40 ms, so that all that follows is the room. */
export function clapHands(): Signal {
  const samples = new Float32Array(LENGTH_SECONDS * SAMPLE_RATE_HZ);
  const clap = samples.subarray(LEAD_IN_SECONDS * SAMPLE_RATE_HZ);
  for (const [seed, { centreHz, q, decaySeconds, gain }] of PARTS.entries()) {
    const random = seededRandom(seed);
    const burst = clap.map((_, index) => {
      const seconds = index / SAMPLE_RATE_HZ;
      return (2 * random() - 1) * Math.min(1, seconds / ATTACK_SECONDS) * Math.exp(-seconds / decaySeconds);
    });
    const { k, a0, a1, a2 } = bilinearPoles(centreHz, q, SAMPLE_RATE_HZ);
    const b0 = k / q / a0;
    biquadFilter({ b0, b1: 0, b2: -b0, a1, a2 })(burst, burst);
    addScaled(clap, burst, gain);
  }
  return { sampleRateHz: SAMPLE_RATE_HZ, channels: [samples] };
}
