import { basename, dirname, extname } from "node:path";
import * as z from "zod";
import type { Material } from "../../acoustics/material.ts";
import { InputError } from "../../base/input-error.ts";
import { checkData, isPlainObject } from "../../base/json/check-data.ts";
import { parseJson } from "../../base/json/parse-json.ts";
import { quote } from "../../base/wording.ts";
import { loadTable } from "../../pipeline/files/load-table.ts";
import { readInput } from "../../pipeline/files/read-input.ts";
import { resolveScenePath } from "../../pipeline/inputs/load-scene.ts";
import { checkScene, type ScenePlace } from "../../scene/check-scene.ts";
import { datasheetNotes } from "../../scene/materials/datasheet.ts";
import { readMaterialTable } from "../../scene/materials/material-table.ts";
import { type OwnLibrary, resolveEntry, resolveLibrary } from "../../scene/materials/resolve-entry.ts";
import type { MaterialSpecification } from "../../scene/materials/types.ts";
import { type Scene, sceneSchema } from "../../scene/schema.ts";

export interface OwnMaterials {
  materials: (Material & { name: string })[];
  /** The project's own library. */
  library: OwnLibrary;
  warnings: string[];
}

const TABLE_EXTENSIONS = [".csv", ".tsv", ".xlsx", ".xlsm"];
const ENTRY_KEYS = ["layers", "admittance", "absorption", "material"];

function isJsonText(given: string): boolean {
  return /^\s*[[{]/.test(given) && !given.toLowerCase().endsWith(".json");
}

/** Whether this is for `readMaterials`, and not words to look for in the library. */
export function namesOwnMaterials(given: string): boolean {
  return isJsonText(given) || [".json", ...TABLE_EXTENSIONS].includes(extname(given).toLowerCase());
}

/**
 * The materials in a table, in a JSON file or in JSON text, with no model read. The JSON is a scene, its `materials`,
 * its `library`, one entry, or a list of layers.
 */
export async function readMaterials(given: string): Promise<OwnMaterials> {
  const isText = isJsonText(given);
  const place = isText ? { folder: ".", label: "the JSON" } : { folder: dirname(given), label: given };
  if (!isText && TABLE_EXTENSIONS.includes(extname(given).toLowerCase())) {
    return resolveAll({ materials: basename(given) }, place);
  }
  const data = parseJson(isText ? Buffer.from(given) : await readInput(given), place.label);
  if (isPlainObject(data) && "model" in data) return resolveAll(checkScene(data, place).scene, place);
  const { materials, library } = sceneSchema.shape;
  return resolveAll(checkData(z.object({ materials, library }), withinScene(data), place.label), place);
}

function withinScene(data: unknown): unknown {
  if (Array.isArray(data)) return withinScene({ layers: data });
  if (!isPlainObject(data) || "materials" in data) return data;
  if ("library" in data) return { ...data, materials: {} };
  return { materials: ENTRY_KEYS.some((key) => key in data) ? { material: data } : data };
}

async function resolveAll(scene: Pick<Scene, "materials" | "library">, place: ScenePlace): Promise<OwnMaterials> {
  const [own, used] = [await entriesOf(scene.library ?? {}, place), await entriesOf(scene.materials, place)];
  const library = resolveLibrary(own.specification, own.label);
  const names = Object.keys(used.specification);
  if (names.length + library.length === 0)
    throw new InputError(`${used.label}: it holds no material. Give one, as in {"admittance": 0.02}.`);
  return {
    materials: names.map((name) => ({
      name,
      ...resolveEntry(used.specification[name], `${used.label}: material of ${quote(name)}`, library),
    })),
    library,
    warnings: [...own.warnings, ...used.warnings, ...datasheetNotes(used.specification, names, used.label)],
  };
}

async function entriesOf(
  given: string | MaterialSpecification,
  place: ScenePlace,
): Promise<{ specification: MaterialSpecification; label: string; warnings: string[] }> {
  if (typeof given !== "string") return { specification: given, label: place.label, warnings: [] };
  const path = resolveScenePath(place, given);
  return { ...readMaterialTable(await loadTable(path), path), label: path };
}
