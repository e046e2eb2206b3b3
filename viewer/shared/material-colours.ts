import type { SurfaceSummary } from "../../pipeline/formats/room-summary.ts";
import { categoryColour, mixColours } from "./colours.ts";

type Finished = Pick<SurfaceSummary, "material" | "key" | "area">;

export const PLAIN_COLOUR = "#fbf9f4";

/**
 * Kinds of finish, by words in their names, each with shades that are well apart in lightness. The hues run from blue
 * to yellow, which colour-blind readers see too.
 */
const FAMILIES: { words: RegExp; shades: string[] }[] = [
  { words: /audience|seat|chair|pew|orchestra|people/i, shades: ["#6f9dbd", "#3f678a", "#a9c6da"] },
  { words: /^other surfaces$/, shades: ["#efe9dc"] },
  { words: /glass|window|water/i, shades: ["#c4e6ee", "#8fcbd9"] },
  { words: /curtain|carpet|fibre|wool|foam|absorb|acoustic/i, shades: ["#7d6f9e", "#4f4470", "#b9afd0"] },
  { words: /wood|floor|door|parquet|timber/i, shades: ["#ecd3a4", "#d0a468", "#f6e8c8", "#a87a42", "#77532b"] },
  {
    words: /plaster|concrete|brick|stone|marble|tile|wall|ceiling/i,
    shades: [PLAIN_COLOUR, "#d5d3cd", "#a5a49f", "#777672"],
  },
];

/** What to call a surface's material: its name in the library, or else the scene's key for its figures. */
export function materialLabel({ material, key }: Finished): string {
  return material ?? (key === "*" ? "other surfaces" : key);
}

/** A colour for each material of some rooms, by its label. The first room's largest surfaces get the quietest shades. */
export function materialColours(...rooms: (readonly Finished[])[]): Map<string, string> {
  const labels = new Set(rooms.flatMap((surfaces) => surfaces.toSorted((a, b) => b.area - a.area).map(materialLabel)));
  const unused = FAMILIES.map(({ shades }) => [...shades]);
  let otherCount = 0;
  const colourOf = (label: string): string =>
    unused[FAMILIES.findIndex(({ words }) => words.test(label))]?.shift() ??
    mixColours(categoryColour(otherCount++), PLAIN_COLOUR, 0.55);
  return new Map([...labels].map((label) => [label, colourOf(label)]));
}
