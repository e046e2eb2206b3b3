import { copyFile, mkdir, writeFile } from "node:fs/promises";
import { dirname, join, posix } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { quote } from "../../../base/wording.ts";
import { fingerprintOf, type Manifest } from "../manifest.ts";
import type { ListeningTest } from "../test-file/load-test.ts";
import { audioPathOf, configurationOf } from "./configuration.ts";
import { formatYaml } from "./yaml.ts";

export const WEBMUSHRA_FOLDER = "webmushra";
/** webMUSHRA posts its results as a form, without encoding them. */
const FORM_SYNTAX = /[&+%]/;
const RESERVED_NAME = /^(reference|anchor35|anchor70)$/i;

/** Refuses, before anything is traced, a test that webMUSHRA would not run or would record wrongly. Gives warnings. */
export function checkExportable({ scenes, recordings = [], reference, attributes, place }: ListeningTest): string[] {
  const unsendable = [...scenes, ...recordings, ...attributes].find(({ name }) => FORM_SYNTAX.test(name));
  if (unsendable) {
    throw new InputError(
      `${place.label}: webMUSHRA would lose or garble answers under the name ${quote(unsendable.name)}. Rename it without & + or %.`,
    );
  }
  if (reference === undefined) return [];
  const conditions = scenes.filter(({ name }) => name !== reference);
  if (conditions.length === 0)
    throw new InputError(`${place.label}: MUSHRA needs a scene beside the reference. Add one.`);
  const clash = conditions.find(({ name }) => RESERVED_NAME.test(name));
  if (clash)
    throw new InputError(`${place.label}: webMUSHRA keeps the name ${quote(clash.name)} for itself. Rename the scene.`);
  const isMushraScale = attributes.every(({ scale }) => scale.min === 0 && scale.max === 100);
  return isMushraScale
    ? []
    : ["In webMUSHRA, a test with a reference is rated from 0 to 100, and not on its own scale."];
}

/** Adds a tree to `folder` that is to be copied into webMUSHRA's. Gives its files, the configuration first. */
export async function exportWebMushra(folder: string, manifest: Manifest): Promise<string[]> {
  // webMUSHRA appends results by this id, so other stimuli must get another.
  const testId = `auralize-${fingerprintOf(manifest).slice(0, 8)}`;
  const configuration = posix.join(WEBMUSHRA_FOLDER, "configs", `${testId}.yaml`);
  const files = new Set([configuration]);
  for (const sound of [manifest.sample, ...manifest.stimuli]) {
    const copy = posix.join(WEBMUSHRA_FOLDER, audioPathOf(testId, sound));
    await mkdir(dirname(join(folder, copy)), { recursive: true });
    await copyFile(join(folder, sound.file), join(folder, copy));
    files.add(copy);
  }
  await writeFile(join(folder, configuration), formatYaml(configurationOf(manifest, testId)));
  return [...files];
}
