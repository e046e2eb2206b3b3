import { expect, test } from "vitest";
import { directionAt } from "../../../render/layouts/listener-frame.ts";
import { ambisonicGains } from "../../../render/panning/ambisonics.ts";
import { largestDifference } from "../../support/signals.ts";

const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));
const radians = (degrees: number) => (degrees * Math.PI) / 180;

/** The order n and the degree m of an AmbiX channel, whose number is n² + n + m. */
function harmonicOf(channel: number): { order: number; degree: number } {
  const order = Math.floor(Math.sqrt(channel));
  return { order, degree: channel - order * (order + 1) };
}

/** SN3D from the explicit sum for the associated Legendre function, without any recurrence. */
function closedForm(channel: number, azimuth: number, elevation: number) {
  const { order: n, degree } = harmonicOf(channel);
  const m = Math.abs(degree);
  let derivative = 0;
  for (let k = 0; 2 * k <= n - m; k++) {
    const coefficient = factorial(2 * n - 2 * k) / (factorial(k) * factorial(n - k) * factorial(n - 2 * k - m));
    derivative += ((-1) ** k * coefficient * Math.sin(elevation) ** (n - 2 * k - m)) / 2 ** n;
  }
  const norm = Math.sqrt(((m === 0 ? 1 : 2) * factorial(n - m)) / factorial(n + m));
  return norm * Math.cos(elevation) ** m * derivative * (degree < 0 ? Math.sin : Math.cos)(m * azimuth);
}

test.each([
  [0, 0],
  [37, 21],
  [-140, -55],
  [10, 90],
  [200, -90],
])("at %i°, %i° the gains are the closed forms, and each order's squares sum to 1", (azimuth, elevation) => {
  const gains = ambisonicGains(5, directionAt(azimuth, elevation));
  const expected = gains.map((_, channel) => closedForm(channel, radians(azimuth), radians(elevation)));
  expect(gains).toHaveLength(36);
  expect(largestDifference(gains, expected)).toBeLessThan(1e-12);
  for (let order = 0; order <= 5; order++)
    expect(Math.hypot(...gains.slice(order ** 2, (order + 1) ** 2))).toBeCloseTo(1, 12);
});

test("the channels are W, Y, Z, X", () => {
  expect(largestDifference(ambisonicGains(1, [0.48, 0.6, 0.64]), [1, 0.6, 0.64, 0.48])).toBeLessThan(1e-15);
});
