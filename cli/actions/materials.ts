import { BAND_CENTRES_HZ, type BandValues } from "../../acoustics/bands.ts";
import { InputError } from "../../base/input-error.ts";
import { quote } from "../../base/wording.ts";
import { toBandTable } from "../../scene/materials/coefficients.ts";
import {
  correctSpelling,
  type LibraryMaterial,
  listMaterials,
  searchMaterials,
} from "../../scene/materials/library.ts";
import { formatTable, print, printJson, printNote } from "../printing/print.ts";

const BAND_HEADINGS = BAND_CENTRES_HZ.map((hertz) => (hertz < 1000 ? `${hertz}` : `${hertz / 1000}k`));

/** The work of `auralize materials`. */
export function showMaterials(query: string, options: { json?: boolean }): void {
  const materials = query.trim() === "" ? listMaterials() : searchForgivingly(query);
  if (options.json) {
    printJson({ materials: materials.map(withBandTables) });
    return;
  }
  const namesake = materials.find((material) => material.name === query.trim().toLowerCase());
  const detailed = materials.length === 1 ? materials[0] : namesake;
  const others = materials.filter((material) => material !== detailed);
  const parts = [detailed && formatDetails(detailed), others.length > 0 && formatList(others)];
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

function withBandTables(material: LibraryMaterial): object {
  return { ...material, absorption: toBandTable(material.absorption), scattering: toBandTable(material.scattering) };
}

function formatBands(values: BandValues): string[] {
  // 0.015 is stored as a shade less, and must not print as 0.01.
  return values.map((value) => (Math.round(value * 100 + 1e-9) / 100).toFixed(2));
}

function formatDetails(material: LibraryMaterial): string {
  const table = formatTable([
    ["Hz", ...BAND_HEADINGS],
    ["absorption", ...formatBands(material.absorption)],
    ["scattering", ...formatBands(material.scattering)],
  ]);
  return [
    `${material.name}: ${material.description}`,
    table,
    `Absorption: ${material.source}.`,
    `Scattering: estimated from relief ${Math.round(material.reliefMetres * 1000)} mm deep.`,
  ].join("\n");
}

function formatList(materials: readonly LibraryMaterial[]): string {
  // No source goes down to 63 Hz, and few up to 8 kHz.
  const published = (cells: string[]): string[] => cells.slice(1, -1);
  const rows = materials.map((material) => [material.name, ...published(formatBands(material.absorption))]);
  const [heading, ...lines] = formatTable([["Absorption at Hz", ...published(BAND_HEADINGS)], ...rows]).split("\n");
  return [
    heading,
    ...lines.map((line, index) => `${line}  ${materials[index].description}`),
    "",
    "For one material's scattering and source: auralize materials NAME",
  ].join("\n");
}
