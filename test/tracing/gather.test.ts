import { expect, test } from "vitest";
import { BAND_COUNT, decibels } from "../../acoustics/bands.ts";
import { sum } from "../../base/statistics.ts";
import type { Vector3 } from "../../base/vector.ts";
import { traceSource } from "../../tracing/trace.ts";
import { box, farAway, material, moved, type Polygon, plainJob, prepare } from "./shapes.ts";

const SOURCE: Vector3 = [1, 1.3, 1.6];
const RECEIVER: Vector3 = [3.9, 2.2, 0.3];

/** The scattered energy in a lossless room of 60 m³, in decibels above the 4πc/V of a diffuse field. */
async function levelDb(polygons: Polygon[], source: Vector3, receivers: Vector3[], rays: number) {
  const room = prepare(polygons);
  const job = plainJob(room, material(0, 0.4), source, receivers, { maxSeconds: 0.15, rays, parametersOnly: true });
  const energies = (await traceSource(room, job)).receivers.map(({ field: { histogram } }) => {
    const binAt = (seconds: number) => BAND_COUNT * Math.round(seconds / histogram.binSeconds);
    return sum([...histogram.energy.subarray(binAt(0.05), binAt(0.12))]) / BAND_COUNT / 0.07;
  });
  return decibels(sum(energies) / receivers.length / ((4 * Math.PI * 343.2) / 60));
}

test("faces that overlap in one slanting plane gather their sound once", async () => {
  const again = box(5, 4, 3).map(({ surface, vertices: [a, b, c, d] }) => ({ surface, vertices: [b, c, d, a] }));
  const room = moved([...box(5, 4, 3), ...again], farAway);
  expect(Math.abs(await levelDb(room, farAway(SOURCE), [farAway(RECEIVER)], 8000))).toBeLessThan(0.15);
});

test("a seat map, which has no diffuse rain, has the same level", async () => {
  const seats = Array.from({ length: 66 }, (_, seat): Vector3 => [2 + 0.04 * seat, 2.2, 0.3]);
  expect(Math.abs(await levelDb(box(5, 4, 3), SOURCE, seats, 4000))).toBeLessThan(0.15);
});

test("nothing is gathered from behind a wall that stands on the floor's tiles", async () => {
  const wall = moved([box(5, 4, 3)[5]], ([, y, z]) => [2.57, y, z]);
  expect(await levelDb([...box(5, 4, 3), ...wall], SOURCE, [RECEIVER], 2000)).toBe(-Infinity);
});
