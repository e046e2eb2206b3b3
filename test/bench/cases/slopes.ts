import { absorptionPredictor } from "../../../acoustics/parameters/slopes.ts";
import type { Vector3 } from "../../../base/vector.ts";
import { type TraceJob, traceSource } from "../../../tracing/trace.ts";
import { absorptionSlopes } from "../../tracing/absorption-slopes.ts";
import { material, plainJob, prepare, reliefBox } from "../../tracing/shapes.ts";
import { HALL_SIZE, RECEIVER, SOURCE } from "../hall.ts";
import { compare, cpuSeconds, type Row, repeat } from "../measure.ts";

/** Tracing with the counts of hits, and then the slopes along one direction at each seat, beside tracing alone. */
export async function* run(): AsyncIterable<Row> {
  const polygons = reliefBox(HALL_SIZE, 10_000, 0.1);
  for (const [surfaceCount, seatCount, rays] of [
    [12, 1, 2e5],
    [12, 12, 1e5],
    [300, 12, 1e5],
    [300, 300, 3e4],
  ]) {
    const surfaceOf = (index: number) => `part${Math.floor((index * surfaceCount) / polygons.length)}`;
    const hall = prepare(polygons.map((polygon, index) => ({ ...polygon, surface: surfaceOf(index) })));
    const seats = Array.from(
      { length: seatCount },
      (_, seat): Vector3 => [RECEIVER[0] + 0.7 * (seat % 17), RECEIVER[1] - 0.6 * Math.floor(seat / 17), RECEIVER[2]],
    );
    const job = plainJob(hall, material(0.18, 0.2), SOURCE, seats, {
      rays,
      maxSeconds: 2.5,
      parametersOnly: seatCount > 64,
    });
    const { surfaceNames: names, surfaceAreasSquareMetres: areasSquareMetres } = hall.room;
    const surfaces = { names, areasSquareMetres, materials: job.materials };
    const timed = (job: TraceJob) =>
      cpuSeconds(async () => {
        for (const { field } of (await traceSource(hall, job)).receivers) {
          const predict = absorptionPredictor(field, surfaces);
          if (predict) absorptionSlopes(predict, surfaces, () => 1);
        }
      });
    const pairs = await repeat(3, async () => [await timed(job), await timed({ ...job, withoutSlopes: true })]);
    yield compare(`slopes: surfaces ${surfaceCount}, seats ${seatCount}`, "without slopes", "s", pairs);
  }
}
