import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { readResults, readSeatMap } from "../../../pipeline/formats/read-result.ts";
import { loadScene, resolveScenePath } from "../../../pipeline/inputs/load-scene.ts";
import { mapSceneFiles } from "../../../scene/scene-files.ts";
import { scratchFolder } from "../../support/command.ts";
import { measureCommand, type Row, spread } from "../measure.ts";

/** A map of some 500 seats in the symphony hall, traced until converged, beside one seat traced alone. */
export async function* run(): AsyncIterable<Row> {
  const loaded = await loadScene(packagePath("rooms", "symphony-hall.json"));
  const hall = mapSceneFiles(loaded.scene, (path) => resolveScenePath(loaded, path));
  const sources = hall.sources.map(({ name, position }) => ({ name, position }));
  const folder = scratchFolder();
  const out = join(folder, "out");
  const render = (changes: object) => {
    writeFileSync(join(folder, "scene.json"), JSON.stringify({ ...hall, sources, ...changes }));
    return measureCommand(["render", join(folder, "scene.json"), "--out", out]);
  };

  const one = render({ receivers: hall.receivers.slice(0, 1) });
  const map = render({ receivers: [], seatMap: { surfaces: ["AUDIENCE*"], spacing: 1.48, height: 0.7 } });
  const results = await readResults(out);
  const seatCount = (await readSeatMap(out, results))?.seats.length ?? 0;
  yield {
    work: `${seatCount} seats in the symphony hall, ${results.sources[0].converged ? "converged" : "NOT converged"}`,
    ours: `${spread([map.seconds], "s")}, ${Math.round(map.megabytes)} MB`,
    baseline: `${spread([one.seconds], "s")} to render one seat`,
    ratio: `${spread([(seatCount * one.seconds) / map.seconds], "×")} faster a seat`,
  };
}
