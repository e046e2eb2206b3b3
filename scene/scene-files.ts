import { NAMED_PATTERNS, type PatternName } from "../acoustics/directivity.ts";
import { isPlainObject, spelling } from "../base/json/check-data.ts";
import { BUILT_IN_NAMES } from "../render/layouts/built-in.ts";
import { withChanges } from "./scene-keys.ts";
import { SCENE_FORMAT, type SceneInput } from "./schema.ts";

/** A file that a run has read. */
export interface InputFile {
  /** Its path as the scene gives it. */
  name: string;
  path: string;
  sha256: string;
}

function among<Name extends string>(names: readonly Name[], written: string): Name | undefined {
  const spelt = spelling(written, names);
  return names.find((name) => name === spelt);
}

export const PATTERN_NAMES = Object.keys(NAMED_PATTERNS) as PatternName[];

/** The pattern that a source's `directivity` names, or undefined if it is the path of a table. */
export function patternName(directivity: string): PatternName | undefined {
  return among(PATTERN_NAMES, directivity);
}

export function isBuiltInLayout(layout: string): boolean {
  return among(BUILT_IN_NAMES, layout) !== undefined;
}

/** A copy of the scene with every path in it replaced. Nothing else changes, and no key is added. */
export function mapSceneFiles<Given extends SceneInput>(scene: Given, rename: (path: string) => string): Given {
  const copy = structuredClone(scene);
  const { model, materials, sources, receivers, output }: SceneInput = copy;
  if (typeof model === "string") copy.model = rename(model);
  else model.file = rename(model.file);
  if (typeof materials === "string") copy.materials = rename(materials);
  if (typeof copy.library === "string") copy.library = rename(copy.library);
  for (const source of sources) {
    const { audio, directivity } = source;
    if (audio !== undefined) source.audio = rename(audio);
    if (typeof directivity === "string" && !patternName(directivity)) source.directivity = rename(directivity);
  }
  for (const mover of [...sources, ...receivers]) if (typeof mover.path === "string") mover.path = rename(mover.path);
  if (output?.layout !== undefined && !isBuiltInLayout(output.layout)) output.layout = rename(output.layout);
  if (output?.hrtf !== undefined) output.hrtf = rename(output.hrtf);
  if (copy.report?.logo !== undefined) copy.report.logo = rename(copy.report.logo);
  for (const changes of Object.values(copy.options ?? {})) renameInOption(scene, changes, rename);
  return copy;
}

/** Which of an option's values are paths shows only in the scene that it makes. */
function renameInOption(scene: SceneInput, changes: Record<string, unknown>, rename: (path: string) => string): void {
  const paths = listSceneFiles(SCENE_FORMAT.decode(withChanges(scene, changes, "an option"), "an option"));
  const renamed = (value: unknown): unknown => {
    if (typeof value === "string") return paths.includes(value.trim()) ? rename(value.trim()) : value;
    if (Array.isArray(value)) return value.map(renamed);
    if (!isPlainObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, renamed(item)]));
  };
  Object.assign(changes, renamed(changes));
}

/** The paths in a scene, as they are written. A model may refer to further files, which only reading it reveals. */
export function listSceneFiles(scene: SceneInput): string[] {
  const paths = new Set<string>();
  mapSceneFiles(scene, (path) => {
    paths.add(path);
    return path;
  });
  return [...paths];
}
