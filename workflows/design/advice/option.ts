import { parseJson } from "../../../base/json/parse-json.ts";
import { roundTo } from "../../../base/round.ts";
import { sum } from "../../../base/statistics.ts";
import { readInput } from "../../../pipeline/files/read-input.ts";
import { writeWholeFile } from "../../../pipeline/files/write-whole.ts";
import { formatScene } from "../../../scene/format-scene.ts";
import { withMaterial } from "../../../scene/materials/edit-materials.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import { keyOf, type SceneChanges } from "../../../scene/scene-keys.ts";
import { SCENE_FORMAT, type SceneInput } from "../../../scene/schema.ts";
import type { Part, Treatment } from "./types.ts";

/** The parts as an option of the scene. */
export function changesFor(
  { model, specification, library, loaded }: PreparedScene,
  parts: readonly Part[],
): SceneChanges {
  const treated = parts.reduce((entries, { surface, material, share }, index) => {
    // Each later part takes its share from all before it.
    const later = sum(parts.slice(index + 1).map((part) => (part.surface === surface ? part.share : 0)));
    const change = { material, share: Math.min(1, roundTo(share / (1 - later), 4)) };
    return withMaterial({ surfaceNames: model.room.surfaceNames, specification: entries, library }, surface, change);
  }, specification);
  const changed = Object.entries(treated).filter(([key, entry]) => entry !== specification[key]);
  const keyed = changed.map(([key, entry]) => [keyOf(["materials", key]), entry]);
  // An option cannot reach into a table, so it takes the table's place.
  const isWhole = typeof loaded.scene.materials === "string" || keyed.some(([key]) => key === undefined);
  return JSON.parse(
    JSON.stringify(
      isWhole ? { materials: { ...specification, ...Object.fromEntries(changed) } } : Object.fromEntries(keyed),
    ),
  );
}

/** Adds the treatments to a scene file's options. */
export async function saveTreatments(scenePath: string, treatments: readonly Treatment[]): Promise<void> {
  const scene = SCENE_FORMAT.migrate(parseJson(await readInput(scenePath), scenePath), scenePath) as SceneInput;
  const added = Object.fromEntries(treatments.map(({ name, changes }) => [name, changes]));
  await writeWholeFile(scenePath, formatScene({ ...scene, options: { ...scene.options, ...added } }));
}
