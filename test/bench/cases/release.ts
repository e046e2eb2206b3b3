// Whole renders with every default on, beside the first release. Both get the same scenes, and take turns.
import { join } from "node:path";
import { justNoticeableDifference, PARAMETER_NAMES, type ParameterName } from "../../../acoustics/parameters/names.ts";
import { mean } from "../../../base/statistics.ts";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { readResults, readSeatMap } from "../../../pipeline/formats/read-result.ts";
import { loadScene, resolveScenePath } from "../../../pipeline/inputs/load-scene.ts";
import { mapSceneFiles } from "../../../scene/scene-files.ts";
import { CLI, scratchFolder } from "../../support/command.ts";
import { distanceInJnd, saveScene, sceneOfMeasuredRoom } from "../../validate/measured-room.ts";
import { compare, measureCommand, type Row, spread } from "../measure.ts";

const { AURALIZE_BENCH_RELEASE: RELEASE, AURALIZE_BENCH_DATA: DATA } = process.env;
const BANDS_HZ = [125, 250, 500, 1000, 2000, 4000];

export async function* run(): AsyncIterable<Row> {
  const hall = RELEASE ? join(RELEASE, "rooms", "symphony-hall.json") : packagePath("rooms", "symphony-hall.json");
  yield* compareRenders("the symphony hall with headphones", 4, hall, "--headphones");
  const work = "the Elmia hall, 12 pairs";
  if (DATA) yield* compareRenders(work, 3, saveScene(sceneOfMeasuredRoom(join(DATA, "rooms", "ptb-rr2-elmia"))));
  else yield { work, ours: "left out: set AURALIZE_BENCH_DATA" };
  yield* compareRenders("538 seats in the symphony hall", 2, await seatMapOf(hall));
}

async function seatMapOf(scenePath: string) {
  const loaded = await loadScene(scenePath);
  const { model, materials, sources } = mapSceneFiles(loaded.scene, (path) => resolveScenePath(loaded, path));
  return saveScene({
    model: { file: model.file },
    materials,
    sources: sources.map(({ name, position }) => ({ name, position: [...position] })),
    receivers: [],
    seatMap: { surfaces: ["AUDIENCE*"], spacing: 1.48, height: 0.7 },
  });
}

async function* compareRenders(work: string, seedCount: number, ...args: string[]): AsyncIterable<Row> {
  const programs = RELEASE ? [CLI, join(RELEASE, "dist", "cli.js")] : [CLI];
  const bySeed = Array.from({ length: seedCount }, (_, seed) =>
    programs.map((program) => {
      const out = scratchFolder();
      return { out, ...measureCommand(["render", ...args, "--out", out, "--seed", String(seed + 1)], program) };
    }),
  );
  const row = (work: string, unit: string, pairs: number[][]): Row =>
    RELEASE
      ? compare(work, "the first release", unit, pairs)
      : { work, ours: spread(pairs.flat(), unit), baseline: "the first release left out: set AURALIZE_BENCH_RELEASE" };
  const column = (key: "seconds" | "cpuSeconds" | "megabytes") => bySeed.map((runs) => runs.map((run) => run[key]));
  yield row(work, "s", column("seconds"));
  yield row("  CPU time", "s", column("cpuSeconds"));
  yield row("  peak memory", "MB", column("megabytes"));
  const gaps = await Promise.all(programs.map((_, program) => seedGaps(bySeed.map((runs) => runs[program].out))));
  yield row("  mean gap between seeds, in the worst parameter", "JND", [gaps.map((each) => Math.max(...each))]);
  yield row("  and in the average parameter", "JND", [gaps.map(mean)]);
}

/** For each parameter, the mean gap between any two of the results, over the places and the bands. */
async function seedGaps(folders: string[]) {
  const results = await Promise.all(folders.map(figuresIn));
  const couples = results.flatMap((first, index) => results.slice(index + 1).map((second) => [first, second]));
  return PARAMETER_NAMES.filter((name) => justNoticeableDifference(name, 1)).map((name) => {
    const gaps = couples.flatMap(([first, second]) => {
      const others = second(name);
      return first(name).map((value, at) => distanceInJnd(name, others[at], value ?? Number.NaN));
    });
    return mean(gaps.filter(Number.isFinite));
  });
}

async function figuresIn(folder: string) {
  const results = await readResults(folder);
  const seats = (await readSeatMap(folder, results))?.sources ?? [];
  return (name: ParameterName) =>
    [...results.pairs, ...seats].flatMap(({ parameters }) => BANDS_HZ.flatMap((hz) => parameters[name][hz]));
}
