import { listMaterials } from "./library.ts";
import { mentions, plainWords } from "./name-meanings.ts";
import type { Meaning } from "./surface-words.ts";

/** What real halls absorb on average is a safer guess for the unknown than any one finish. */
export const UNKNOWN_SURFACE_MATERIAL = "hall-average";

/** The first rule whose meanings are all in the name applies, so a finish goes before the part that it covers. */
export const GUESSING_RULES: readonly [material: string, ...meanings: Meaning[]][] = [
  ["audience-pews", "audience", "pews"],
  ["seats-wood", "pews"],
  ["audience-wood-chairs", "audience", "seats", "wood"],
  ["seats-wood", "seats", "wood"],
  ["seats-hard", "seats", "metal"],
  ["seats-upholstered", "seats", "fabric"],
  ["diffuser-qrd", "diffuser"],
  ["perforated-metal", "perforated", "metal"],
  ["ceiling-perforated-gypsum", "perforated", "ceiling"],
  ["perforated-wood", "perforated"],
  ["ceiling-tiles-suspended", "acoustic", "ceiling"],
  ["ceiling-tiles-suspended", "acoustic", "tiles"],
  ["ceiling-tiles-suspended", "ceiling", "tiles"],
  ["ceiling-tiles-suspended", "ceiling", "grid"],
  ["acoustic-plaster", "acoustic", "plaster"],
  ["carpet-heavy", "carpet"],
  ["mineral-wool-50mm", "wool"],
  ["foam-25mm", "foam"],
  ["acoustic-panel", "acoustic"],
  ["hard-surface", "mullion"],
  ["glass-plate", "glazedWall"],
  ["curtain-medium-folded", "fabric"],
  ["glass-double", "window"],
  ["glass-plate", "glass"],
  ["door-wood", "door"],
  ["ceiling-plasterboard", "plasterboard", "ceiling"],
  ["plasterboard-on-studs", "plasterboard"],
  ["plaster-on-lath", "plaster", "ceiling"],
  ["plaster-on-brick", "plaster"],
  ["concrete-block-painted", "blockwork"],
  ["brick", "brick"],
  ["floor-concrete", "concrete", "floor"],
  ["concrete", "concrete"],
  ["marble", "marble"],
  ["floor-vinyl", "vinyl"],
  ["ceramic-tiles", "tiles"],
  ["floor-slate", "stone", "floor"],
  ["limestone", "stone"],
  ["floor-parquet", "parquet"],
  ["floor-stage", "stage", "floor"],
  ["floor-wood-on-joists", "wood", "floor"],
  ["plywood", "plywood"],
  ["wood-boards-on-battens", "wood"],
  ["ventilation-grille", "grille"],
  ["hard-surface", "metal"],
  ["water", "water"],
  ["soil-planted", "grass"],
  ["soil", "soil"],
  ["stage-opening", "stage", "opening"],
  ["wood-panelling-thick", "panel"],
  ["plaster-on-brick", "vault"],
  ["ceiling-plasterboard", "ceiling"],
  ["plasterboard-on-studs", "partition"],
  ["plaster-on-brick", "wall"],
  // These also name a part of the house, whose wall or ceiling is not made of them.
  ["audience", "audience"],
  ["seats-upholstered", "seats"],
  ["opening", "opening"],
  ["orchestra", "orchestra"],
  ["floor-stage", "stage"],
  ["floor-parquet", "floor"],
  ["hard-surface", "writingBoard"],
  ["wood-solid", "furniture"],
];

/** The first rule that a name fits. */
export function guessingRule(surfaceName: string): (typeof GUESSING_RULES)[number] | undefined {
  const words = plainWords(surfaceName);
  const namesake = listMaterials().find((material) => plainWords(material.name) === words);
  if (namesake) return [namesake.name];
  return GUESSING_RULES.find(([, ...meanings]) => meanings.every((meaning) => mentions(words, meaning)));
}

/** The name of the library material that a surface of this name is most likely made of. */
export function guessMaterial(surfaceName: string): string {
  return guessingRule(surfaceName)?.[0] ?? UNKNOWN_SURFACE_MATERIAL;
}
