import { expect, test } from "vitest";
import { PARAMETER_NAMES } from "../../acoustics/parameters/names.ts";
import { absorptionPredictor } from "../../acoustics/parameters/slopes.ts";
import { speechTransmissionIndex } from "../../acoustics/parameters/speech-transmission.ts";
import type { Vector3 } from "../../base/vector.ts";
import { decodeField, encodeField } from "../../pipeline/formats/field.ts";
import { someReceiversOf } from "../../tracing/job.ts";
import { groupSurfaces } from "../../tracing/scattered/surface-groups.ts";
import { traceSource } from "../../tracing/trace.ts";
import { absorptionSlopes } from "./absorption-slopes.ts";
import { box, material, plainJob, prepare } from "./shapes.ts";

const room = prepare(box(11, 7, 4));
const { surfaceNames: names, surfaceAreasSquareMetres: areasSquareMetres } = room.room;
const floor = names.indexOf("floor");
const job = plainJob(room, material(0.2, 0.4), [2, 3, 1.5], [[8, 4.5, 1.2]]);

/** With the floor's absorption given by band. */
async function traced(floorAbsorption: number[], rest = {}) {
  const materials = job.materials.with(floor, { ...job.materials[floor], absorption: floorAbsorption });
  const [{ field, estimate }] = (await traceSource(room, { ...job, materials, ...rest })).receivers;
  const surfaces = { names, areasSquareMetres, materials };
  return { field, estimate, surfaces, predict: absorptionPredictor(field, surfaces) };
}

const level = (absorption: number) => Array(8).fill(absorption);
const onFloor = (surface: number) => Number(surface === floor);

test("the slopes are those of finite differences, for every parameter", async () => {
  // The bands share their rays, so the difference between two of them has little noise.
  const { estimate, predict, surfaces } = await traced([0.39, 0.4, 0.41, 0.4, 0.4, 0.4, 0.4, 0.4], { rays: 60_000 });
  const slopes = absorptionSlopes(predict, surfaces, onFloor);
  for (const name of PARAMETER_NAMES) {
    const difference = (estimate.values[name][2] - estimate.values[name][0]) / 0.02;
    expect(Math.abs(slopes.values[name][1] / difference - 1), name).toBeLessThan(0.1);
  }
});

test("a large change is predicted well, STI too", async () => {
  const [before, after] = [await traced(level(0.2), { rays: 30_000 }), await traced(level(0.6), { rays: 30_000 })];
  const predicted = before.predict((surface) => (surface === floor ? 0.6 : 0.2));
  const [from, to, found] = [
    before.estimate.transmission.whole,
    after.estimate.transmission.whole,
    predicted.transmission,
  ].map((transmission) => speechTransmissionIndex(transmission) as number);
  expect(Math.abs((found - from) / (to - from) - 1)).toBeLessThan(0.1);
  expect(Math.abs(predicted.values.T30[4] / after.estimate.values.T30[4] - 1)).toBeLessThan(0.05);
});

test("counting hits changes no figure, and a saved field keeps its slopes", async () => {
  const [counted, plain] = [await traced(level(0.4)), await traced(level(0.4), { withoutSlopes: true })];
  expect({ ...counted.field, hitRates: undefined }).toEqual(plain.field);
  expect(counted.estimate).toEqual(plain.estimate);
  expect(plain.predict).toBeUndefined();
  expect(counted.predict((surface) => (surface === floor ? 0.4 : 0.2)).values).toEqual(plain.estimate.values);

  const { field, estimate, surfaces } = counted;
  const saved = decodeField(encodeField({ source: 0, receiver: 0, field, estimate, rays: 1, converged: true }), "f");
  expect(absorptionSlopes(absorptionPredictor(saved.field, surfaces), surfaces, onFloor)).toEqual(
    absorptionSlopes(counted.predict, surfaces, onFloor),
  );
});

test("a small panel, which is heard by way of its edges, has the slope of finite differences", async () => {
  const panel = prepare(box(0.8, 0.8, 1).slice(0, 1));
  const heardWith = async (absorption: number) => {
    const settings = { diffraction: true, rays: 16, maxSeconds: 0.1 };
    const job = plainJob(panel, material(absorption, 0), [-1, 0.3, 3], [[1.9, 0.5, 3]], settings);
    return { materials: job.materials, ...(await traceSource(panel, job)).receivers[0] };
  };
  const [{ field, estimate, materials }, softer] = [await heardWith(0.2), await heardWith(0.201)];
  const surfaces = { names: ["floor"], areasSquareMetres: [0.64], materials };
  const slopes = absorptionSlopes(absorptionPredictor(field, surfaces), surfaces, () => 1).values.G;
  for (const [band, slope] of slopes.entries()) {
    const difference = (softer.estimate.values.G[band] - estimate.values.G[band]) / 0.001;
    expect(Math.abs(slope / difference - 1), `band ${band}`).toBeLessThan(0.1);
  }
});

test("a surface that absorbs all still has a slope", async () => {
  const { predict, surfaces } = await traced(level(1));
  expect(absorptionSlopes(predict, surfaces, onFloor).values.T30[4]).toBeLessThan(-0.1);
});

test("hundreds of surfaces are grouped by their entries, and the smallest of many entries together", () => {
  const areas = Array.from({ length: 300 }, (_, surface) => 300 - surface);
  const entries = Array.from({ length: 30 }, () => material(0.1, 0.1));
  const byEntry = groupSurfaces(
    areas.map((_, surface) => entries[surface % 30]),
    areas,
  );
  expect(new Set(byEntry).size).toBe(32);
  for (const [surface, group] of byEntry.entries()) expect(byEntry.indexOf(group) % 30).toBe(surface % 30);

  const unlike = groupSurfaces(
    areas.map((area) => material(area / 300, 0.1)),
    areas,
  );
  expect(new Set(unlike.subarray(0, 32)).size).toBe(32);
  expect(new Set(unlike.subarray(31)).size).toBe(1);
});

test("hits can be tallied for some receivers alone, and nothing else changes", async () => {
  const receiverPositions: Vector3[] = [
    [8, 4.5, 1.2],
    [6, 2, 1.2],
    [9, 6, 2],
  ];
  const three = { ...job, receiverPositions, rays: 2000, maxSeconds: 0.2, parametersOnly: true };
  const all = await traceSource(room, three);
  const one = await traceSource(room, { ...three, slopeReceivers: [1] });
  expect(one.receivers.map(({ field }) => field.hitRates)).toEqual([
    undefined,
    all.receivers[1].field.hitRates,
    undefined,
  ]);
  expect(one.receivers.map(({ estimate }) => estimate)).toEqual(all.receivers.map(({ estimate }) => estimate));
  expect(someReceiversOf({ ...three, slopeReceivers: [0, 2] }, 1, 2).slopeReceivers).toEqual([1]);
});
