import { seededRandom } from "../../base/random.ts";
import { fastFftSize, realFft } from "../signal/fft.ts";
import { amplitudeOfDecibels } from "../signal/signal.ts";
import type { Block, SignalStream } from "../signal/stream.ts";
import { type Layout, loudspeakersOf } from "./layout.ts";

/** Each loudspeaker's turn: a burst of noise, and then silence. */
export const TURN_SECONDS = 1.5;
const BURST_SECONDS = 1;
const FADE_SECONDS = 0.02;

/** A range that any loudspeaker can play, at a level with room for the trims. */
const LOWEST_HZ = 100;
const HIGHEST_HZ = 10_000;
const LEVEL_DBFS = -26;

/** The same burst of pink noise on each loudspeaker in turn, in the order of the channels. */
export async function rigTestStream(layout: Layout, sampleRateHz: number): Promise<SignalStream> {
  const turn = new Float32Array(Math.round(TURN_SECONDS * sampleRateHz));
  turn.set(await pinkBurst(sampleRateHz));
  const silence = new Float32Array(turn.length);
  const loudspeakers = loudspeakersOf(layout);
  return {
    sampleRateHz,
    channelCount: layout.channels.length,
    frameCount: loudspeakers.length * turn.length,
    async *blocks(): AsyncIterable<Block> {
      for (const { channel } of loudspeakers)
        yield layout.channels.map((_, other) => (other === channel ? turn : silence));
    },
  };
}

async function pinkBurst(sampleRateHz: number): Promise<Float32Array> {
  const fft = await realFft(fastFftSize(BURST_SECONDS * sampleRateHz));
  const random = seededRandom(1);
  const spectrum = new Float32Array(fft.size + 2);
  for (let bin = 0; bin < fft.size / 2; bin++) {
    const hertz = (bin * sampleRateHz) / fft.size;
    if (hertz < LOWEST_HZ || hertz > HIGHEST_HZ) continue;
    const radians = 2 * Math.PI * random();
    spectrum[2 * bin] = Math.cos(radians) / Math.sqrt(hertz);
    spectrum[2 * bin + 1] = Math.sin(radians) / Math.sqrt(hertz);
  }
  const noise = fft.inverse(spectrum, new Float32Array(Math.round(BURST_SECONDS * sampleRateHz)));
  const meanSquare = noise.reduce((total, sample) => total + sample ** 2, 0) / noise.length;
  const gain = amplitudeOfDecibels(LEVEL_DBFS) / Math.sqrt(meanSquare);
  const fadeFrames = FADE_SECONDS * sampleRateHz;
  return noise.map(
    (sample, frame) => gain * sample * Math.min(1, frame / fadeFrames, (noise.length - frame) / fadeFrames),
  );
}
