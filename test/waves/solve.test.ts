import { expect, test } from "vitest";
import { mapBands } from "../../acoustics/bands.ts";
import { responseFrequenciesHz, responseLevelsDb } from "../../acoustics/bass/response.ts";
import { NAMED_PATTERNS } from "../../acoustics/directivity.ts";
import { surfaceAdmittance } from "../../acoustics/impedance/admittance.ts";
import { analyseResponse } from "../../acoustics/recorded/analyse-response.ts";
import { seededRandom } from "../../base/random.ts";
import { mean, sum } from "../../base/statistics.ts";
import { measureGrid } from "../../waves/grid/grid.ts";
import { solveWaves } from "../../waves/solve.ts";
import { box, farAway, material, moved } from "../tracing/shapes.ts";
import { planOf, SPEED } from "./setups.ts";

const SIZE = [4, 3.1, 2.3];
const [SOURCE, SEAT] = [
  [0.6, 0.7, 0.5],
  [3.3, 2.2, 1.7],
];
const ADMITTANCE = 0.02;
const HARD = { ...material(0.14, 0), impedance: { admittance: mapBands(() => ADMITTANCE) } };

/** Morse's modes of a box whose walls have a small admittance. */
const MODES = Array.from({ length: 14 ** 3 }, (_, index) => {
  const orders = [index % 14, Math.floor(index / 14) % 14, Math.floor(index / 196)];
  const wavenumbers = orders.map((order, axis) => (Math.PI * order) / SIZE[axis]);
  const weights = orders.map((order, axis) => (order ? 2 : 1) / SIZE[axis]);
  return {
    radiansPerSecond: SPEED * Math.hypot(...wavenumbers),
    perSecond: SPEED * ADMITTANCE * sum(weights),
    strength: 4 * Math.PI * SPEED ** 2 * weights[0] * weights[1] * weights[2],
    shapeAt: (point) => wavenumbers.reduce((shape, wavenumber, axis) => shape * Math.cos(wavenumber * point[axis]), 1),
  };
});

/** A source has a monopole, and a dipole along x, which radiates ∂/∂x over jk. */
function modalSumDb(hertz, monopole, dipole) {
  const omega = 2 * Math.PI * hertz;
  let [real, imaginary] = [0, 0];
  for (const { radiansPerSecond, perSecond, strength, shapeAt } of MODES) {
    const slope = dipole && (shapeAt([SOURCE[0] + 1e-6, SOURCE[1], SOURCE[2]]) - shapeAt(SOURCE)) / 1e-6;
    const [a, b] = [monopole * shapeAt(SOURCE), (-dipole * slope * SPEED) / omega];
    const [c, d] = [radiansPerSecond ** 2 - omega ** 2, 2 * perSecond * omega];
    const gain = (strength * shapeAt(SEAT)) / (c * c + d * d);
    real += gain * (a * c + b * d);
    imaginary += gain * (b * c - a * d);
  }
  return 20 * Math.log10(Math.hypot(real, imaginary));
}

function meanErrorDb(lowBand, monopole, dipole) {
  const found = responseLevelsDb(lowBand);
  const errors = responseFrequenciesHz(lowBand.upToHz).flatMap((hertz, step) =>
    hertz > 30 && hertz < 100 && step % 3 === 0 ? Math.abs(found[step] - modalSumDb(hertz, monopole, dipole)) : [],
  );
  return mean(errors);
}

const listeningAt = (position, more = {}) => ({
  receivers: [{ position, seesSource: true, offsets: [] }],
  findsStandingWaves: true,
  ...more,
});

test("a turned box has the spectrum, modes and decay times of the modal sum", async () => {
  const { plan, job } = planOf(moved(box(...SIZE), farAway), HARD, farAway(SOURCE), { upToHz: 250 });
  const { volumeCubicMetres, surfaceAreasSquareMetres } = measureGrid(plan.grid);
  expect(volumeCubicMetres / (4 * 3.1 * 2.3)).toBeCloseTo(1, 1);
  expect(sum(surfaceAreasSquareMetres) / (2 * (4 * 3.1 + 4 * 2.3 + 3.1 * 2.3))).toBeCloseTo(1, 1);

  const { lowBands, standingWaves } = await solveWaves(plan, job, listeningAt(farAway(SEAT)));
  expect(meanErrorDb(lowBands[0], 1, 0)).toBeLessThan(0.7);
  for (const [index, expected] of [MODES[1], MODES[14], MODES[15], MODES[196]].entries()) {
    const { frequencyHz, decaySeconds } = standingWaves.modes[index];
    expect(Math.abs((2 * Math.PI * frequencyHz) / expected.radiansPerSecond - 1)).toBeLessThan(0.005);
    expect(Math.abs((decaySeconds * expected.perSecond) / (3 * Math.LN10) - 1)).toBeLessThan(0.03);
  }
});

test("a cardioid drives the modes as a monopole and a dipole do", async () => {
  const directivity = { pattern: NAMED_PATTERNS.cardioid, aim: [1, 0, 0] };
  const { plan, job } = planOf(box(...SIZE), HARD, SOURCE, {}, { directivity });
  const { lowBands } = await solveWaves(plan, job, listeningAt(SEAT));
  expect(meanErrorDb(lowBands[0], 0.5, 0.5)).toBeLessThan(0.7);
  expect(meanErrorDb(lowBands[0], 0.5, -0.5)).toBeGreaterThan(1);
});

test("a layered wall lowers and damps the first mode as its complex admittance says", async () => {
  const impedance = {
    layers: [{ kind: "porous", thicknessMetres: 0.25, flowResistivity: 10_000 }],
    isLocallyReacting: true,
  };
  const { plan, job } = planOf(box(...SIZE), material(0, 0), SOURCE, {}, { maxSeconds: 1.5 });
  job.materials[plan.grid.room.surfaceNames.indexOf("wall1")] = { ...material(0.3, 0), impedance };
  const [mode] = (await solveWaves(plan, job, listeningAt(SEAT))).standingWaves.modes;
  // tan kL = jy, which for a small y is kL = π + jy.
  const { re, im } = surfaceAdmittance(impedance, mode.frequencyHz);
  const stretch = SIZE[0] + (im * SPEED) / (2 * Math.PI * mode.frequencyHz);
  expect(mode.frequencyHz / (SPEED / (2 * stretch))).toBeCloseTo(1, 2);
  expect(Math.abs((mode.decaySeconds * SPEED * re) / stretch / (3 * Math.LN10) - 1)).toBeLessThan(0.15);
});

test("the decay is brought to the one that is asked for, and the floor shows the first mode's node", async () => {
  const { plan, job } = planOf(box(...SIZE), HARD, SOURCE);
  const random = seededRandom(1);
  const receivers = Array.from({ length: 12 }, () => listeningAt(SIZE.map((side) => side * random())).receivers[0]);
  const { lowBands, standingWaves } = await solveWaves(plan, job, {
    receivers,
    decaySeconds: [0.5, 0.55],
    findsStandingWaves: true,
  });
  const analyses = lowBands.map(({ pressure, sampleRateHz }) =>
    analyseResponse([pressure], sampleRateHz, { compensatesNoise: false }),
  );
  const T30 = [0, 1].map((band) => mean(analyses.map(({ values }) => values.T30[band])));
  expect(Math.abs(T30[0] / 0.5 - 1)).toBeLessThan(0.1);
  expect(Math.abs(T30[1] / 0.55 - 1)).toBeLessThan(0.1);

  const { origin, spacingMetres, columnCount, rowCount, frequenciesHz, pressure } = standingWaves.floor;
  const row = frequenciesHz.indexOf(standingWaves.modes[0].frequencyHz) * rowCount + (rowCount >> 1);
  const sizes = Array.from({ length: columnCount }, (_, column) =>
    Math.hypot(...pressure.subarray(2 * (row * columnCount + column)).slice(0, 2)),
  );
  expect(Math.abs(origin[0] + spacingMetres * sizes.indexOf(Math.min(...sizes)) - SIZE[0] / 2)).toBeLessThan(
    spacingMetres,
  );
});

test("a seat behind a wall of no thickness gets no low band, however near", async () => {
  const wall = {
    surface: "screen",
    vertices: [
      [2, 0, 0],
      [2, 3.1, 0],
      [2, 3.1, 2.3],
      [2, 0, 2.3],
    ],
  };
  const { plan, job } = planOf([...box(...SIZE), wall], material(0.4, 0), SOURCE);
  const receivers = [1.98, 2.02].map((x) => ({ position: [x, 1, 1], seesSource: x < 2, offsets: [] }));
  expect((await solveWaves(plan, job, { receivers })).lowBands.map(Boolean)).toEqual([true, false]);
});
