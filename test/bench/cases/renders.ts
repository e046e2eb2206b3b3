import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { justNoticeableDifference, PARAMETER_NAMES } from "../../../acoustics/parameters/names.ts";
import { mean } from "../../../base/statistics.ts";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import { CLI, scratchFolder } from "../../support/command.ts";
import { distanceInJnd, saveScene, sceneOfMeasuredRoom } from "../../validate/measured-room.ts";
import { benchHall, benchScene, EMBREE_LEFT_OUT, embreeRate } from "../hall.ts";
import { compare, measureCommand, type Row, repeat, seconds, spread } from "../measure.ts";

/** What 100,000 rays fly in 2.5 s of that hall, if none is ended early. */
const MILLION_BOUNCES = 5.4;

const render = (scene: string, ...options: string[]) =>
  measureCommand(["render", scene, "--out", scratchFolder(), ...options]);

const timeAndMemory = (runs: ReturnType<typeof render>[]) =>
  `${spread(
    runs.map((run) => run.seconds),
    "s",
  )}, ${spread(
    runs.map((run) => run.megabytes),
    "MB",
  )}`;

export async function* run(): AsyncIterable<Row> {
  const milliseconds = async (...args: string[]) => 1000 * (await seconds(() => spawnSync(process.execPath, args)));
  yield compare(
    "auralize --help",
    "bare Node",
    "ms",
    await repeat(21, async () => [await milliseconds(CLI, "--help"), await milliseconds("-e", "")]),
  );

  const { file } = benchHall(10_000);
  for (const [name, audio] of [
    ["responses", undefined],
    ["and 20 s of music", packagePath("rooms", "music.wav")],
  ]) {
    const scene = benchScene(file, 100_000, { audio });
    const runs = await repeat(7, () => ({
      ...render(scene),
      embreeSeconds: MILLION_BOUNCES / (embreeRate(file) ?? Number.NaN),
    }));
    const row = compare(
      `10k triangles, 100,000 rays: ${name}`,
      "Embree's bare bounces",
      "s",
      runs.map((run) => [run.seconds, run.embreeSeconds]),
    );
    yield {
      ...(runs[0].embreeSeconds ? row : { work: row.work, baseline: EMBREE_LEFT_OUT }),
      ours: timeAndMemory(runs),
    };
  }

  const hall = await repeat(3, () => render(packagePath("rooms", "symphony-hall.json")));
  yield { work: "the symphony hall", ours: timeAndMemory(hall), baseline: "target: 10 s, 500 MB" };
  yield* elmiaHall();
}

function* elmiaHall(): Iterable<Row> {
  const work = "the Elmia hall, 12 pairs";
  const data = process.env.AURALIZE_BENCH_DATA;
  if (!data) return yield { work, ours: "left out: set AURALIZE_BENCH_DATA" };
  const scene = saveScene(sceneOfMeasuredRoom(join(data, "rooms", "ptb-rr2-elmia")));
  const runs = ["1", "2", "3"].map((seed) => render(scene, "--seed", seed, "--json"));
  yield { work, ours: timeAndMemory(runs), baseline: "target: 10 s" };

  const [first, second] = runs.map(({ stdout }) => (JSON.parse(stdout) as Results).pairs);
  const gaps = PARAMETER_NAMES.filter((name) => justNoticeableDifference(name, 1)).map((name) => {
    const bands = first.flatMap((pair, index) =>
      Object.entries(pair.parameters[name]).map(([band, value]) =>
        distanceInJnd(name, second[index].parameters[name][band], value ?? Number.NaN),
      ),
    );
    return { name, gap: mean(bands) };
  });
  const worst = gaps.reduce((a, b) => (a.gap > b.gap || Number.isNaN(a.gap) ? a : b));
  yield {
    work: "  mean gap between two seeds",
    ours: `${worst.gap.toFixed(2)} JND at most (${worst.name})`,
    baseline: "target: 0.4 JND",
  };
}
