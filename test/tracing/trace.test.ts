import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { airAt } from "../../acoustics/air.ts";
import { BAND_COUNT, decibels, mapBands } from "../../acoustics/bands.ts";
import { DIRECTION_CELL_COUNT, directionInCell } from "../../acoustics/direction-cells.ts";
import { NAMED_PATTERNS } from "../../acoustics/directivity.ts";
import { errorInJnd } from "../../acoustics/parameters/estimate.ts";
import type { SoundField } from "../../acoustics/sound-field.ts";
import { advance, distance, dot, normalise, scale, type Vector3 } from "../../base/vector.ts";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { createTracePool } from "../../pipeline/threads/trace-pool.ts";
import { engineFor, followRays, transportOf } from "../../tracing/scattered/transport.ts";
import { traceSource } from "../../tracing/trace.ts";
import { plainTrace } from "./oracle.ts";
import { box, farAway, lShape, material, moved, type Polygon, plainJob, prepare, reliefBox } from "./shapes.ts";

const MID = 4;
const SOURCE: Vector3 = [2.5, 3.1, 1.6];
const RECEIVER: Vector3 = [7.1, 4.2, 1.2];
const shoebox = prepare(box(10, 7, 4));

/** Reflected energy between two times after emission. */
function reflected(
  { histogram, arrivals }: SoundField,
  from = 0,
  to = Infinity,
  band = MID,
  energy = histogram.energy,
) {
  let sum = 0;
  for (let bin = 0; bin < energy.length / BAND_COUNT; bin++) {
    const start = histogram.startSeconds + bin * histogram.binSeconds;
    const overlap = Math.min(to, start + histogram.binSeconds) - Math.max(from, start);
    sum += (Math.max(0, overlap) / histogram.binSeconds) * energy[bin * BAND_COUNT + band];
  }
  const exact = arrivals.filter(
    ({ timeSeconds, surfaces }) => surfaces.length > 0 && timeSeconds >= from && timeSeconds < to,
  );
  return exact.reduce((total, arrival) => total + arrival.energy[band], sum);
}

const first = async (...call: Parameters<typeof traceSource>) => (await traceSource(...call)).receivers[0];

test.each([0, 0.5, 1])(
  "without absorption the level holds at 4πc/V, at scattering %d, even beside walls",
  async (scattering) => {
    const receivers: Vector3[] = [RECEIVER, [5, 3, 0.001], [9.99, 6.98, 0.01]];
    const trace = await traceSource(
      shoebox,
      plainJob(shoebox, material(0, scattering), SOURCE, receivers, { maxSeconds: 0.5, rays: 100_000 }),
    );
    for (const { field } of trace.receivers) {
      expect(Math.abs(decibels(reflected(field, 0.15, 0.45) / 0.3 / ((4 * Math.PI * 343.2) / 280)))).toBeLessThan(0.3);
      expect(field.cutShort).toBe(true);
    }
  },
);

test("no ray slips out of a closed room with relief, far from the origin", async () => {
  const room = prepare(moved(reliefBox([6, 5, 4], 2000, 0.1), farAway));
  const job = plainJob(room, material(0, 0.3), farAway(SOURCE), []);
  const [rayCount, stepMetres, stepCount] = [2000, 100, 18];
  // At this importance no ray is ended or split, so each carries an energy of 1 for as long as it is in the room.
  const transport = transportOf(room.tree, job, {
    importances: new Float32Array((stepCount + 2) * BAND_COUNT).fill(1000),
    splitImportance: Infinity,
    stepMetres,
    limitMetres: stepCount * stepMetres,
  });
  const engine = engineFor(room.tree, transport);
  const address = engine.reserveZeros(stepCount * BAND_COUNT);
  engine.kernel.setDecayTally(address, stepCount, stepMetres);
  followRays(engine, transport, rayCount, 1);
  const inFlight = engine.floats(address, stepCount * BAND_COUNT).filter((_, at) => at % BAND_COUNT === MID);
  expect([...inFlight].map(Math.round)).toEqual(Array(stepCount).fill(rayCount));
});

test("a fully scattering cube decays as Eyring says, air included, and its late sound is diffuse", async () => {
  const cube = prepare(box(10, 10, 10));
  const air = airAt({ temperatureCelsius: 20, humidityPercent: 50 });
  const { estimate, field } = await first(
    cube,
    plainJob(cube, material(0.1, 1), SOURCE, [[6, 6, 5]], { air, rays: 20_000 }),
  );
  for (const [band, attenuation] of air.attenuationPerMetre.entries()) {
    const eyring = (55.26 * 1000) / (343.2 * (-600 * Math.log(0.9) + 4000 * attenuation));
    expect(Math.abs((estimate.values.T30[band] ?? 0) / eyring - 1)).toBeLessThan(0.05);
  }
  const late = (energy: Float32Array) => reflected(field, 0.2, Infinity, MID, energy) / reflected(field, 0.2);
  expect(late(field.histogram.lateralEnergy)).toBeCloseTo(1 / 3, 1);
  expect(late(field.histogram.lateralCosineEnergy)).toBeCloseTo(1 / 2, 1);
});

test("each path counts once: the specular order changes neither level nor decay", async () => {
  for (const room of [shoebox, prepare(reliefBox([10, 7, 4], 500, 0.1))]) {
    const at = async (specularOrder: number) =>
      (await first(room, plainJob(room, material(0.3, 0.1), SOURCE, [RECEIVER], { specularOrder, rays: 80_000 })))
        .estimate.values;
    const [none, six] = [await at(0), await at(6)];
    expect(Math.abs(Number(six.G[MID]) - Number(none.G[MID]))).toBeLessThan(0.2);
    expect(Math.abs(Number(six.T30[MID]) / Number(none.T30[MID]) - 1)).toBeLessThan(0.02);
  }
});

test("bands that scatter and absorb differently each match a plain tracer of that band alone", async () => {
  const room = prepare(lShape());
  const [source, receiver]: Vector3[] = [
    [9, 2, 1.5],
    [4, 2.2, 1.7],
  ];
  const materials = room.room.surfaceNames.map((name) => ({
    absorption: mapBands((band) => (name === "floor" ? 0.3 + 0.08 * band : 0.3 - 0.02 * band)),
    scattering: mapBands((band) => (name === "ceiling" ? 0.2 : band / 7)),
  }));
  const { field } = await first(room, {
    ...plainJob(room, materials[0], source, [receiver], { rays: 150_000 }),
    materials,
  });
  for (const band of [0, 7]) {
    const inBand = materials.map(({ absorption, scattering }) => ({
      absorption: absorption[band],
      scattering: scattering[band],
    }));
    const expected = plainTrace(room.room, inBand, { source, receiver, radius: 0.8, splitMetres: 17.16, rays: 60_000 });
    // The plain tracer catches about 1,500 rays in the later part, so it is itself uncertain by 0.15 dB.
    expect(Math.abs(decibels(reflected(field, 0, 0.05, band) / expected.early))).toBeLessThan(0.4);
    expect(Math.abs(decibels(reflected(field, 0.05, Infinity, band) / expected.late))).toBeLessThan(0.4);
  }
});

test.each<Vector3>([
  [3, 1, 0.4],
  [-3, -2, 1],
  [0.5, 3, -2],
  [2, -3, 0.5],
  [-1, 0.5, 3],
  [0.6, -2, -3],
])("a small scattering panel at (%d, %d, %d) is heard by Lambert's law, from its direction", async (...centre) => {
  const towards = normalise(centre);
  const u = normalise([towards[1], -towards[0], 0]);
  const v: Vector3 = [-towards[2] * u[1], towards[2] * u[0], towards[0] * u[1] - towards[1] * u[0]];
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([a, b]) => advance(advance(centre, u, 0.1 * a), v, 0.1 * b));
  const room = prepare([{ surface: "panel", vertices: corners }]);
  const source = advance(centre, towards, -0.1);
  const { field } = await first(room, plainJob(room, material(0, 1), source, [[0, 0, 0]], { rays: 300_000 }));
  // The panel is one face of a cube about the source, so it takes a sixth of 4π.
  const expected = (4 * Math.PI) / 6 / (Math.PI * dot(centre, centre));
  expect(Math.abs(decibels(reflected(field) / expected))).toBeLessThan(0.5);
  let heardFrom: Vector3 = [0, 0, 0];
  for (let at = MID; at < field.directions.energy.length; at += BAND_COUNT) {
    const cell = Math.floor(at / BAND_COUNT) % DIRECTION_CELL_COUNT;
    heardFrom = advance(heardFrom, directionInCell(cell), field.directions.energy[at]);
  }
  expect(distance(scale(heardFrom, 1 / reflected(field)), towards)).toBeLessThan(0.3);
});

test("a cardioid puts a third of the power into the room", async () => {
  const job = plainJob(shoebox, material(0.05, 0.5), SOURCE, [RECEIVER], { rays: 20_000 });
  const cardioid = await first(shoebox, { ...job, directivity: { pattern: NAMED_PATTERNS.cardioid, aim: [0, 1, 0] } });
  const omni = await first(shoebox, job);
  expect(Math.abs(decibels((3 * reflected(cardioid.field, 0.1)) / reflected(omni.field, 0.1)))).toBeLessThan(0.2);
  expect(cardioid.field.sourceMeanEnergy[MID]).toBeCloseTo(1 / 3, 6);
});

test("α = 1 leaves the direct sound alone, and a corner leaves all but the direct sound", async () => {
  const dead = await first(shoebox, plainJob(shoebox, material(1, 0.3), SOURCE, [RECEIVER]));
  expect(dead.field.arrivals.map(({ surfaces }) => surfaces)).toEqual([[]]);
  expect(reflected(dead.field)).toBe(0);
  const room = prepare(lShape());
  const hidden = await first(room, plainJob(room, material(0.2, 0.3), [10, 2, 1.5], [[2, 9, 1.2]]));
  expect(hidden.field.arrivals.every(({ surfaces }) => surfaces.length > 0)).toBe(true);
  expect(hidden.estimate.values.T30[MID]).toBeGreaterThan(0.3);
});

test("nothing is heard through a wall, however near", async () => {
  const wall: Polygon = {
    surface: "wall",
    vertices: [
      [5, 0, 0],
      [5, 7, 0],
      [5, 7, 4],
      [5, 0, 4],
    ],
  };
  const room = prepare([...box(10, 7, 4), wall]);
  const { field, estimate } = await first(
    room,
    plainJob(room, material(0.1, 0.3), SOURCE, [[5.002, 3, 0.05]], { rays: undefined }),
  );
  expect([field.arrivals.length, reflected(field), estimate.values.G[MID]]).toEqual([0, 0, null]);
});

test("without a number of rays it goes on until the errors are small, and its progress never falls", async () => {
  const progress: number[] = [];
  const job = plainJob(shoebox, material(0.3, 0.3), SOURCE, [RECEIVER], { rays: undefined });
  const trace = await traceSource(shoebox, job, { onProgress: (fraction) => progress.push(fraction) });
  expect(trace.converged).toBe(true);
  expect(errorInJnd(trace.receivers[0].estimate)).toBeLessThanOrEqual(0.2);
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  expect(progress.at(-1)).toBe(1);
  expect((await traceSource(shoebox, { ...job, rays: 500 })).converged).toBe(false);
});

test("one seed gives the same field on any number of threads, and another seed another", async () => {
  const job = plainJob(shoebox, material(0.1, 0.3), SOURCE, [RECEIVER, [3, 5, 2]], { rays: 40_000 });
  const runner = createTracePool(3);
  const digest = async (...call: Parameters<typeof traceSource>) =>
    Buffer.concat(
      (await traceSource(...call)).receivers.flatMap(({ field }) =>
        [field.histogram.energy, field.directions.energy].map(({ buffer }) => Buffer.from(buffer)),
      ),
    );
  try {
    const alone = await digest(shoebox, job);
    expect(alone.equals(await digest(shoebox, job, { runner }))).toBe(true);
    expect(alone.equals(await digest(shoebox, { ...job, seed: 2 }, { runner }))).toBe(false);
  } finally {
    await runner.close();
  }
});

test("a trace can be aborted", async () => {
  const controller = new AbortController();
  const job = plainJob(shoebox, material(0.1, 0.3), SOURCE, [RECEIVER], { rays: 1e9 });
  const trace = traceSource(shoebox, job, {
    signal: controller.signal,
    onProgress: () => controller.abort(new Error("stale")),
  });
  await expect(trace).rejects.toThrow("stale");
});

test("an image that many sequences lead to counts once, even at order 24", async () => {
  const room = prepare(box(5, 4, 3));
  const at = (specularOrder: number) =>
    first(
      room,
      plainJob(room, material(0.05, 0), [1, 1.3, 1.2], [[3.3, 2.9, 1.7]], {
        specularOrder,
        rays: 100_000,
        maxSeconds: 0.2,
      }),
    );
  const [low, high] = [await at(2), await at(24)];
  expect(Math.abs(decibels(reflected(high.field, 0.1) / reflected(low.field, 0.1)))).toBeLessThan(0.15);
});

test("a chamber behind a small door rings on, though the room as a whole is soon silent", async () => {
  const wall = (y: number, width: number, z: number, height: number): Polygon => ({
    surface: "hall",
    vertices: [
      [20, y, z],
      [20, y + width, z],
      [20, y + width, z + height],
      [20, y, z + height],
    ],
  });
  const open = (polygons: Polygon[], missing: string, surface: string) =>
    polygons.filter((polygon) => polygon.surface !== missing).map((polygon) => ({ ...polygon, surface }));
  const chamber = moved(open(box(10, 15, 8), "wall3", "chamber"), ([x, y, z]) => [x + 20, y, z]);
  const partition = [wall(0, 7, 0, 8), wall(7.5, 7.5, 0, 8), wall(7, 0.5, 1, 7)].map((polygon) => ({
    ...polygon,
    surface: "chamber",
  }));
  const room = prepare([...open(box(20, 15, 8), "wall1", "hall"), ...chamber, ...partition]);
  const materials = room.room.surfaceNames.map((name) => material(name === "hall" ? 0.6 : 0.06, 1));
  const { field, estimate } = await first(room, {
    ...plainJob(room, materials[0], [3, 2, 6], [[25, 5, 3]], { rays: 50_000 }),
    materials,
  });
  const eyring = (55.26 * 1200) / (343.2 * (-699.5 * Math.log(0.94) + 0.5));
  expect(field.cutShort).toBe(false);
  expect(Math.abs(Number(estimate.values.T30[MID]) / eyring - 1)).toBeLessThan(0.1);
});

test("a pool can be closed while its worker's first message is still on the way", () => {
  // The main thread is held until the worker has loaded its file, whose last line posts that message.
  const script = `import threads from "node:worker_threads";
    import { syncBuiltinESMExports } from "node:module";
    import { pathToFileURL } from "node:url";
    const posted = new Int32Array(new SharedArrayBuffer(4));
    const loadAndTell = \`const { url, posted } = require("node:worker_threads").workerData;
      import(url).finally(() => { Atomics.store(posted, 0, 1); Atomics.notify(posted, 0); });\`;
    threads.Worker = class extends threads.Worker {
      constructor(path, options) {
        super(loadAndTell, { ...options, eval: true, workerData: { url: pathToFileURL(path).href, posted } });
      }
    };
    syncBuiltinESMExports();
    const { createTracePool } = await import(${JSON.stringify(pathToFileURL(packagePath("dist", "index.js")))});
    const pool = createTracePool(2);
    if (Atomics.wait(posted, 0, 0, 100_000) === "timed-out") throw new Error("The worker never started.");
    await pool.close();
    console.log("closed");`;
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" })).toBe("closed\n");
});

test("between smooth walls over an absorbent floor, few rays give the T30 that many do", async () => {
  const room = prepare(box(20, 12, 9));
  const materials = room.room.surfaceNames.map((name) => (name === "floor" ? material(0.8, 0.6) : material(0.03, 0.1)));
  const decay = async (rays: number, seed: number) => {
    const job = { ...plainJob(room, materials[0], SOURCE, [[14, 7, 1.5]], { rays, seed }), materials };
    return Number((await first(room, job)).estimate.values.T30[MID]);
  };
  const settled = await decay(150_000, 0);
  for (const seed of [1, 2, 3]) expect(Math.abs((await decay(20_000, seed)) / settled - 1)).toBeLessThan(0.05);
});

test("the flutter between a tunnel's ends is followed far past the decay of the tunnel as a whole", async () => {
  const room = prepare(box(80, 4, 3));
  const job = plainJob(room, material(0.15, 0.2), [10, 1.7, 1.4], [[45, 2.2, 1.5]], { rays: 100_000 });
  expect(reflected((await first(room, job)).field, 2.6)).toBeGreaterThan(0);
});
