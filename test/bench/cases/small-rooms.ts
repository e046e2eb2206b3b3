// A data set with every default on, beside the first release. Both get the same scenes, and take turns.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { measureBatch, smallRooms } from "../batches.ts";
import { compare, type Row } from "../measure.ts";

const { AURALIZE_BENCH_RELEASE: RELEASE } = process.env;

export async function* run(): AsyncIterable<Row> {
  const work = "100 small rooms, converged, at 16 kHz, on two cores";
  if (!RELEASE) return yield { work, ours: "left out: set AURALIZE_BENCH_RELEASE" };
  const args = [smallRooms(100, { sampleRate: 16_000 }), "--threads", "2"];
  const runs = [];
  for (let turn = 0; turn < 2; turn++) {
    const pair = [await measureBatch(args), await measureBatch(args, { program: join(RELEASE, "dist", "cli.js") })];
    for (const { out } of pair) rmSync(out, { recursive: true });
    runs.push(pair);
  }
  for (const [title, key] of [
    [work, "seconds"],
    ["  CPU time", "cpuSeconds"],
  ] as const) {
    yield compare(
      title,
      "the first release",
      "s",
      runs.map((pair) => pair.map((batch) => batch[key])),
    );
  }
}
