import { expect, test } from "vitest";
import { loadBuiltInHead } from "../../../render/binaural/built-in-head.ts";
import { directionAt } from "../../../render/layouts/listener-frame.ts";
import type { Path } from "../../../render/panning/path-file.ts";
import { peakOf } from "../../../render/signal/signal.ts";
import { collectStream, streamOf } from "../../../render/signal/stream.ts";
import { builtInOutput } from "../../../render/synthesis/built-in-output.ts";
import type { Output } from "../../../render/synthesis/output.ts";
import { panStream } from "../../../render/synthesis/pan-stream.ts";
import { directConvolution, largestDifference, noise, tone } from "../../support/signals.ts";

const RATE = 48_000;

async function pan(dry: Float32Array, layout: string, path: Path) {
  const output = (await builtInOutput(layout, RATE)) as Output;
  const panned = await panStream(streamOf({ sampleRateHz: RATE, channels: [dry] }), output, path);
  return (await collectStream(panned)).channels;
}

test("a still sound on headphones is convolved with its direction's filters", async () => {
  const dry = noise(17_001, 1);
  const direction = directionAt(50, 10);
  const channels = await pan(dry, "binaural", () => direction);
  for (const [ear, taps] of (await loadBuiltInHead(RATE)).responsesFrom(direction).entries()) {
    expect(largestDifference(channels[ear], directConvolution(dry, taps))).toBeLessThan(1e-5);
  }
});

test("a moving sound has the gains of where it is", async () => {
  const [w, y, , x] = await pan(new Float32Array(RATE).fill(1), "ambisonic1", (seconds) =>
    directionAt(360 * seconds, 0),
  );
  const turn = (wave: (radians: number) => number) => w.map((_, frame) => wave((2 * Math.PI * frame) / RATE));
  expect(largestDifference(x, turn(Math.cos))).toBeLessThan(1e-3);
  expect(largestDifference(y, turn(Math.sin))).toBeLessThan(1e-3);
});

test.each(["ortho5", "binaural"])("on %s, even a jump does not click", async (layout) => {
  const channels = await pan(tone(200, RATE, RATE / 2), layout, (seconds) => [0, seconds < 0.3412 ? 1 : -1, 0]);
  // A steady tone's second difference is (2πf/rate)² = 7e-4 of it, and a step's is the whole step.
  const bends = channels.map((x) =>
    x.subarray(1000, RATE / 2 - 2).map((_, n) => x[n + 999] - 2 * x[n + 1000] + x[n + 1001]),
  );
  expect(peakOf(bends)).toBeLessThan(0.004);
  expect(peakOf(channels)).toBeGreaterThan(0.9);
});
