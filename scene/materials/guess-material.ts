import { listMaterials } from "./library.ts";
import { type Meaning, SURFACE_WORDS } from "./surface-words.ts";

/** What real halls absorb on average is a safer guess for the unknown than any one finish. */
const UNKNOWN_SURFACE_MATERIAL = "hall-average";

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
  ["acoustic-plaster", "acoustic", "plaster"],
  ["carpet-heavy", "carpet"],
  ["mineral-wool-50mm", "wool"],
  ["foam-25mm", "foam"],
  ["acoustic-panel", "acoustic"],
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
  ["plaster-on-brick", "wall"],
  // These also name a part of the house, whose wall or ceiling is not made of them.
  ["audience", "audience"],
  ["seats-upholstered", "seats"],
  ["opening", "opening"],
  ["orchestra", "orchestra"],
  ["floor-stage", "stage"],
  ["floor-parquet", "floor"],
  ["wood-solid", "furniture"],
];

const UNSPACED_SCRIPT = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}]/u;

/** Lower-case words between single spaces, without accents: "IfcWall_Süd2" becomes "ifc wall sud 2". */
function plainWords(name: string): string {
  const spaced = name
    .normalize("NFKC")
    .replace(/(\p{Ll})(?=\p{Lu})|(\p{L})(?=\d)|(\d)(?=\p{L})/gu, "$& ")
    .toLowerCase();
  const unaccented = spaced.normalize("NFD").replace(/(?<=\p{Script=Latin})\p{M}+/gu, "");
  return (unaccented.normalize("NFC").match(/[\p{L}\p{N}]+/gu) ?? []).join(" ");
}

function wordPattern(word: string): string {
  if (UNSPACED_SCRIPT.test(word)) return word;
  const letter = "[\\p{Script=Latin}\\p{Script=Cyrillic}]";
  const start = word.startsWith("*") ? "" : `(?<!${letter})`;
  const end = word.endsWith("*") ? "" : `s?(?!${letter})`;
  return start + word.replaceAll("*", "").replaceAll("?", "\\S") + end;
}

let patterns: Map<string, RegExp> | undefined;

function mentions(words: string, meaning: Meaning): boolean {
  patterns ??= new Map(
    Object.entries(SURFACE_WORDS).map(([key, list]) => [
      key,
      new RegExp(list.split(" ").map(wordPattern).join("|"), "u"),
    ]),
  );
  return patterns.get(meaning)?.test(words) ?? false;
}

/** The name of the library material that a surface of this name is most likely made of. */
export function guessMaterial(surfaceName: string): string {
  const words = plainWords(surfaceName).replace("curtain wall", "curtainwall").replace("plaster board", "plasterboard");
  const namesake = listMaterials().find((material) => plainWords(material.name) === words);
  const rule = GUESSING_RULES.find(([, ...meanings]) => meanings.every((meaning) => mentions(words, meaning)));
  return namesake?.name ?? rule?.[0] ?? UNKNOWN_SURFACE_MATERIAL;
}
