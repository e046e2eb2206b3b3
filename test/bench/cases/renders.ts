import { spawnSync } from "node:child_process";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { CLI, scratchFolder } from "../../support/command.ts";
import { benchHall, benchScene, embreeLeftOut, embreeRate } from "../hall.ts";
import { compare, measureCommand, type Row, repeat, seconds, spread } from "../measure.ts";

/** What 100,000 rays fly in 2.5 s of that hall, if none is ended early. */
const MILLION_BOUNCES = 5.4;

const render = (scene: string) => measureCommand(["render", scene, "--out", scratchFolder()]);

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
    const scene = benchScene(file, 100_000, { audio, diffraction: false });
    const runs = await repeat(5, () => ({
      ...render(scene),
      embreeSeconds: MILLION_BOUNCES / (embreeRate(file, "single rays") ?? Number.NaN),
    }));
    const row = compare(
      `10k triangles, 100,000 rays, no edges: ${name}`,
      "5.4 million of Embree's single rays",
      "s",
      runs.map((run) => [run.seconds, run.embreeSeconds]),
    );
    yield {
      ...(runs[0].embreeSeconds ? row : { work: row.work, baseline: embreeLeftOut("single rays") }),
      ours: timeAndMemory(runs),
    };
  }
}
