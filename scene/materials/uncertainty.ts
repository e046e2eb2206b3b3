// How far a surface's absorption may be off in the finished room, as a share of itself, nine times in ten.

import * as z from "zod";
import { type BandValues, mapBands } from "../../acoustics/bands.ts";
import type { Material } from "../../acoustics/material.ts";
import { InputError } from "../../base/input-error.ts";
import { describeValue } from "../../base/json/check-data.ts";
import { roundTo } from "../../base/round.ts";
import { sum } from "../../base/statistics.ts";
import { bandValues } from "../values.ts";
import { toBandValues } from "./coefficients.ts";
import { libraryNameOf, type OwnLibrary, resolveEntry } from "./resolve-entry.ts";
import { type MaterialEntry, type MaterialSpecification, UNCERTAINTY_GRADES, type Uncertainty } from "./types.ts";

/** From 250 to 2000 Hz. docs/ranges.md says where they come from. */
const SHARE_BY_GRADE = { guess: 0.4, tabulated: 0.2, measured: 0.12, calibrated: 0.08 };

/** The bass hangs on the mounting and on what lies behind, and the treble on the paint and the day's humidity. */
const FACTOR_BY_BAND = [1.5, 1.5, 1, 1, 1, 1, 1.5, 1.5];

export const uncertaintySchema = z.union([z.enum(UNCERTAINTY_GRADES), bandValues]);

export function uncertaintyByBand(given: Uncertainty, place: string): BandValues {
  if (typeof given !== "string") return toBandValues(given, `${place}: uncertainty`, checkShare);
  return mapBands((band) => roundTo(SHARE_BY_GRADE[given] * FACTOR_BY_BAND[band], 3));
}

function checkShare(value: unknown, place: string): number {
  if (typeof value === "number" && value >= 0 && value <= 1) return value;
  throw new InputError(`${place} is ${describeValue(value)}, but must be from 0 to 1. Write ±20 % as 0.2.`);
}

export interface UncertaintyContext {
  /** The project's own materials, as written and as resolved. */
  entries: MaterialSpecification;
  library: OwnLibrary;
  /** The scene's, for every material that has none of its own. */
  usual: BandValues;
}

/** An entry's own, or else a guess's, its parts', its library material's, or the scene's. */
export function uncertaintyOf(entry: MaterialEntry, place: string, context: UncertaintyContext): BandValues {
  const description = typeof entry === "string" ? { material: entry } : entry;
  const { uncertainty, guess, mix, absorption, admittance, layers } = description;
  if (uncertainty !== undefined || guess) return uncertaintyByBand(uncertainty ?? "guess", place);
  if ((absorption ?? admittance ?? layers) !== undefined) return context.usual;
  if (mix) {
    const parts = mix.map(({ share, ...part }) => ({
      absorbed: resolveEntry(part, place, context.library).absorption.map((own) => share * own),
      shares: uncertaintyOf(part, place, context),
    }));
    return mapBands((band) => {
      const whole = sum(parts.map(({ absorbed }) => absorbed[band]));
      return whole && sum(parts.map(({ absorbed, shares }) => absorbed[band] * shares[band])) / whole;
    });
  }
  const name = libraryNameOf(entry, context.library);
  const index = context.library.findIndex((own) => own.name === name);
  if (name === undefined || index < 0) return name === "opening" ? mapBands(() => 0) : context.usual;
  // An entry of the library starts only from those before it.
  return uncertaintyOf(context.entries[name], place, { ...context, library: context.library.slice(0, index) });
}

/** That of a surface with the objects on it, which have the scene's `usual` uncertainty. */
export function withObjects(own: BandValues, usual: BandValues, finish: Material, furnished: Material): BandValues {
  return furnished.absorption.map((whole, band) => {
    const added = whole - finish.absorption[band];
    return added > 0 ? own[band] + ((usual[band] - own[band]) * added) / whole : own[band];
  });
}
