import { expect, test } from "vitest";
import { rigidSphere } from "../../../render/binaural/sphere.ts";

function pressureAt(ka: number, cosine: number) {
  const spectrum = new Float32Array(4);
  rigidSphere(ka, 2)(cosine, spectrum);
  return { gain: Math.hypot(spectrum[2], spectrum[3]), radians: Math.atan2(spectrum[3], spectrum[2]) };
}

test.each([1, 0.3, -1])("a long wave passes at full level, 1.5·a·cos θ ahead of the centre (cos θ = %f)", (cosine) => {
  const { gain, radians } = pressureAt(0.01, cosine);
  expect(gain).toBeCloseTo(1, 3);
  expect(radians / 0.01).toBeCloseTo(1.5 * cosine, 2);
});

test.each([1, 0.7])("a short wave doubles on the lit side, as at a wall (cos θ = %f)", (cosine) => {
  const { gain, radians } = pressureAt(300, cosine);
  expect(gain).toBeCloseTo(2, 2);
  expect(Math.sin((radians - 300 * cosine) / 2)).toBeCloseTo(0, 1);
});

test("the centre of the shadow is bright", () => {
  expect(pressureAt(10, -1).gain).toBeGreaterThan(3 * pressureAt(10, Math.cos(Math.PI - 0.23)).gain);
});
