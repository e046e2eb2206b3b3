import type { Material } from "../../acoustics/material.ts";
import { InputError } from "../../base/input-error.ts";
import { editDistance, nearestWord } from "../../base/nearest-word.ts";
import { readTable, type Table, type TableRow } from "../../base/tables/read-table.ts";
import { quote } from "../../base/wording.ts";
import { coefficientColumns, readCoefficient } from "./coefficient-columns.ts";
import { toBandValues } from "./coefficients.ts";
import { LIBRARY_TABLES } from "./library.generated.ts";
import { scatteringFromRelief } from "./scattering.ts";

export interface LibraryMaterial extends Material {
  name: string;
  group: string;
  description: string;
  /** Our estimate of the depth of the finish's own relief, which gives its scattering. */
  reliefMetres: number;
  /** Where the absorption was published. */
  source: string;
}

/** Other spellings, by the one that the library uses. */
const SPELLINGS = new Map([
  ["fiber", "fibre"],
  ["paneling", "panelling"],
  ["theater", "theatre"],
  ["drywall", "plasterboard"],
  ["drape", "curtain"],
  ["timber", "wood"],
  ["rug", "carpet"],
  ["people", "audience"],
]);

const MAX_QUERY_WORDS = 20;

/** By name. A render needs only a few materials, so each is worked out when it is first asked for. */
const library = once(readLibrary);

function readShippedTable(fileName: string, requiredColumns: string[]): Table {
  return readTable(new TextEncoder().encode(LIBRARY_TABLES[fileName]), fileName, { requiredColumns });
}

function readLibrary(): Map<string, () => LibraryMaterial> {
  const sources = readShippedTable("sources.csv", ["source", "citation"]).rows;
  const citations = new Map(sources.map((row) => [row.text("source"), row.text("citation")]));
  const table = readShippedTable("library.csv", ["name", "group", "relief_m", "source", "description"]);
  const columns = coefficientColumns(table, "library.csv");
  const readRow = (row: TableRow): LibraryMaterial => ({
    name: row.text("name"),
    group: row.text("group"),
    description: row.text("description"),
    absorption: Object.freeze(toBandValues(readCoefficient(row, columns, "absorption") ?? {}, row.place)),
    scattering: Object.freeze(scatteringFromRelief(row.number("relief_m"))),
    reliefMetres: row.number("relief_m"),
    source: citations.get(row.text("source")) ?? row.text("source"),
  });
  return new Map(table.rows.map((row) => [row.text("name"), once(() => Object.freeze(readRow(row)))]));
}

function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}

export function listMaterials(): LibraryMaterial[] {
  return [...library().values()].map((read) => read());
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The materials in whose name, group or description each word of `query` occurs; matches by name come first. */
export function searchMaterials(query: string): LibraryMaterial[] {
  const singulars = wordsOf(query).map((word) => word.replace(/(?<=\p{L}{2}[^s])s$/u, ""));
  const stems = singulars.map((word) => SPELLINGS.get(word) ?? word);
  if (stems.length === 0) return [];
  const holdsAll = (text: string): boolean => stems.every((stem) => text.toLowerCase().includes(stem));
  return listMaterials()
    .filter(({ name, group, description }) => holdsAll(`${name} ${group} ${description}`))
    .sort((a, b) => Number(holdsAll(b.name)) - Number(holdsAll(a.name)));
}

/** `query` with each word that the library does not know replaced by the nearest that it does, or dropped. */
export function correctSpelling(query: string): string {
  const vocabulary = new Set(listMaterials().flatMap((each) => wordsOf(`${each.name} ${each.description}`)));
  // Every very short word is one slip from some other.
  const words = wordsOf(query).filter((word) => word.length > 3 || vocabulary.has(word));
  const correct = (word: string): string | undefined => SPELLINGS.get(word) ?? nearestWord(word, vocabulary);
  return words
    .slice(0, MAX_QUERY_WORDS)
    .flatMap((word) => correct(word) ?? [])
    .join(" ");
}

function nearestMaterialName(name: string): string | undefined {
  const byWords = searchMaterials(correctSpelling(name)).map((material) => material.name);
  const allNames = listMaterials().map((material) => material.name);
  const byLetters = nearestWord(name, allNames);
  const isSlip = byLetters !== undefined && editDistance(name, byLetters) <= 2;
  return isSlip ? byLetters : (byWords[0] ?? byLetters);
}

/** The library's material of that name, in any letter case and with spaces or `_` for its hyphens. */
export function findMaterial(name: string, place?: string): LibraryMaterial {
  const wanted = wordsOf(name).join("-");
  const found = library().get(wanted)?.();
  if (found) return found;
  const nearest = nearestMaterialName(wanted);
  throw new InputError(
    `${place === undefined ? "The" : `${place}: the`} library has no material ${quote(name)}.` +
      `${nearest === undefined ? "" : ` Did you mean ${quote(nearest)}?`} Search it with: auralize materials WORD`,
  );
}

/** Undefined for a name that the library does not spell so. */
export function groupOf(name: string): string | undefined {
  return library().get(name)?.().group;
}
