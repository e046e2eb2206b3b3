import { mkdir, realpath } from "node:fs/promises";
import { dirname, isAbsolute, relative, sep } from "node:path";
import type { BandValues } from "../../../acoustics/bands.ts";
import type { Material } from "../../../acoustics/material.ts";
import { STANDARD_BANDS } from "../../../acoustics/parameters/names.ts";
import { roundTo } from "../../../base/round.ts";
import { explainFileError } from "../../../pipeline/files/file-errors.ts";
import { resolveScenePath } from "../../../pipeline/inputs/load-scene.ts";
import { toBandTable } from "../../../scene/materials/coefficients.ts";
import { confirmed } from "../../../scene/materials/edit-materials.ts";
import { withAbsorption } from "../../../scene/materials/resolve-entry.ts";
import type { MaterialDescription, MaterialEntry, MaterialSpecification } from "../../../scene/materials/types.ts";
import { uncertaintyByBand } from "../../../scene/materials/uncertainty.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import { mapSceneFiles } from "../../../scene/scene-files.ts";
import type { SceneInput } from "../../../scene/schema.ts";

/**
 * The scene as the user wrote it, but with the fitted materials, and with paths that hold from `outPath`. They are
 * marked as calibrated in `measuredBands`.
 */
export async function fittedScene(
  written: SceneInput,
  prepared: PreparedScene,
  fitted: readonly Material[],
  outPath: string,
  measuredBands: readonly number[] = [],
): Promise<SceneInput> {
  const folders = [prepared.loaded.folder, dirname(outPath)];
  const [folder, outFolder] = await Promise.all(folders.map(realFolder));
  const moved = mapSceneFiles(written, (path) =>
    isAbsolute(path) ? path : relative(outFolder, resolveScenePath({ folder }, path)).replaceAll(sep, "/"),
  );
  return { ...moved, materials: fittedSpecification(prepared, fitted, measuredBands) as SceneInput["materials"] };
}

/** A path that climbs out of a linked folder ends up beside the link's target, so links are followed first. */
async function realFolder(folder: string): Promise<string> {
  try {
    await mkdir(folder, { recursive: true });
    return await realpath(folder);
  } catch (error) {
    throw explainFileError(error, folder);
  }
}

/** A key whose surfaces all changed alike is rewritten. Otherwise the changed ones get keys of their own. */
function fittedSpecification(
  prepared: PreparedScene,
  furnished: readonly Material[],
  measuredBands: readonly number[],
): MaterialSpecification {
  const { specification, keys, materials, finishes, uncertainties } = prepared;
  // The scene keeps its objects, so what they add is taken off again.
  const fitted = furnished.map(({ absorption }, surface) => ({
    absorption: absorption.map((whole, band) => {
      const added = materials[surface].absorption[band] - finishes[surface].absorption[band];
      return added === 0 ? whole : Math.max(0, roundTo(whole - added, 4));
    }),
  }));
  const absorptionsByKey = new Map<string, Set<string>>();
  for (const [surface, key] of keys.entries()) {
    absorptionsByKey.set(key, (absorptionsByKey.get(key) ?? new Set()).add(fitted[surface].absorption.join()));
  }
  const entries = new Map(Object.entries(specification));
  for (const [surface, name] of prepared.model.room.surfaceNames.entries()) {
    const [key, { absorption }] = [keys[surface], fitted[surface]];
    if (furnished[surface].absorption.join() === materials[surface].absorption.join()) continue;
    const entry = {
      ...fittedEntry(specification[key], toBandTable(absorption)),
      ...markOf(uncertainties[surface], measuredBands),
    };
    entries.set(absorptionsByKey.get(key)?.size === 1 ? key : name, entry);
  }
  return Object.fromEntries(entries);
}

/** The bands that were not measured stay as doubtful as they were. */
function markOf(before: BandValues, measuredBands: readonly number[]): Pick<MaterialDescription, "uncertainty"> {
  if (measuredBands.length === 0) return {};
  if (STANDARD_BANDS.every((band) => measuredBands.includes(band))) return { uncertainty: "calibrated" };
  const calibrated = uncertaintyByBand("calibrated", "the fit");
  const shares = before.map((own, band) => (measuredBands.includes(band) ? calibrated[band] : roundTo(own, 3)));
  return { uncertainty: toBandTable(shares) };
}

/** The library's name stays, since it still gives the scattering. */
function fittedEntry(entry: MaterialEntry, absorption: Record<string, number>): MaterialDescription {
  if (typeof entry === "string") return { material: entry, absorption };
  return withAbsorption(confirmed(entry), absorption);
}
