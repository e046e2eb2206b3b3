// Whether the ways of saving rays bias the sound or its standard errors.
import { BAND_COUNT, decibels } from "../../../acoustics/bands.ts";
import type { SoundField } from "../../../acoustics/sound-field.ts";
import { mean, rootMeanSquare, sum } from "../../../base/statistics.ts";
import type { Vector3 } from "../../../base/vector.ts";
import { traceSource } from "../../../tracing/trace.ts";
import { plainTrace } from "../../tracing/oracle.ts";
import { box, material, type Polygon, plainJob, prepare } from "../../tracing/shapes.ts";
import type { Check } from "../check.ts";

const MID = 4;
const SPEED_METRES_PER_SECOND = 343.2;

export async function run(): Promise<Check[]> {
  // biome-ignore format: a corner to a triple
  const partition: Polygon = { surface: "wall", vertices: [[6.1, 0, 0], [6.1, 3.5, 0], [6.1, 3.5, 3], [6.1, 0, 3]] };
  return [
    await losslessLevel(),
    await besidePlainTracer("coupled rooms", [...box(10, 5, 3), partition], [2, 2, 1.5], [8, 1.8, 1.3], 0.1),
    await besidePlainTracer("a long tunnel", box(80, 4, 3), [10, 1.7, 1.4], [45, 2.2, 1.5], 0.13),
    await honestErrors(),
  ];
}

/** The reflected energy that arrives between two times after the emission. */
function energyBetween({ histogram, arrivals }: SoundField, from: number, to: number) {
  const binned = Array.from({ length: histogram.energy.length / BAND_COUNT }, (_, bin) => {
    const start = histogram.startSeconds + bin * histogram.binSeconds;
    const overlap = Math.max(0, Math.min(to, start + histogram.binSeconds) - Math.max(from, start));
    return (overlap / histogram.binSeconds) * histogram.energy[bin * BAND_COUNT + MID];
  });
  const exact = arrivals.filter(
    ({ timeSeconds, surfaces }) => surfaces.length > 0 && timeSeconds >= from && timeSeconds < to,
  );
  return sum(binned) + sum(exact.map(({ energy }) => energy[MID]));
}

function levelCheck(name: string, errorsDb: number[], limitDb: number): Check {
  return {
    name,
    found: errorsDb.map((db) => `${db.toFixed(3)} dB`).join(", "),
    required: `within ${limitDb} dB`,
    passed: errorsDb.every((db) => Math.abs(db) <= limitDb),
  };
}

async function losslessLevel() {
  const room = prepare(box(7, 5.5, 3.2));
  const seats = [1.6, 0.3, 0.08].map((z): Vector3 => [4.9, 3.3, z]);
  const job = plainJob(room, material(0, 0.3), [1.7, 1.6, 1.5], seats, { maxSeconds: 0.2, rays: 400_000 });
  const expected = (0.09 * 4 * Math.PI * SPEED_METRES_PER_SECOND) / (7 * 5.5 * 3.2);
  const { receivers } = await traceSource(room, job);
  const errorsDb = receivers.map(({ field }) => decibels(energyBetween(field, 0.1, 0.19) / expected));
  return levelCheck("a lossless box against 4πc/V, at 1.6, 0.3 and 0.08 m above the floor", errorsDb, 0.05);
}

/** The plain tracer is itself uncertain by about 0.07 dB. */
async function besidePlainTracer(
  name: string,
  polygons: Polygon[],
  source: Vector3,
  receiver: Vector3,
  splitSeconds: number,
) {
  const room = prepare(polygons);
  const { materials, ...job } = plainJob(room, material(0.15, 0.2), source, [receiver], { rays: 200_000 });
  const [{ field }] = (await traceSource(room, { ...job, materials })).receivers;
  const { early, late } = plainTrace(
    room.room,
    materials.map(() => ({ absorption: 0.15, scattering: 0.2 })),
    { source, receiver, radius: 1.2, splitMetres: splitSeconds * SPEED_METRES_PER_SECOND, rays: 500_000 },
  );
  const errorsDb = [energyBetween(field, 0, splitSeconds) / early, energyBetween(field, splitSeconds, Infinity) / late];
  return levelCheck(`${name}: early and late sound against a plain tracer`, errorsDb.map(decibels), 0.25);
}

async function honestErrors(): Promise<Check> {
  const room = prepare(box(20, 12, 9));
  const materials = room.room.surfaceNames.map((name) => (name === "floor" ? material(0.7, 0.6) : material(0.1, 0.2)));
  const seats: Vector3[] = [
    [14, 7, 0.7],
    [8, 3, 4],
  ];
  const job = { ...plainJob(room, materials[0], [2.5, 5, 1.6], seats, { rays: 20_000 }), materials };
  const traces: Awaited<ReturnType<typeof traceSource>>[] = [];
  for (let seed = 0; seed < 24; seed++) traces.push(await traceSource(room, { ...job, seed }));
  const ratios = (["EDT", "T30", "C80", "G", "LF"] as const).flatMap((name) =>
    seats.map((_, seat) => {
      const of = (part: "values" | "standardErrors") =>
        traces.map(({ receivers }) => Number(receivers[seat].estimate[part][name][MID]));
      const values = of("values");
      const spread =
        rootMeanSquare(values.map((value) => value - mean(values))) * Math.sqrt(values.length / (values.length - 1));
      return spread / rootMeanSquare(of("standardErrors"));
    }),
  );
  const ratio = rootMeanSquare(ratios);
  return {
    name: "the spread over 24 seeds, over the stated standard error",
    found: ratio.toFixed(2),
    required: "0.8 to 1.25",
    passed: ratio >= 0.8 && ratio <= 1.25,
  };
}
