import type { Material } from "../../acoustics/material.ts";
import { InputError } from "../../base/input-error.ts";
import { didYouMean, nearestWord } from "../../base/nearest-word.ts";
import { foldCase } from "../../base/text.ts";
import { quote, quoteSome } from "../../base/wording.ts";
import { matchesGlob } from "../../geometry/names.ts";
import { datasheetNotes } from "./datasheet.ts";
import { libraryNameOf, type OwnLibrary, resolveEntry } from "./resolve-entry.ts";
import type { MaterialEntry, MaterialSpecification } from "./types.ts";

export interface MaterialAssignment {
  /** By surface. */
  materials: Material[];
  /** By surface: the key of the specification that gave it its material. */
  keys: string[];
  /** By surface: the library material that its entry names, if any. */
  libraryNames: (string | undefined)[];
  warnings: string[];
}

/**
 * Gives each surface its material. `place` is the file that holds the specification, for messages. `ignored` are the
 * names or globs of what was left out of the model, whose keys are idle but no mistake.
 */
export function assignMaterials(
  surfaceNames: readonly string[],
  specification: MaterialSpecification,
  place: string,
  library: OwnLibrary = [],
  ignored: readonly string[] = [],
): MaterialAssignment {
  const allKeys = Object.keys(specification);
  const resolved = allKeys.map((key) =>
    resolveEntry(specification[key], `${place}: material of ${quote(key)}`, library),
  );
  const { indices, unusedKeys } = matchKeys(surfaceNames, allKeys, place);
  const keys = indices.map((index) => allKeys[index]);
  const isIgnored = (key: string): boolean =>
    ignored.some((pattern) => matchesGlob(pattern, key.trim()) || matchesGlob(key.trim(), pattern));
  return {
    materials: indices.map((index) => resolved[index]),
    keys,
    libraryNames: keys.map((key) => libraryNameOf(specification[key], library)),
    warnings: [
      ...unusedWarnings(
        unusedKeys.filter((key) => !isIgnored(key)),
        surfaceNames,
        place,
      ),
      ...guessWarnings(keys, specification, place),
      ...datasheetNotes(specification, keys, place),
    ],
  };
}

/** For each surface, the index of the key that gives it its material. */
export function matchKeys(
  surfaceNames: readonly string[],
  keys: readonly string[],
  place: string,
): { indices: number[]; unusedKeys: string[] } {
  const indices = surfaceNames.map(keyMatcher(keys, place));
  const usedIndices = new Set(indices);
  const unusedKeys = keys.filter((_, index) => !usedIndices.has(index));
  const bareSurfaces = surfaceNames.filter((_, surface) => indices[surface] < 0);
  if (bareSurfaces.length > 0) throw unmatchedError(bareSurfaces, unusedKeys, place);
  return { indices, unusedKeys };
}

function isGlob(key: string): boolean {
  return /[*?]/.test(key);
}

/**
 * Finds the index of a surface's key, or −1: its very name, then its name in another letter case, then the glob that
 * spells out most, so that `*` is the last resort wherever it is listed.
 */
function keyMatcher(keys: readonly string[], place: string): (surfaceName: string) => number {
  const indexByKey = new Map(keys.map((key, index) => [key, index]));
  const keysByFoldedName = new Map<string, string[]>();
  for (const key of keys) keysByFoldedName.set(foldCase(key), [...(keysByFoldedName.get(foldCase(key)) ?? []), key]);
  const spelledLength = (glob: string): number => glob.replaceAll("*", "").length;
  const globs = keys.filter(isGlob).sort((a, b) => spelledLength(b) - spelledLength(a));
  return (name) => {
    const namesakes = indexByKey.has(name) ? [name] : (keysByFoldedName.get(foldCase(name)) ?? []);
    if (namesakes.length > 1) {
      throw new InputError(
        `${place}: the material keys ${quoteSome(namesakes)} all name surface ${quote(name)}. Keep one.`,
      );
    }
    return indexByKey.get(namesakes[0] ?? globs.find((glob) => matchesGlob(glob, name))) ?? -1;
  };
}

/** Names the surfaces that no key matches, for a caller that can guess their materials. */
export class BareSurfacesError extends InputError {
  readonly surfaces: readonly string[];

  constructor(message: string, surfaces: readonly string[]) {
    super(message);
    this.surfaces = surfaces;
  }
}

function unmatchedError(surfaces: readonly string[], unusedKeys: readonly string[], place: string): InputError {
  const subject = surfaces.length === 1 ? `surface ${quote(surfaces[0])} has` : `surfaces ${quoteSome(surfaces)} have`;
  const misspelt = nearestWord(surfaces[0], unusedKeys);
  const hint = misspelt === undefined ? "" : ` Is the key ${quote(misspelt)} meant for ${quote(surfaces[0])}?`;
  return new BareSurfacesError(
    `${place}: ${subject} no material.${hint} ` +
      `Add an entry such as ${quote(surfaces[0])}: "plaster-on-brick" to the materials, or "*" for all other surfaces.`,
    surfaces,
  );
}

/** One each for the first few, since a table of every finish that an office uses would fill the screen. */
function unusedWarnings(unusedKeys: readonly string[], surfaceNames: readonly string[], place: string): string[] {
  const warnings = unusedKeys.slice(0, 5).map((key) => {
    const isOverruled = surfaceNames.some((name) => matchesGlob(key, name));
    const cause = isOverruled
      ? "each surface that it matches has a closer key."
      : `it matches no surface.${didYouMean(key, surfaceNames) || ` The model has ${quoteSome(surfaceNames)}.`}`;
    return `${place}: the material key ${quote(key)} is unused: ${cause}`;
  });
  const rest = unusedKeys.slice(warnings.length);
  return rest.length === 0 ? warnings : [...warnings, `${place}: also unused: ${quoteSome(rest)}.`];
}

/** Whether the material, or a part of it, is a guess. */
export function holdsGuess(entry: MaterialEntry): boolean {
  return typeof entry !== "string" && (entry.guess === true || (entry.mix ?? []).some(holdsGuess));
}

function guessWarnings(usedKeys: readonly string[], specification: MaterialSpecification, place: string): string[] {
  const guessed = [...new Set(usedKeys)].filter((key) => holdsGuess(specification[key]));
  if (guessed.length === 0) return [];
  return [
    `${place}: the material is only a guess for ${quoteSome(guessed)}. ` +
      'Check each against "auralize materials", then delete its "guess".',
  ];
}
