import { expect, test } from "vitest";
import { officeFigures, speechAtDesk } from "../../../acoustics/parameters/open-plan.ts";

const LEVELS_DB = [54, 48.5, 44, 42, 37.5, 35];
const INDICES = [0.68, 0.59, 0.5, 0.45, 0.31, 0.22];
const DESKS = [2, 4, 6, 8, 12, 16].map((distanceMetres, at) => ({
  distanceMetres,
  speechLevelDb: LEVELS_DB[at],
  STI: INDICES[at],
}));

test("a line of desks gives the figures of its least-squares lines", () => {
  const near = (value) => expect.closeTo(value, 2);
  expect(officeFigures(DESKS)).toMatchObject({ D2S: near(6.42), LpAS4m: near(47.96), rC: near(5.51), rD: near(6.72) });
});

test("the level is fitted from 2 to 16 m only, and a line that does not fall has no distance", () => {
  const outside = [1, 20].map((distanceMetres) => ({ distanceMetres, speechLevelDb: 80, STI: null }));
  expect(officeFigures([...DESKS, ...outside])).toEqual(officeFigures(DESKS));
  expect(officeFigures(DESKS.map((desk) => ({ ...desk, STI: 0.6 + desk.distanceMetres / 100 }))).rD).toBeNull();
  expect(Object.values(officeFigures([DESKS[0], DESKS[0]]))).toEqual(Array(5).fill(null));
});

test("speech that hardly falls has no comfort distance, where the line would give kilometres", () => {
  const falling = (dbPerDoubling) =>
    DESKS.map((desk) => ({ ...desk, speechLevelDb: 57 - dbPerDoubling * Math.log2(desk.distanceMetres) }));
  expect(officeFigures(falling(2)).rC).toBeCloseTo(64);
  expect(officeFigures(falling(1)).rC).toBeNull();
});

test("the standard's speech is 57.4 dB at 1 m, and a source that points keeps its power", () => {
  const clear = Array(7).fill({ energy: 1, modulation: Array(14).fill(1) });
  expect(speechAtDesk(clear, Array(8).fill(1)).speechLevelDb).toBeCloseTo(57.4, 1);
  expect(speechAtDesk(clear, Array(8).fill(0.1)).speechLevelDb).toBeCloseTo(67.4, 1);
  // Noise as loud as the speech in every band is the middle of STI's scale.
  expect(speechAtDesk(clear, Array(8).fill(0.01), [0, 69.9, 74.3, 78, 72, 64.8, 58.8, 53.5]).STI).toBeCloseTo(0.5, 1);
});
