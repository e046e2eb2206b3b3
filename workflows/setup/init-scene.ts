import { existsSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../../base/input-error.ts";
import { shellWord } from "../../base/shell-word.ts";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { writeWholeFile } from "../../pipeline/files/write-whole.ts";
import { loadModel } from "../../pipeline/inputs/load-model.ts";
import { formatScene } from "../../scene/format-scene.ts";
import { sampleSoundFor } from "../../scene/sample-sounds.ts";
import { copySampleSound } from "./copy-sample-sound.ts";
import { type InitFlags, type ModelReader, type ProposedScene, proposeScene } from "./propose-scene.ts";

export interface WrittenScene extends Pick<ProposedScene, "reading" | "warnings"> {
  path: string;
}

export interface InitOptions {
  /** The scene's file, in the model's folder. By default it is named after the model. */
  fileName?: string;
  /** The scene's title. */
  name?: string;
  read?: ModelReader;
}

/** Writes a scene beside a model that renders as it is. It never replaces a file. */
export async function initScene(
  modelPath: string,
  flags: InitFlags = {},
  options: InitOptions = {},
): Promise<WrittenScene> {
  if (extname(modelPath).toLowerCase() === ".json") {
    throw new InputError(
      `${modelPath}: init takes a model. For a scene, run "auralize render ${shellWord(modelPath)}".`,
    );
  }
  const { name, read = (reading) => loadModel(modelPath, reading) } = options;
  const path = join(dirname(modelPath), options.fileName ?? `${basename(modelPath, extname(modelPath))}.json`);
  refuseExisting(path);
  const { scene, reading, warnings } = await proposeScene(read, modelPath, flags);
  scene.sources[0].audio = await copySampleSound(dirname(modelPath), sampleSoundFor(flags.use));
  refuseExisting(path);
  const $schema = pathToFileURL(packagePath("dist", "scene.schema.json")).href;
  await writeWholeFile(path, formatScene({ $schema, version: scene.version, name, ...scene }));
  return { path, reading, warnings };
}

function refuseExisting(path: string): void {
  if (!existsSync(path)) return;
  throw new InputError(
    `${path}: it exists already, and init never overwrites a scene. Render it, or move it away first.`,
  );
}

export function formatNextSteps({ path, reading }: WrittenScene): string {
  return [
    reading,
    `Wrote ${path}. Its materials are guessed from the names of the surfaces, and their relief from their size: check them against "auralize materials".`,
    `Next: auralize render ${shellWord(path)}`,
  ].join("\n");
}
