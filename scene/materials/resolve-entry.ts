import type { BandValues } from "../../acoustics/bands.ts";
import type { Material } from "../../acoustics/material.ts";
import { InputError } from "../../base/input-error.ts";
import { toBandValues } from "./coefficients.ts";
import { findMaterial } from "./library.ts";
import { DEFAULT_SCATTERING, scatteringFromRelief } from "./scattering.ts";
import type { MaterialDescription, MaterialEntry } from "./types.ts";

const MAX_RELIEF_METRES = 5;

/** The name of the library material that an entry starts from, as the library spells it. */
export function libraryNameOf(entry: MaterialEntry): string | undefined {
  const name = typeof entry === "string" ? entry : entry.material;
  return name === undefined ? undefined : findMaterial(name).name;
}

/** The coefficients that a scene's entry stands for. */
export function resolveEntry(entry: MaterialEntry, place: string): Material {
  const description = typeof entry === "string" ? { material: entry } : entry;
  const base = description.material === undefined ? undefined : findMaterial(description.material, place);
  const absorption = description.absorption ?? base?.absorption;
  if (absorption === undefined) {
    throw new InputError(`${place}: it has no absorption. Give "absorption", or a library name as "material".`);
  }
  const scattering = description.scattering ?? reliefScattering(description, place) ?? base?.scattering;
  if (description.scattering !== undefined && description.reliefMetres !== undefined) {
    throw new InputError(`${place}: "scattering" and "reliefMetres" both set the scattering. Delete one of them.`);
  }
  return {
    absorption: toBandValues(absorption, `${place}: absorption`),
    scattering: toBandValues(scattering ?? DEFAULT_SCATTERING, `${place}: scattering`),
  };
}

function reliefScattering({ reliefMetres }: MaterialDescription, place: string): BandValues | undefined {
  if (reliefMetres === undefined) return undefined;
  if (reliefMetres >= 0 && reliefMetres <= MAX_RELIEF_METRES) return scatteringFromRelief(reliefMetres);
  throw new InputError(
    `${place}: reliefMetres is ${reliefMetres}, but must be from 0 to ${MAX_RELIEF_METRES}. Write 50 mm as 0.05.`,
  );
}
