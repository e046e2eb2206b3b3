import { expect, test } from "vitest";
import { decibels, mapBands } from "../../acoustics/bands.ts";
import { directivityEnergy, meanEnergy, NAMED_PATTERNS, type Polar } from "../../acoustics/directivity.ts";
import { mean } from "../../base/statistics.ts";
import { latticeDirection, normalise } from "../../base/vector.ts";

const polar = (anglesDegrees: number[], levelsDb: number[]): Polar => ({
  anglesDegrees,
  levelsDb: levelsDb.map((db) => mapBands(() => db)),
});

test.each([
  ["omnidirectional", 1],
  ["cardioid", 3],
  ["supercardioid", 2 + Math.sqrt(3)],
  ["hypercardioid", 4],
  ["figure-of-eight", 3],
] as const)("a %s source has the directivity factor %d", (name, factor) => {
  expect(1 / meanEnergy({ pattern: NAMED_PATTERNS[name], aim: [1, 0, 0] })[3]).toBeCloseTo(factor, 9);
});

test.each(Object.entries(NAMED_PATTERNS))("%s has 1 on its axis, and the mean that it reports", (_, pattern) => {
  const directivity = { pattern, aim: [2, -3, 1] as const };
  const energyTowards = directivityEnergy(directivity);
  expect(energyTowards(normalise(directivity.aim))[6]).toBeCloseTo(1, 5);
  const sampled = mean(Array.from({ length: 3000 }, (_, index) => energyTowards(latticeDirection(index, 3000))[6]));
  expect(sampled / meanEnergy(directivity)[6]).toBeCloseTo(1, 2);
});

test("a talker is duller from behind", () => {
  const behind = directivityEnergy({ pattern: NAMED_PATTERNS.talker, aim: [0, 1, 0] })([0, -1, 0]).map(decibels);
  expect([behind[1], behind[6]]).toEqual([expect.closeTo(-3.6), expect.closeTo(-18.9)]);
});

test("a table is read from its first row, interpolated in dB, held past its end, and blended between its planes", () => {
  const pattern = { horizontal: polar([0, 90], [94, 88]), vertical: polar([0, 90], [0, -20]) };
  const energyTowards = directivityEnergy({ pattern, aim: [1, 0, 0] });
  const levelDb = (x: number, y: number, z: number) => decibels(energyTowards(normalise([x, y, z]))[0]);
  expect(levelDb(1, 1, 0)).toBeCloseTo(-3, 9);
  expect(levelDb(-1, -1, 0)).toBeCloseTo(-6, 9);
  expect(levelDb(0, 0, -1)).toBeCloseTo(-20, 9);
  expect(levelDb(0, 1, 1)).toBeCloseTo(-13, 9);
  expect(directivityEnergy({ pattern, aim: [0, 0, -1] })([0, 0, -1])[0]).toBe(1);
});
