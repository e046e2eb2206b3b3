import { expect, test } from "vitest";
import { MovingRenderer } from "../../../render/moving/renderer.ts";
import { restStep } from "../../../render/moving/rest.ts";
import { rendererSettings } from "../../../render/moving/settings.ts";
import { biquadFilter, lowPassBiquad } from "../../../render/signal/biquad.ts";
import { loadPffft } from "../../../render/signal/pffft.ts";
import { monoOutput } from "../../../render/synthesis/output.ts";
import { noise } from "../../support/signals.ts";
import { octaveLevels } from "../synthesis/measures.ts";
import { largestGap } from "./measures.ts";

const RATE = 8000;
const OCTAVES = [125, 250, 500, 1000, 2000];
const POSE = { listener: [0, 0, 0], facing: [1, 0, 0], source: [1, 0, 0] };

/** The renderer's impulse response, while it is held at a share of the way from one rest to the next. */
async function responseAt(share, from, to) {
  const settings = await rendererSettings(monoOutput(RATE), POSE, { farthestMetres: 1, responseSeconds: 3 });
  const renderer = new MovingRenderer(await loadPffft(), settings);
  const [input, output] = [new Float32Array(settings.blockFrames), new Float32Array(settings.blockFrames)];
  renderer.nextRest(await restStep(undefined, [from], RATE));
  renderer.process(input, POSE, { paths: 1, rest: 1 }, [output]);
  renderer.nextRest(await restStep([from], [to], RATE));
  const heard = new Float32Array(3 * RATE);
  for (let start = 0; start < heard.length; start += input.length) {
    input[0] = Number(start === 0);
    renderer.process(input, POSE, { paths: 1, rest: share }, [output]);
    heard.set(output, start);
  }
  renderer.dispose();
  return heard.subarray(renderer.leadFrames);
}

test("a crossfade keeps each octave's level, where the two rests are alike and where they are not", async () => {
  const from = noise(2 * RATE, 1);
  // As at a place nearby: the same bass, and other treble.
  const change = noise(2 * RATE, 2).map((sample, frame) => sample - from[frame]);
  const bass = new Float32Array(change.length);
  biquadFilter(lowPassBiquad(1000, 0.5, RATE))(change, bass);
  const to = from.map((sample, frame) => sample + change[frame] - bass[frame]);
  const [first, second] = [await octaveLevels(from, OCTAVES, RATE), await octaveLevels(to, OCTAVES, RATE)];
  for (const share of [0, 0.25, 0.5, 1]) {
    const wanted = first.map(
      (db, at) => 20 * Math.log10((1 - share) * 10 ** (db / 20) + share * 10 ** (second[at] / 20)),
    );
    expect(largestGap(await octaveLevels(await responseAt(share, from, to), OCTAVES, RATE), wanted)).toBeLessThan(0.3);
  }
});
