import { describe, expect, test } from "vitest";
import { decibels, mapBands } from "../../../acoustics/bands.ts";
import { exactEnergies } from "../../../acoustics/parameters/exact-energies.ts";
import { seededRandom } from "../../../base/random.ts";
import { mean, sum } from "../../../base/statistics.ts";
import { distance, type Vector3 } from "../../../base/vector.ts";
import type { ExactPaths } from "../../../tracing/exact-paths.ts";
import { traceSource } from "../../../tracing/trace.ts";
import { box, farAway, material, moved, type Polygon, plainJob, prepare } from "../shapes.ts";
import { greatestGap, octaveLevels, spectrumOf } from "./levels.ts";
import { block, cartesian, cutUp, ground, pathsAmong, rectangle, wedge } from "./obstacles.ts";
import { type Cylindrical, wedgeField } from "./oracle.ts";

const levelsOf = (paths: ExactPaths) => octaveLevels(spectrumOf(paths), 8);
const figuresOf = (paths: ExactPaths) =>
  mapBands((band) => decibels(sum(exactEnergies(paths).map(({ energy }) => energy[band]))));

const screen = (thickness: number) => [
  ground(),
  ...(thickness
    ? block("screen", [0, -3, 0], [thickness, 6, 2])
    : [rectangle("screen", [0, -3, 0], [0, 6, 0], [0, 0, 2])]),
];
const panel = (side: number) => [rectangle("panel", [-side / 2, -side / 2, 6], [side, 0, 0], [0, side, 0])];

test("wedges of any angle give the exact field", () => {
  const random = seededRandom(3);
  for (let trial = 0; trial < 9; trial++) {
    const air = Math.PI * (trial % 3 ? 1.05 + 0.9 * random() : 2);
    const [from, to] = [0, 1].map((): Cylindrical => [0.3 + 8 * random(), air * random(), 4 * random()]);
    const found = levelsOf(pathsAmong(wedge(air), cartesian(from))(cartesian(to)));
    expect(greatestGap(found, octaveLevels(wedgeField(air, from, to), 8))).toBeLessThan(0.4);
  }
});

test("a screen on a floor gives the sum of four half-planes, in the figures too", () => {
  const about = (x: number, z: number): Cylindrical => [Math.hypot(x, z - 2), Math.PI + Math.atan2(x, z - 2), 0];
  const fields = [1.2, -1.2].flatMap((from) =>
    [1, -1].map((to) => wedgeField(2 * Math.PI, about(-3, from), about(4, to))),
  );
  const exact = octaveLevels((hz) => [0, 1].map((part) => sum(fields.map((field) => field(hz)[part]))), 32);
  const long = [ground(200), rectangle("screen", [0, -200, 0], [0, 400, 0], [0, 0, 2])];
  const paths = pathsAmong(long, [-3, 0, 1.2])([4, 0, 1]);
  const early = paths.edgePaths.filter(({ timeSeconds }) => timeSeconds < 0.1);
  expect(early.map(({ kind }) => kind)).toEqual(["E", "ER", "RE", "RER"]);
  expect(greatestGap(octaveLevels(spectrumOf(paths), 32), exact)).toBeLessThan(0.2);
  // The figures smooth a little over the dips of interference, of which the one at 125 Hz is 12 dB deep.
  expect(greatestGap(figuresOf(paths), exact)).toBeLessThan(2);
  expect(Math.abs(mean(figuresOf(paths)) - mean(exact))).toBeLessThan(1);
  expect(distance(early[0].points[0], [0, 0, 2])).toBeLessThan(1e-4);
  const [x, , z] = early[0].imagePosition;
  expect((z - 1) / (4 - x)).toBeCloseTo(1 / 4, 4);
});

test("a wall far thinner than the wavelength is a half-plane, and at short waves it is a better barrier", () => {
  const levels = (polygons: Polygon[]) => levelsOf(pathsAmong(polygons, [-3, 0, -2])([3, 1, -2]));
  const thin = levels([rectangle("wall", [0, -200, -200], [0, 400, 0], [0, 0, 200])]);
  const thick = levels(block("wall", [-0.04, -200, -200], [0.08, 400, 200]));
  expect(Math.abs(thick[0] - thin[0])).toBeLessThan(1);
  expect(thin[7] - thick[7]).toBeGreaterThan(3);
});

describe.each([0, 0.025, 0.3])("a screen %s m thick", (thickness) => {
  const source: Vector3 = [-3, 0, 1.2];
  const soft = material(0.5, 0.4);
  const settings = { materials: [soft, soft], specularOrder: 3 };

  test("is the same both ways, and however it is meshed and placed", () => {
    const receiver: Vector3 = [4, 1, 1.5];
    const levels = levelsOf(pathsAmong(screen(thickness), source, settings)(receiver));
    expect(greatestGap(levels, levelsOf(pathsAmong(screen(thickness), receiver, settings)(source)))).toBeLessThan(0.05);
    const other = pathsAmong(moved(cutUp(screen(thickness)), farAway), farAway(source), settings);
    expect(greatestGap(levels, levelsOf(other(farAway(receiver))))).toBeLessThan(0.05);
  });

  test("makes no jump at its shadow, at the end of its reflection, or level with its top", () => {
    const pathsTo = pathsAmong(screen(thickness), source, settings);
    for (const [x, z] of [
      [3, 2.8],
      [-3, 2.8],
      [3, 2],
    ]) {
      const walk = [-0.02, -0.01, 0, 0.01, 0.02].map((step) => pathsTo([x, 0.5, z + step]));
      if (z > 2) expect(walk[0].arrivals.length).not.toBe(walk[4].arrivals.length);
      for (const measure of [levelsOf, figuresOf]) {
        const levels = walk.map(measure);
        for (let step = 1; step < walk.length; step++)
          expect(greatestGap(levels[step], levels[step - 1])).toBeLessThan(0.6);
      }
    }
  });
});

test("a small panel reflects bass as a dipole does, treble as a mirror does, and casts no shadow in the bass", () => {
  const pathsTo = pathsAmong(panel(0.5), [0, 0, 1]);
  const { arrivals, edgePaths } = pathsTo([0.1, 0, 1]);
  const reflected = spectrumOf({ arrivals: arrivals.slice(1), edgePaths });
  // Rayleigh's disc of the same area gives 2k²a³/(3π · d²).
  const disc = (2 * ((2 * Math.PI * 125) / 343.2) ** 2 * (0.5 / Math.sqrt(Math.PI)) ** 3) / (3 * Math.PI * 25);
  expect(Math.abs(decibels((Math.hypot(...reflected(125)) / disc) ** 2))).toBeLessThan(1.5);
  expect(arrivals[1].energy[0]).toBe(0);
  expect(arrivals[1].energy[7]).toBeCloseTo(1 / 100, 4);
  expect(levelsOf(pathsTo([0, 0, 11]))[0]).toBeCloseTo(-20, 1);
});

test("a screen that absorbs all sends nothing back, and still has sound bent over it", () => {
  const pathsTo = pathsAmong(screen(0), [-3, 0, 1.2], { materials: [material(1, 0), material(1, 0)] });
  const early = (receiver: Vector3) => pathsTo(receiver).edgePaths.filter(({ timeSeconds }) => timeSeconds < 0.1);
  expect(early([-4, 1, 1.5])).toEqual([]);
  expect(early([3, 0, 1.2]).length).toBeGreaterThan(0);
});

test("a path keeps its name as the receiver moves, and no two share one", () => {
  const pathsTo = pathsAmong(screen(0.3), [-3, 0, 1.2]);
  const [here, there] = [1, 1.01].map((y) => pathsTo([4, y, 1.5]).edgePaths.filter((path) => path.timeSeconds < 0.1));
  const ids = (paths: typeof here) => paths.map(({ id }) => id).sort();
  expect(new Set(ids(here)).size).toBe(here.length);
  expect(ids(there)).toEqual(ids(here));
});

describe("in a closed room", () => {
  const trace = async (polygons: Polygon[], receivers: Vector3[], diffraction: boolean) => {
    const prepared = prepare(polygons);
    const job = plainJob(prepared, material(0.2, 0.2), [2, 2, 1.5], receivers, { diffraction, rays: 2000 });
    return (await traceSource(prepared, job)).receivers;
  };

  test("that is convex, nothing changes", async () => {
    const [[on], [off]] = [await trace(box(8, 6, 3), [[6, 4, 1]], true), await trace(box(8, 6, 3), [[6, 4, 1]], false)];
    expect(on.field).toEqual({ ...off.field, edgePaths: [] });
    expect(on.estimate).toEqual(off.estimate);
  });

  test("screens make no energy", async () => {
    const office = [
      ...box(10, 7, 3),
      ...block("screen", [4, 1, 0], [0.03, 3, 1.7]),
      ...block("pier", [7, 4, 0], [0.6, 0.6, 3]),
    ];
    const seats = [3, 5, 6.5, 8.5].flatMap((x) => [1.5, 3.3, 5.5].map((y): Vector3 => [x, y, 1.2]));
    const [on, off] = [await trace(office, seats, true), await trace(office, seats, false)];
    const meanOf = (seats: typeof on, name: "G" | "T30") =>
      mapBands((band) => sum(seats.map(({ estimate }) => estimate.values[name][band] ?? Number.NaN)) / seats.length);
    expect(on.every(({ field }) => field.edgePaths?.length)).toBe(true);
    expect(greatestGap(meanOf(on, "G"), meanOf(off, "G"))).toBeLessThan(0.3);
    expect(greatestGap(meanOf(on, "T30"), meanOf(off, "T30"))).toBeLessThan(0.02 * meanOf(off, "T30")[0]);
  });

  test("a sealed neighbour is silent, though a beam and a shelf pass through the wall", () => {
    const rooms = [
      ...box(8, 6, 3),
      rectangle("wall", [3.2, 0, 0], [1.6, 6, 0], [0, 0, 3]),
      ...block("beam", [1, 2.5, 2], [6, 0.4, 0.4]),
      ...block("shelf", [3, 4, 1], [2, 1, 0.2]),
      rectangle("raft", [3, 0.5, 2.5], [1, 0, 0], [0, 1, 0]),
    ];
    const pathsTo = pathsAmong(rooms, [2, 2, 1.5]);
    expect(pathsTo([3, 3, 1.2]).edgePaths.length).toBeGreaterThan(10);
    for (const y of [1, 3, 4.5]) expect(exactEnergies(pathsTo([6, y, 1.4]))).toHaveLength(0);
  });
});
