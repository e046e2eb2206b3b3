import { InputError } from "../../base/input-error.ts";
import { roundTo } from "../../base/round.ts";
import { mean } from "../../base/statistics.ts";
import { quote } from "../../base/wording.ts";
import { matchKeys } from "./assign-materials.ts";
import type { LayerDescription } from "./layers.ts";
import { type OwnLibrary, resolveEntry, withAbsorption } from "./resolve-entry.ts";
import type { Coefficient, MaterialDescription, MaterialEntry, MaterialSpecification } from "./types.ts";

/** What a surface is made of. */
export type Finish = { material: string } | { absorption: Coefficient } | { layers: LayerDescription[] };

export type MaterialChange =
  | (Finish & { share?: number })
  | { scattering: Coefficient | null }
  | { reliefMetres: number | null }
  /** Takes a part out of a mix, by its place in it. */
  | { withoutPart: number }
  | { guess: false };

/** A model's surfaces, and the materials of its scene or of the scene's table. */
export interface Finishes {
  surfaceNames: readonly string[];
  specification: MaterialSpecification;
  library: OwnLibrary;
}

type Part = NonNullable<MaterialDescription["mix"]>[number];

export function spelledOut(entry: MaterialEntry): MaterialDescription {
  return typeof entry === "string" ? { material: entry } : entry;
}

/** The materials with one surface's changed, and every other surface as it was. */
export function withMaterial(finishes: Finishes, surface: string, change: MaterialChange): MaterialSpecification {
  const { surfaceNames, specification, library } = finishes;
  if (!surfaceNames.includes(surface)) throw new InputError(`The model has no surface ${quote(surface)} any more.`);
  const keysIn = (entries: MaterialSpecification): string[] => {
    const allKeys = Object.keys(entries);
    return matchKeys(surfaceNames, allKeys, "the scene").indices.map((index) => allKeys[index]);
  };
  const keys = keysIn(specification);
  const key = keys[surfaceNames.indexOf(surface)];
  const isShared = keys.indexOf(key) !== keys.lastIndexOf(key);
  const entry = shortened(changedEntry(spelledOut(specification[key]), change, library));
  const edited = { ...specification, [isShared ? surface : key]: entry };
  // A name such as "A*" is a glob too. The other surfaces that it catches keep what they had.
  const caught = keysIn(edited).flatMap((newKey, index): [string, MaterialEntry][] =>
    newKey === surface && surfaceNames[index] !== surface ? [[surfaceNames[index], specification[keys[index]]]] : [],
  );
  return { ...edited, ...Object.fromEntries(caught) };
}

function shortened(entry: MaterialDescription): MaterialEntry {
  const given = Object.entries(entry).filter(([, value]) => value !== undefined && value !== null);
  return given.length === 1 && entry.material !== undefined ? entry.material : Object.fromEntries(given);
}

/** With no guess left in it. */
export function confirmed({ guess: _guess, ...entry }: MaterialDescription): MaterialDescription {
  return entry.mix ? { ...entry, mix: entry.mix.map(({ guess: _guess, ...part }) => part) } : entry;
}

/** A guess at a whole mix is one at each of its parts, and not at any that joins them. */
function withGuessInParts(whole: MaterialDescription): MaterialDescription {
  const { guess, ...entry } = whole;
  return guess && entry.mix ? { ...entry, mix: entry.mix.map((part) => ({ ...part, guess })) } : whole;
}

function changedEntry(whole: MaterialDescription, change: MaterialChange, library: OwnLibrary): MaterialDescription {
  const { guess, ...entry } = whole;
  const { scattering, reliefMetres, ...finish } = entry;
  if ("guess" in change) return confirmed(whole);
  if ("scattering" in change) return { ...finish, scattering: change.scattering ?? undefined, guess };
  if ("reliefMetres" in change) return { ...finish, reliefMetres: change.reliefMetres ?? undefined, guess };
  if ("withoutPart" in change) return withoutPart(withGuessInParts(whole), change.withoutPart);
  const { share = 1, ...fresh } = change;
  if (share < 1) return withPart(withGuessInParts(whole), { share, ...fresh });
  // The library's name stays beside figures of one's own, since it still gives the scattering.
  if ("absorption" in fresh) return withAbsorption(entry.mix ? { scattering, reliefMetres } : entry, fresh.absorption);
  if ("layers" in fresh) return { ...fresh, reaction: entry.reaction, scattering, reliefMetres };
  // A surface's own scattering stands for its shape, which outlasts a new finish unless that is rougher still.
  const shaped = { ...fresh, scattering, reliefMetres };
  const [own, finishes] = [shaped, fresh].map((each) => mean(resolveEntry(each, "the material", library).scattering));
  return own > finishes ? shaped : fresh;
}

/** The new part takes its share from all that was there, in proportion. */
function withPart({ mix, ...entry }: MaterialDescription, part: Part): MaterialDescription {
  const isPlainMix = mix && entry.absorption === undefined && !entry.layers && entry.admittance === undefined;
  const others = isPlainMix ? mix : [{ share: 1, ...entry }];
  return { ...(isPlainMix && entry), mix: [part, ...scaled(others, 1 - part.share)] };
}

function withoutPart({ mix = [], ...entry }: MaterialDescription, index: number): MaterialDescription {
  const others = mix.toSpliced(index, 1);
  if (others.length === 0) throw new InputError("That is the surface's only material. Choose another in its place.");
  if (others.length > 1) return { ...entry, mix: scaled(others, 1) };
  const { share: _share, ...only } = others[0];
  const hasShape = entry.scattering !== undefined || entry.reliefMetres !== undefined;
  return { ...only, ...(hasShape && { scattering: undefined, reliefMetres: undefined }), ...entry };
}

function scaled(parts: readonly Part[], total: number): Part[] {
  const present = parts.reduce((whole, { share }) => whole + share, 0);
  const shareOf = ({ share }: Part): number => (present > 0 ? share / present : 1 / parts.length);
  return parts.map((part) => ({ ...part, share: roundTo(shareOf(part) * total, 4) }));
}
