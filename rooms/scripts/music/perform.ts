import { type Random, seededRandom } from "../../../base/random.ts";
import { biquadFilter, highPassBiquad } from "../../../render/signal/biquad.ts";
import { amplitudeOfDecibels, type Signal } from "../../../render/signal/signal.ts";
import { type Note, readPart, SAMPLE_RATE_HZ } from "./notes.ts";
import { PARTS } from "./score.ts";
import { glockenspiel, harp, pluckedCello } from "./struck.ts";
import { bowedCello, flute } from "./sustained.ts";

const LENGTH_SECONDS = 20;
const LEAD_IN_SECONDS = 0.05;
/** Players are never exactly together. */
const TIMING_SPREAD_SECONDS = 0.008;
const LOWEST_RADIATED_HZ = 55;

const PLAYERS: { part: string; play(note: Note, random: Random): Float32Array; gainDb: number }[] = [
  { part: PARTS.flute, play: flute, gainDb: 0 },
  { part: PARTS.harp, play: harp, gainDb: -1 },
  { part: PARTS.bowedCello, play: bowedCello, gainDb: -5 },
  { part: PARTS.pluckedCello, play: pluckedCello, gainDb: 3 },
  { part: PARTS.glockenspiel, play: glockenspiel, gainDb: -11 },
];

/** The piece as a microphone in an anechoic room would hear it. */
export function performPiece(): Signal {
  const mix = new Float32Array(LENGTH_SECONDS * SAMPLE_RATE_HZ);
  for (const [seed, { part, play, gainDb }] of PLAYERS.entries()) {
    const random = seededRandom(seed);
    const gain = amplitudeOfDecibels(gainDb);
    for (const note of readPart(part)) {
      const start = Math.round(
        (LEAD_IN_SECONDS + note.startSeconds + TIMING_SPREAD_SECONDS * random()) * SAMPLE_RATE_HZ,
      );
      const samples = play(note, random);
      for (let index = 0; index < samples.length; index++) mix[start + index] += gain * samples[index];
    }
  }
  removeThumps(mix);
  return { sampleRateHz: SAMPLE_RATE_HZ, channels: [mix] };
}

/** A sine that starts at once pushes the air one way, which no instrument can do. */
function removeThumps(samples: Float32Array): void {
  biquadFilter(highPassBiquad(LOWEST_RADIATED_HZ, Math.SQRT1_2, SAMPLE_RATE_HZ))(samples, samples);
}
