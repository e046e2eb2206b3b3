import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { trajectoryOf } from "../../../render/moving/pose.ts";
import { listSceneFiles } from "../../../scene/scene-files.ts";
import { TWO_ROOMS } from "../../render/moving/measures.ts";
import { SMALL_SCENE, writeScene } from "../../support/scenes.ts";
import { box } from "../../tracing/shapes.ts";

const seatWith = (path) => ({ receivers: [{ name: "seat", position: [4, 3, 1.2], path }] });
const walk = (...points) => points.map(([time, ...position]) => ({ time, position }));

// biome-ignore format: a case a line
test.each([
  [walk([0, 4, 3, 1], [4, 4, 7, 1]), 'the path of receiver "seat" leaves the room through the surface', "at 3 s, at [4, 6, 1]."],
  [walk([1, 4, 1, 1], [3, 6, 1, 1]), 'meets the surface "screen"', "at 2 s, at [5, 1, 1]."],
  [walk([0, -1, 3, 1]), "starts at 0 s, at [-1, 3, 1]", "1 m outside the room"],
  [walk([2, 4, 3, 1], [2, 4, 4, 1]), "has the time 2 s after 2 s", "later"],
  [walk([0, 4, 3, 1], [0.001, 4, 4, 1]), "moves at 1000 m/s", "seconds"],
  [walk([0, 1, 1.5, 1.5], [2, 3, 1.5, 1.5]), "at 1 s, at [2, 1.5, 1.5]", 'same place as source "voice"'],
])("a path that cannot be followed is refused: %#", async (path, first, second) => {
  const { message } = await prepareScene(writeScene(seatWith(path), TWO_ROOMS).loaded).catch((error) => error);
  expect(message).toContain(first);
  expect(message).toContain(second);
});

test("a path may leave by an opening only in the open air", async () => {
  const polygons = box(7, 5, 3).filter(({ vertices }) => vertices.some(([x]) => x < 7));
  const { loaded, vary } = writeScene(seatWith(walk([0, 4, 3, 1], [10, 14, 3, 1])), polygons);
  await expect(prepareScene(loaded)).rejects.toThrow(/leaves the room through an opening at [23]/);
  await expect(prepareScene(vary({ model: { ...SMALL_SCENE.model, open: true } }))).resolves.toBeDefined();
});

test("a table gives times, places and facings, and its faults name their line", async () => {
  const { folder, loaded } = writeScene(seatWith("walk.csv"));
  expect(listSceneFiles(loaded.scene)).toContain("walk.csv");
  writeFileSync(join(folder, "walk.csv"), "Time (s);x;y;z;azimuth\n0;4;3;1,5;170\n1;5;3;1,5;\n2;6;3;1,5;-170\n");
  const { paths, receivers } = await prepareScene(loaded);
  const { position, facing } = trajectoryOf(receivers[0], paths.receivers.get("seat"))(1);
  expect(position).toEqual([5, 3, 1.5]);
  expect(facing[0]).toBeCloseTo(-1, 9);
  writeFileSync(join(folder, "walk.csv"), "time,x,y,z\n0,4,3,1\n4,8,3,1\n");
  await expect(prepareScene(loaded)).rejects.toThrow(/^walk.csv, line 3: .* at 3 s, at \[7, 3, 1\]/);
});
