import { expect, test } from "vitest";
import { mapBands } from "../../../../acoustics/bands.ts";
import { gainOfEnergy } from "../../../../acoustics/complex-gain.ts";
import { rendererSettings } from "../../../../render/moving/settings.ts";
import { loadPffft } from "../../../../render/signal/pffft.ts";
import { peakOf } from "../../../../render/signal/signal.ts";
import { ambisonicOutput } from "../../../../render/synthesis/output.ts";
import { LiveMix } from "../../../../viewer/view/walk/sound/live-mix.ts";
import { toneAt } from "../../../render/moving/measures.ts";
import { tone } from "../../../support/signals.ts";

const RATE = 8000;
const [SOURCE, PLACE] = [[0, 0, 0], { position: [4, 0, 0], facing: [1, 0, 0] }];
const DIRECT = {
  id: "direct",
  isDirect: true,
  lengthMetres: 4,
  gain: gainOfEnergy(mapBands(() => 1 / 16)),
  sourceImage: SOURCE,
  listenerImage: PLACE.position,
};

/** A second of a tone, while the page reports 50 times a second that the listener leaves at `speed`. */
async function hear(speed, gain) {
  const output = { ...ambisonicOutput(0, RATE), channelNames: ["left", "right"], gains: () => [1, 1] };
  const settings = await rendererSettings(output, PLACE, { farthestMetres: 20, responseSeconds: 1 });
  const sources = [{ position: SOURCE, dry: tone(1000, RATE, RATE) }];
  const mix = new LiveMix(await loadPffft(), { settings, sampleRateHz: RATE, place: PLACE, sources });
  mix.receive({ kind: "gain", gain });
  mix.receive({ kind: "paths", source: 0, paths: [DIRECT] });
  const heard = new Float32Array(RATE);
  for (let start = 0; start < RATE; start += settings.blockFrames) {
    const motion = { ...PLACE, position: [4 + (speed * start) / RATE, 0, 0], velocity: [speed, 0, 0] };
    if (start % 160 === 0) mix.receive({ kind: "move", motion });
    mix.process();
    heard.set(mix.outputs[0], start);
  }
  mix.dispose();
  return heard;
}

test("between reports, and with no new paths, the sound follows the listener", async () => {
  const { amplitude, hertz } = toneAt(await hear(2, 1), RATE, 0.5);
  expect(amplitude).toBeCloseTo(1 / 5, 2);
  expect(hertz).toBeCloseTo(1000 * (1 - 2 / 343.2), 0);
});

test("a sound that would clip is held under full scale", async () => {
  const peak = peakOf([await hear(0, 100)]);
  expect(peak).toBeLessThan(1);
  expect(peak).toBeGreaterThan(0.9);
});
