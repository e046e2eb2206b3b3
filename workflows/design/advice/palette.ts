// What may be put where.
import type { BandValues } from "../../../acoustics/bands.ts";
import { guessMaterial } from "../../../scene/materials/guess-material.ts";
import { groupOf } from "../../../scene/materials/library.ts";
import { libraryNameOf, resolveEntry } from "../../../scene/materials/resolve-entry.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import type { Role } from "./sites.ts";

export interface Product {
  name: string;
  absorption: BandValues;
}

export interface Palette {
  /** A treatment takes at most one of each role's. */
  main: Record<Role, Product[]>;
  /** One of these may join it on the walls, to absorb the bass alone. */
  bass: Product[];
}

/** Finishes that may be left on show in a room where people live and work. The hard ones liven a room that is too dry. */
const FINISHES: Record<Role, string[]> = {
  ceiling: [
    "ceiling-tiles-suspended",
    "ceiling-tiles-fissured",
    "ceiling-perforated-gypsum",
    "ceiling-metal-slats",
    "ceiling-baffles",
    "perforated-metal",
    "acoustic-panel",
    "acoustic-plaster-thick",
    "ceiling-plasterboard",
    "plaster-painted",
  ],
  wall: [
    "acoustic-panel",
    "perforated-wood",
    "perforated-metal",
    "wood-wool-50mm",
    "curtain-heavy-folded",
    "wood-panelling",
    "plaster-painted",
  ],
  floor: ["carpet-heavy-on-felt", "carpet-cord", "floor-linoleum"],
};
const BASS_ABSORBERS = ["plywood-over-wool"];

/** `use` names the only materials that may be used, from the built-in library or the project's. */
export function paletteOf({ library, loaded }: PreparedScene, use?: readonly string[]): Palette {
  const productOf = (name: string): Product => ({
    absorption: resolveEntry(name, loaded.label, library).absorption,
    name: libraryNameOf(name, library) ?? name,
  });
  const listFor = (role: Role): Product[] =>
    use ? use.map(productOf).filter(({ name }) => rolesOf(name).includes(role)) : FINISHES[role].map(productOf);
  return {
    main: { ceiling: listFor("ceiling"), wall: listFor("wall"), floor: listFor("floor") },
    bass: use ? listFor("wall") : BASS_ABSORBERS.map(productOf),
  };
}

/** A project's own material goes by its name. */
function rolesOf(name: string): Role[] {
  const group = groupOf(name) ?? groupOf(guessMaterial(name));
  if (group === "carpets" || group === "floors") return ["floor"];
  if (group === "curtains") return ["wall"];
  return group === "ceilings" ? ["ceiling"] : ["ceiling", "wall"];
}
