import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { loadScene, resolveScenePath } from "../../../pipeline/inputs/load-scene.ts";
import { mapSceneFiles } from "../../../scene/scene-files.ts";
import type { SceneInput } from "../../../scene/schema.ts";
import { scratchFolder } from "../../support/command.ts";
import { rectangle } from "../../tracing/edges/obstacles.ts";
import { box, toObj } from "../../tracing/shapes.ts";
import { saveScene, sceneOfMeasuredRoom } from "../../validate/measured-room.ts";
import { benchScene, HALL_SIZE } from "../hall.ts";
import { compare, measureCommand, type Row, repeat } from "../measure.ts";

const secondsFor = (scene: string) => measureCommand(["render", scene, "--out", scratchFolder()]).seconds;

export async function* run(): AsyncIterable<Row> {
  const loaded = await loadScene(packagePath("rooms", "symphony-hall.json"));
  yield await onAndOff(
    "the symphony hall",
    mapSceneFiles(loaded.scene, (path) => resolveScenePath(loaded, path)),
  );
  const data = process.env.AURALIZE_BENCH_DATA;
  yield data
    ? await onAndOff("the Elmia hall", sceneOfMeasuredRoom(join(data, "rooms", "ptb-rr2-elmia")))
    : { work: "the Elmia hall", ours: "left out: set AURALIZE_BENCH_DATA" };
  const [many, few] = [hallWithPanels(40, 25), hallWithPanels(10, 10)];
  const pairs = await repeat(3, () => [secondsFor(many), secondsFor(few)]);
  yield compare("a hall with 4,000 edges of panels", "400 edges", "s", pairs);
}

async function onAndOff(name: string, scene: SceneInput) {
  const scenes = [true, false].map((diffraction) =>
    saveScene({ ...scene, tracing: { ...scene.tracing, diffraction } }),
  );
  return compare(`${name} with diffraction`, "without", "s", await repeat(3, () => scenes.map(secondsFor)));
}

/** They hang at three heights, and cover a quarter of the ceiling. */
export function hallWithPanels(rows: number, columns: number) {
  const [length, width] = [HALL_SIZE[0] / rows, HALL_SIZE[1] / columns];
  const panels = Array.from({ length: rows * columns }, (_, index) => {
    const [row, column] = [Math.floor(index / columns), index % columns];
    const corner = [(row + 0.25) * length, (column + 0.25) * width, 10 + (index % 3)] as const;
    return rectangle("panels", corner, [length / 2, 0, 0], [0, width / 2, 0]);
  });
  const file = join(scratchFolder(), "hall.obj");
  writeFileSync(file, toObj([...box(...HALL_SIZE), ...panels]));
  return benchScene(file, 100_000);
}
