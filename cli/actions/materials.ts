import { InputError } from "../../base/input-error.ts";
import { quote } from "../../base/wording.ts";
import {
  correctSpelling,
  type LibraryMaterial,
  listMaterials,
  searchMaterials,
} from "../../scene/materials/library.ts";
import { namesOwnMaterials, readMaterials } from "../../workflows/design/read-materials.ts";
import { formatLibraryList, formatLibraryMaterial, formatOwnMaterial, materialAsJson } from "../printing/materials.ts";
import { print, printJson, printNote, printWarnings } from "../printing/print.ts";

/** The work of `auralize materials`. */
export async function showMaterials(query: string, options: { json?: boolean }): Promise<void> {
  if (!namesOwnMaterials(query)) return showLibrary(query, options);
  const { materials, library, warnings } = await readMaterials(query);
  printWarnings(warnings);
  if (options.json) {
    printJson({ materials: materials.map(materialAsJson), library: library.map(materialAsJson) });
    return;
  }
  const own = library.length > 0 ? ["The project's own library:", ...library.map(formatOwnMaterial)] : [];
  print([...materials.map(formatOwnMaterial), ...own].join("\n\n"));
}

function showLibrary(query: string, options: { json?: boolean }): void {
  const materials = query.trim() === "" ? listMaterials() : searchForgivingly(query);
  if (options.json) {
    printJson({ materials: materials.map(materialAsJson) });
    return;
  }
  const namesake = materials.find((material) => material.name === query.trim().toLowerCase());
  const detailed = materials.length === 1 ? materials[0] : namesake;
  const others = materials.filter((material) => material !== detailed);
  const parts = [detailed && formatLibraryMaterial(detailed), others.length > 0 && formatLibraryList(others)];
  print(parts.filter(Boolean).join("\n\n"));
}

function searchForgivingly(query: string): LibraryMaterial[] {
  const found = searchMaterials(query);
  if (found.length > 0) return found;
  const corrected = correctSpelling(query);
  const nearest = searchMaterials(corrected);
  if (nearest.length === 0) {
    throw new InputError(
      `No material matches ${quote(query)}. Try one word, or list them all with: auralize materials`,
    );
  }
  printNote(`No material matches ${quote(query)}. These match ${quote(corrected)}.`);
  return nearest;
}
