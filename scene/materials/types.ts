import type { LayerDescription } from "./layers.ts";

/** One number for all bands, a table by centre frequency such as `{ "125": 0.6, "1000": 0.9 }`, or all eight in order. */
export type Coefficient = number | Readonly<Record<string, number>> | readonly number[];

/** From the least certain to the most. */
export const UNCERTAINTY_GRADES = ["guess", "tabulated", "measured", "calibrated"] as const;

/** A grade, or the share of the absorption by which it may be off, nine times in ten. */
export type Uncertainty = (typeof UNCERTAINTY_GRADES)[number] | Coefficient;

/** A library material, coefficients of one's own, or the first with some of the second in place of its own. */
export interface MaterialDescription {
  /** A name from the library. Without it, one of `absorption`, `admittance` and `layers` is required. */
  material?: string;
  /** Materials that share the surface, each with its share of the area. In place of `material`. */
  mix?: (Omit<MaterialDescription, "mix"> & { share: number })[];
  absorption?: Coefficient;
  /** Real, and against air's. In place of `absorption`. */
  admittance?: Coefficient;
  /** From the room inwards, on a rigid wall. In place of `absorption`. */
  layers?: LayerDescription[];
  /** Whether sound travels along the layers, as it does by default, or only across them. */
  reaction?: "extended" | "local";
  scattering?: Coefficient;
  /** The depth of the relief that the model leaves out. It gives the scattering, so give one or the other. */
  reliefMetres?: number;
  /** Marks a material that was guessed from the surface's name, and that nobody has checked yet. */
  guess?: boolean;
  uncertainty?: Uncertainty;
}

/** What a scene says about one surface. A string is a name from the library. */
export type MaterialEntry = string | MaterialDescription;

/** Entries by surface name or glob. */
export type MaterialSpecification = Readonly<Record<string, MaterialEntry>>;
