import { dirname, extname } from "node:path";
import * as z from "zod";
import type { Material } from "../../acoustics/material.ts";
import { InputError } from "../../base/input-error.ts";
import { checkData, isPlainObject } from "../../base/json/check-data.ts";
import { parseJson } from "../../base/json/parse-json.ts";
import { quote } from "../../base/wording.ts";
import { loadTable } from "../../pipeline/files/load-table.ts";
import { readInput } from "../../pipeline/files/read-input.ts";
import { resolveScenePath } from "../../pipeline/inputs/load-scene.ts";
import { checkScene } from "../../scene/check-scene.ts";
import { datasheetNotes } from "../../scene/materials/datasheet.ts";
import { readMaterialTable } from "../../scene/materials/material-table.ts";
import { resolveEntry } from "../../scene/materials/resolve-entry.ts";
import type { MaterialSpecification } from "../../scene/materials/types.ts";
import { sceneSchema } from "../../scene/schema.ts";

export interface OwnMaterials {
  materials: (Material & { name: string })[];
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
 * one entry, or a list of layers.
 */
export async function readMaterials(given: string): Promise<OwnMaterials> {
  if (isJsonText(given)) return fromJson(parseJson(Buffer.from(given), "the JSON"), "the JSON", ".");
  if (TABLE_EXTENSIONS.includes(extname(given).toLowerCase())) return fromTable(given);
  return fromJson(parseJson(await readInput(given), given), given, dirname(given));
}

async function fromJson(data: unknown, label: string, folder: string): Promise<OwnMaterials> {
  const { materials } =
    isPlainObject(data) && "model" in data
      ? checkScene(data, { folder, label }).scene
      : checkData(z.object({ materials: sceneSchema.shape.materials }), withinScene(data), label);
  return typeof materials === "string"
    ? fromTable(resolveScenePath({ folder }, materials))
    : resolveAll(materials, label, []);
}

function withinScene(data: unknown): unknown {
  if (Array.isArray(data)) return withinScene({ layers: data });
  if (!isPlainObject(data) || "materials" in data) return data;
  return { materials: ENTRY_KEYS.some((key) => key in data) ? { material: data } : data };
}

async function fromTable(path: string): Promise<OwnMaterials> {
  const { specification, warnings } = readMaterialTable(await loadTable(path), path);
  return resolveAll(specification, path, warnings);
}

function resolveAll(specification: MaterialSpecification, place: string, warnings: string[]): OwnMaterials {
  const names = Object.keys(specification);
  if (names.length === 0) throw new InputError(`${place}: it holds no material. Give one, as in {"admittance": 0.02}.`);
  return {
    materials: names.map((name) => ({
      name,
      ...resolveEntry(specification[name], `${place}: material of ${quote(name)}`),
    })),
    warnings: [...warnings, ...datasheetNotes(specification, names, place)],
  };
}
