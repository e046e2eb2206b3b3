import { clamp } from "../../base/clamp.ts";
import { type Complex, complex } from "../../base/complex.ts";
import { BAND_COUNT, type BandValues } from "../bands.ts";
import type { Impedance } from "../material.ts";
import { admittanceThrough } from "./layers.ts";

/** Exactly at grazing incidence, the formulas for a hard wall and for a layer of air are 0/0. */
export const LEAST_COSINE = 1e-6;

/**
 * β: a surface's admittance against air's, for a plane wave at this cosine to the normal. Time goes as e^(jωt), so
 * a thin layer on a wall, which is a spring, has a positive imaginary part.
 */
export function surfaceAdmittance(impedance: Impedance, frequencyHz: number, cosine = 1): Complex {
  if ("admittance" in impedance) return complex(betweenBands(impedance.admittance, frequencyHz));
  const inside = impedance.isLocallyReacting ? 1 : Math.max(cosine, LEAST_COSINE);
  const { re, im } = impedance.layers.reduceRight(
    (behind, layer) => admittanceThrough(layer, behind, frequencyHz, inside),
    complex(0),
  );
  // Far below the frequencies that it was fitted to, Miki's model can make a thin layer give out energy.
  return complex(Math.max(0, re), im);
}

/** Straight between the bands' centres in log frequency, and level past both ends. */
export function betweenBands(values: BandValues, frequencyHz: number): number {
  const place = clamp(4 + Math.log2(frequencyHz / 1000), 0, BAND_COUNT - 1);
  const below = values[Math.floor(place)];
  return below + (values[Math.ceil(place)] - below) * (place % 1);
}
