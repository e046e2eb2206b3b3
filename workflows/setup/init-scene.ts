import { existsSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../../base/input-error.ts";
import { shellWord } from "../../base/shell-word.ts";
import { counted } from "../../base/wording.ts";
import { sizeOf } from "../../geometry/mesh/measure.ts";
import { UNIT_NAMES } from "../../geometry/units.ts";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { writeWholeFile } from "../../pipeline/files/write-whole.ts";
import { loadModel } from "../../pipeline/inputs/load-model.ts";
import { formatScene } from "../../scene/format-scene.ts";
import { guessMaterial } from "../../scene/materials/guess-material.ts";
import type { LoadedModel } from "../../scene/prepared-model.ts";
import type { SceneInput } from "../../scene/schema.ts";
import { SCENE_FORMAT } from "../../scene/schema.ts";
import { copySampleSound } from "./copy-sample-sound.ts";
import { inspectModel, type ModelFlags } from "./inspect-model.ts";
import { suggestPositions } from "./suggest-positions.ts";

export interface WrittenScene {
  path: string;
  /** How the model was read, in a sentence. */
  reading: string;
  warnings: string[];
}

const TAKEN_AS_OPEN = "The scene has model.open, so renders will not warn of leaks. Delete it once the room is closed.";

/** Writes a scene beside a model that renders as it is. It never replaces a file. */
export async function initScene(modelPath: string, flags: ModelFlags = {}): Promise<WrittenScene> {
  if (extname(modelPath).toLowerCase() === ".json") {
    throw new InputError(
      `${modelPath}: init takes a model. For a scene, run "auralize render ${shellWord(modelPath)}".`,
    );
  }
  const path = join(dirname(modelPath), `${basename(modelPath, extname(modelPath))}.json`);
  refuseExisting(path);
  const { model, changes } = await loadAsLikely(modelPath, flags);
  const inspection = inspectModel(model);
  const positions = suggestPositions(inspection);
  const size = `${sizeOf(model.room.bounds)
    .map((metres) => Number(metres.toPrecision(3)))
    .join(" × ")} m`;
  if (!positions) {
    throw new InputError(
      `${modelPath}: it spans ${size}, and has no floor with room for a source and a listener. ` +
        'Look at it with "auralize check", and give --units or --up if they are wrong.',
    );
  }

  const { surfaceNames } = model.room;
  const receiverNames = positions.receivers.length > 1 ? ["near", "far"] : ["listener"];
  const scene: SceneInput = {
    $schema: pathToFileURL(packagePath("dist", "scene.schema.json")).href,
    version: SCENE_FORMAT.version,
    model: { file: basename(modelPath), units: model.units, up: model.up, open: !inspection.isEnclosed || undefined },
    materials: Object.fromEntries(surfaceNames.map((name) => [name, { material: guessMaterial(name), guess: true }])),
    sources: [
      { name: "music", position: [...positions.source], audio: await copySampleSound(dirname(modelPath), "music") },
    ],
    receivers: positions.receivers.map((position, index) => ({ name: receiverNames[index], position: [...position] })),
    output: { layout: "ortho5", headphones: true },
  };
  refuseExisting(path);
  await writeWholeFile(path, formatScene(scene));
  const unit = model.units ? UNIT_NAMES[model.units] : "its own unit";
  const reading = `Read in ${unit} with ${model.up} up, the model spans ${size} and has ${counted(surfaceNames.length, "surface")}.`;
  return {
    path,
    reading,
    warnings: [...changes, ...inspection.warnings, ...(inspection.isEnclosed ? [] : [TAKEN_AS_OPEN])],
  };
}

function refuseExisting(path: string): void {
  if (!existsSync(path)) return;
  throw new InputError(
    `${path}: it exists already, and init never overwrites a scene. Render it, or move it away first.`,
  );
}

/** Reads the model again if its size or shape speaks against what was declared or assumed, unless the user has chosen. */
async function loadAsLikely(path: string, flags: ModelFlags): Promise<{ model: LoadedModel; changes: string[] }> {
  const first = await loadModel(path, { units: flags.units, up: flags.up });
  const [units, up] = [flags.units ?? first.likelyUnits, flags.up ?? first.likelyUp];
  const changes: string[] = [];
  if (units && units !== first.units)
    changes.push(`Its size suggests ${UNIT_NAMES[units]}, so the scene has model.units "${units}".`);
  if (up !== first.up) changes.push(`Its shape suggests that ${up} is up, so the scene has model.up "${up}".`);
  const advice = 'If that is wrong, delete the scene and run "auralize init" with --units or --up.';
  if (changes.length === 0) return { model: first, changes };
  return {
    model: await loadModel(path, { units, up }),
    changes: [`${basename(path)}: ${[...changes, advice].join(" ")}`],
  };
}

export function formatNextSteps({ path, reading }: WrittenScene): string {
  return [
    reading,
    `Wrote ${path}. Its materials are guessed from the names of the surfaces: check them against "auralize materials".`,
    `Next: auralize render ${shellWord(path)}`,
  ].join("\n");
}
