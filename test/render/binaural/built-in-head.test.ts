import { expect, test } from "vitest";
import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { loadBuiltInHead } from "../../../render/binaural/built-in-head.ts";
import { HEAD_RADIUS_METRES } from "../../../render/binaural/ear-model.ts";
import { directionAt, FRONT, UP } from "../../../render/layouts/listener-frame.ts";
import { largestDifference } from "../../support/signals.ts";
import { peakFrame } from "../synthesis/measures.ts";
import { measureHead, octave } from "./head-measures.ts";

const RADIUS_MILLISECONDS = (1000 * HEAD_RADIUS_METRES) / 343;
const head = await loadBuiltInHead(48_000);
const figures = await measureHead(head, 48_000);

test("the head is symmetric", () => {
  const [fromLeft, fromRight] = [0.6, -0.6].map((y) => head.responsesFrom([0.48, y, 0.64]));
  expect(fromLeft).toEqual(fromRight.toReversed());
});

test.each([2000, 4000, 8000])("at %i Hz, the far ear is 10 dB down at 90°, and less at 30°", (hertz) => {
  const [near, oblique, side] = [15, 30, 90].map((degrees) => figures.betweenEarsDb(degrees, octave(hertz)));
  expect(near).toBeGreaterThan(3);
  expect(oblique).toBeGreaterThan(near);
  expect(side).toBeGreaterThan(Math.max(10, oblique));
});

test.each([15, 30, 60])("at %i°, the treble's delay between the ears is the way round a sphere", (degrees) => {
  const radians = (degrees * Math.PI) / 180;
  const woodworth = RADIUS_MILLISECONDS * (radians + Math.sin(radians));
  expect(Math.abs(figures.delayMilliseconds(degrees, [2000, 16_000]) / woodworth - 1)).toBeLessThan(0.1);
});

test("sound from ahead reaches the ears as it passes the middle of the head", () => {
  expect(Math.abs(peakFrame(head.responsesFrom(FRONT)[0]) - head.latencySamples)).toBeLessThan(3);
});

test("sound from behind is duller, and a notch rises with the source and is gone overhead", () => {
  expect(figures.levelDb(FRONT, octave(4000)) - figures.levelDb([-1, 0, 0], octave(4000))).toBeGreaterThan(2);
  const levelAt = (degrees: number, hertz: number) => figures.levelDb(directionAt(0, degrees), [hertz, hertz + 200]);
  expect(levelAt(-30, 6500)).toBeLessThan(levelAt(30, 6500) - 8);
  expect(levelAt(30, 9700)).toBeLessThan(levelAt(-30, 9700));
  expect(figures.levelDb(UP, octave(8000))).toBeGreaterThan(0);
});

test.each(BAND_CENTRES_HZ)("a diffuse field at %i Hz is as loud as at a microphone, and coherent if low", (hertz) => {
  expect(Math.abs(figures.diffuseDb(octave(hertz)))).toBeLessThan(0.1);
  // To long waves, the ears on a sphere are three radii apart.
  const kd = 2 * Math.PI * hertz * 0.003 * RADIUS_MILLISECONDS;
  if (kd < 1) expect(figures.coherence(octave(hertz))).toBeCloseTo(Math.sin(kd) / kd, 1);
  if (hertz >= 500) expect(Math.abs(figures.coherence(octave(hertz)))).toBeLessThan(0.1);
});

test.each([8000, 44_100, 96_000])("it is the same head at a rate of %i Hz", async (rate) => {
  const other = await measureHead(await loadBuiltInHead(rate), rate);
  const [found, wanted] = [other, figures].map((each) =>
    [125, 500, 2000].flatMap((hertz) => [each.betweenEarsDb(60, octave(hertz)), each.diffuseDb(octave(hertz))]),
  );
  expect(largestDifference(found, wanted)).toBeLessThan(0.1);
  expect(other.delayMilliseconds(90, [100, 1000])).toBeCloseTo(3 * RADIUS_MILLISECONDS, 1);
});
