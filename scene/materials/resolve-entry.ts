import type { BandValues } from "../../acoustics/bands.ts";
import { diffuseAbsorption } from "../../acoustics/impedance/absorption.ts";
import type { Impedance, Material } from "../../acoustics/material.ts";
import { InputError } from "../../base/input-error.ts";
import { describeValue } from "../../base/json/check-data.ts";
import { nearestWord } from "../../base/nearest-word.ts";
import { quote } from "../../base/wording.ts";
import { toBandValues } from "./coefficients.ts";
import { datasheetBandValues } from "./datasheet.ts";
import { resolveLayers } from "./layers.ts";
import { findMaterial } from "./library.ts";
import { mixMaterials } from "./mix.ts";
import { DEFAULT_SCATTERING, scatteringFromRelief } from "./scattering.ts";
import type { Coefficient, MaterialDescription, MaterialEntry, MaterialSpecification } from "./types.ts";

const MAX_RELIEF_METRES = 5;
const MAX_ADMITTANCE = 10;

/** A project's own materials. Their names hide those of the built-in library. */
export type OwnLibrary = readonly (Material & { name: string })[];

/** Each entry may start from the built-in materials, and from those before it. */
export function resolveLibrary(entries: MaterialSpecification, place: string): OwnLibrary {
  const library: OwnLibrary[number][] = [];
  for (const [name, entry] of Object.entries(entries)) {
    const namesake = findOwn(name, library)?.name;
    if (namesake !== undefined) {
      throw new InputError(`${place}: the library's ${quote(namesake)} and ${quote(name)} are one name. Rename one.`);
    }
    library.push({ ...resolveEntry(entry, `${place}: library material ${quote(name)}`, library), name });
  }
  return library;
}

function findOwn(name: string, library: OwnLibrary): OwnLibrary[number] | undefined {
  const fold = (text: string): string =>
    text
      .normalize("NFC")
      .trim()
      .toLowerCase()
      .replace(/[\s_]+/g, "-");
  return library.find((own) => fold(own.name) === fold(name));
}

function findNamed(name: string, place: string | undefined, library: OwnLibrary): OwnLibrary[number] {
  try {
    return findOwn(name, library) ?? findMaterial(name, place);
  } catch (cause) {
    const nearest = nearestWord(
      name,
      library.map((own) => own.name),
    );
    if (nearest === undefined) throw cause;
    throw new InputError(`${place}: no library has a material ${quote(name)}. Did you mean ${quote(nearest)}?`, {
      cause,
    });
  }
}

/** The name of the library material that an entry starts from, as the library spells it. */
export function libraryNameOf(entry: MaterialEntry, library: OwnLibrary = []): string | undefined {
  const name = typeof entry === "string" ? entry : entry.material;
  return name === undefined ? undefined : findNamed(name, undefined, library).name;
}

/** The coefficients that a scene's entry stands for. */
export function resolveEntry(entry: MaterialEntry, place: string, library: OwnLibrary = []): Material {
  const description = typeof entry === "string" ? { material: entry } : entry;
  const base = baseOf(description, place, library);
  const impedance =
    impedanceOf(description, place) ?? (description.absorption === undefined ? base?.impedance : undefined);
  const absorption = impedance ? diffuseAbsorption(impedance) : (description.absorption ?? base?.absorption);
  if (absorption === undefined) {
    throw new InputError(
      `${place}: it has no absorption. Give "absorption", "admittance", "layers", or a library name as "material".`,
    );
  }
  const scattering = description.scattering ?? reliefScattering(description, place) ?? base?.scattering;
  if (description.scattering !== undefined && description.reliefMetres !== undefined) {
    throw new InputError(`${place}: "scattering" and "reliefMetres" both set the scattering. Delete one of them.`);
  }
  return {
    absorption: datasheetBandValues(absorption, `${place}: absorption`),
    scattering: datasheetBandValues(scattering ?? DEFAULT_SCATTERING, `${place}: scattering`),
    ...(impedance && { impedance }),
  };
}

/** What an entry starts from, before its own figures. */
function baseOf({ material, mix }: MaterialDescription, place: string, library: OwnLibrary): Material | undefined {
  if (!mix) return material === undefined ? undefined : findNamed(material, place, library);
  if (material !== undefined) {
    throw new InputError(`${place}: it has both "material" and "mix". Make the material a part of the mix.`);
  }
  const parts = mix.map(({ share, ...part }, index) => ({
    share,
    material: resolveEntry(part, `${place}: mix[${index}]`, library),
  }));
  return mixMaterials(parts, `${place}: mix`);
}

/** An entry with a table of absorption in place of whatever gave it its absorption before. */
export function withAbsorption(entry: MaterialDescription, absorption: Coefficient): MaterialDescription {
  const { admittance: _admittance, layers: _layers, reaction: _reaction, uncertainty, ...kept } = entry;
  // A measurement or a fit vouches only for the figures that it gave.
  const isVouchedFor = uncertainty === "measured" || uncertainty === "calibrated";
  return { ...kept, absorption, ...(uncertainty !== undefined && !isVouchedFor && { uncertainty }) };
}

function impedanceOf(description: MaterialDescription, place: string): Impedance | undefined {
  const { admittance, layers, reaction } = description;
  const given = (["absorption", "admittance", "layers"] as const).filter((key) => description[key] !== undefined);
  if (given.length > 1) {
    throw new InputError(`${place}: "${given[0]}" and "${given[1]}" both set the absorption. Delete one of them.`);
  }
  if (layers) return { layers: resolveLayers(layers, `${place}: layers`), isLocallyReacting: reaction === "local" };
  if (reaction) throw new InputError(`${place}: "reaction" is for "layers", and there are none. Delete it.`);
  if (admittance === undefined) return undefined;
  return { admittance: toBandValues(admittance, `${place}: admittance`, checkAdmittance) };
}

function checkAdmittance(value: unknown, place: string): number {
  if (typeof value === "number" && value >= 0 && value <= MAX_ADMITTANCE) return value;
  throw new InputError(
    `${place} is ${describeValue(value)}, but must be from 0 to ${MAX_ADMITTANCE}. ` +
      "It is air's impedance over the surface's: 0 is rigid, and 1 absorbs all that comes head on.",
  );
}

function reliefScattering({ reliefMetres }: MaterialDescription, place: string): BandValues | undefined {
  if (reliefMetres === undefined) return undefined;
  if (reliefMetres >= 0 && reliefMetres <= MAX_RELIEF_METRES) return scatteringFromRelief(reliefMetres);
  throw new InputError(
    `${place}: reliefMetres is ${reliefMetres}, but must be from 0 to ${MAX_RELIEF_METRES}. Write 50 mm as 0.05.`,
  );
}
