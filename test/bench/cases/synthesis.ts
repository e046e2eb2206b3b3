import { loadOutput } from "../../../pipeline/inputs/load-output.ts";
import { synthesiseResponses } from "../../../render/synthesis/synthesise.ts";
import { decayingTail, fieldOf, shoeboxArrivals } from "../../render/synthesis/fields.ts";
import { type Row, seconds, spread } from "../measure.ts";

const RUNS = 7;

/** Each case's first run is apart, since a render of one receiver has no other. Only the first case's is cold. */
export async function* run(): AsyncIterable<Row> {
  const arrivals = shoeboxArrivals([38, 23, 18], [4, 11, 2], [22, 8, 1.2], 6, 0.6);
  const hall = fieldOf(
    arrivals,
    decayingTail(0.02, (band) => 2.15 - 0.15 * band),
  );
  const tunnel = fieldOf(shoeboxArrivals([100, 8, 6], [20, 4, 1.5], [40, 3, 1.2], 12, 0.95), {
    seconds: 30,
    power: () => 1,
  });
  const cases = [
    [hall, "ortho5"],
    [hall, "binaural"],
    [hall, "ambisonic5"],
    [tunnel, "ortho5"],
  ] as const;
  for (const [field, layout] of cases) {
    const output = await loadOutput({ layout });
    const times: number[] = [];
    for (let run = 0; run <= RUNS; run++) {
      times.push(1000 * (await seconds(() => synthesiseResponses(field, output, { facing: [-1, 0, 0], seed: 1 }))));
    }
    yield {
      work: `${layout} and omni: ${field === hall ? 2.5 : 30} s, ${field.arrivals.length} arrivals`,
      ours: `${spread(times.slice(1), "ms")}; first run ${spread(times.slice(0, 1), "ms")}`,
    };
  }
}
