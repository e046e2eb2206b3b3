import type { BandValues } from "./bands.ts";

/** What a surface does to the sound that meets it. */
export interface Material {
  /** α: the share of the energy that is not reflected. With an impedance, it is the mean over a diffuse field. */
  absorption: BandValues;
  /** s: the share of the reflected energy that leaves by Lambert's law and not as from a mirror. */
  scattering: BandValues;
  /** With it, the reflection depends on the angle and has a phase. Without, it is 1 − α at every angle. */
  impedance?: Impedance;
}

/** A real admittance against air's, by band, or a build-up. */
export type Impedance = { admittance: BandValues } | BuildUp;

export interface BuildUp {
  /** From the room inwards, on a rigid wall. */
  layers: readonly Layer[];
  /** Whether sound cannot travel along the layers, as where battens or a honeycomb divide them. */
  isLocallyReacting: boolean;
}

export type Layer = PorousLayer | AirLayer | PerforatedSheet | Membrane;

export interface PorousLayer {
  kind: "porous";
  thicknessMetres: number;
  /** In Pa·s/m². */
  flowResistivity: number;
}

export interface AirLayer {
  kind: "air";
  thicknessMetres: number;
}

export interface PerforatedSheet {
  kind: "perforated";
  thicknessMetres: number;
  holeDiameterMetres: number;
  /** The holes' share of the area. */
  openShare: number;
}

/** A sheet with mass and no stiffness. */
export interface Membrane {
  kind: "membrane";
  massKgPerSquareMetre: number;
}
