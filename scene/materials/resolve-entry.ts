import type { BandValues } from "../../acoustics/bands.ts";
import { diffuseAbsorption } from "../../acoustics/impedance/absorption.ts";
import type { Impedance, Material } from "../../acoustics/material.ts";
import { InputError } from "../../base/input-error.ts";
import { describeValue } from "../../base/json/check-data.ts";
import { toBandValues } from "./coefficients.ts";
import { datasheetBandValues } from "./datasheet.ts";
import { resolveLayers } from "./layers.ts";
import { findMaterial } from "./library.ts";
import { DEFAULT_SCATTERING, scatteringFromRelief } from "./scattering.ts";
import type { Coefficient, MaterialDescription, MaterialEntry } from "./types.ts";

const MAX_RELIEF_METRES = 5;
const MAX_ADMITTANCE = 10;

/** The name of the library material that an entry starts from, as the library spells it. */
export function libraryNameOf(entry: MaterialEntry): string | undefined {
  const name = typeof entry === "string" ? entry : entry.material;
  return name === undefined ? undefined : findMaterial(name).name;
}

/** The coefficients that a scene's entry stands for. */
export function resolveEntry(entry: MaterialEntry, place: string): Material {
  const description = typeof entry === "string" ? { material: entry } : entry;
  const base = description.material === undefined ? undefined : findMaterial(description.material, place);
  const impedance = impedanceOf(description, place);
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

/** An entry with a table of absorption in place of whatever gave it its absorption before. */
export function withAbsorption(entry: MaterialDescription, absorption: Coefficient): MaterialDescription {
  const { admittance: _admittance, layers: _layers, reaction: _reaction, ...kept } = entry;
  return { ...kept, absorption };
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
