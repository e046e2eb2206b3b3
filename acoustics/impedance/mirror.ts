// What one mirror reflection does to an exact path.
import { squaredMagnitude } from "../../base/complex.ts";
import type { Air } from "../air.ts";
import { type BandValues, mapBands } from "../bands.ts";
import { bandOfOctave, type ComplexGain, GAIN_FREQUENCIES_HZ, gainOfEnergy, multiplyGains } from "../complex-gain.ts";
import type { Impedance, Material } from "../material.ts";
import { bandAbsorption } from "./absorption.ts";
import { surfaceAdmittance } from "./admittance.ts";
import { planeWaveReflection, sphericalWaveReflection } from "./reflection.ts";

export interface Reflection {
  /** The share of the energy that is reflected, as from a mirror or not. */
  reflectance: BandValues;
  /** As an `Arrival`'s: the phase, and how the octaves beyond the bands differ from the nearest. A table has none. */
  factor?: ComplexGain;
}

/** `cosine` is that of the angle to the normal, and `pathMetres` the length of the whole path. */
export function mirrorReflection(material: Material, cosine: number, pathMetres: number, air: Air): Reflection {
  if (!material.impedance) return { reflectance: material.absorption.map((share) => 1 - share) };
  return reflectionFrom(material.impedance, Math.min(1, Math.abs(cosine)), pathMetres / air.speedMetresPerSecond);
}

/** The factor on pressure, without what is scattered. */
export function mirrorGain(material: Material, cosine: number, pathMetres: number, air: Air): ComplexGain {
  const { reflectance, factor } = mirrorReflection(material, cosine, pathMetres, air);
  const gain = gainOfEnergy(reflectance.map((share, band) => share * (1 - material.scattering[band])));
  return factor ? multiplyGains(gain, factor) : gain;
}

/** Under this reflectance a band is silent, and is no measure for the octave beyond it. */
const LEAST_REFLECTANCE = 1e-6;

/**
 * The energy is the band's mean for plane waves, as for a ray, plus what the wave's curvature adds at the band's
 * centre. That vanishes on a long or steep path. The phase is the one at the centre.
 */
function reflectionFrom(impedance: Impedance, cosine: number, pathSeconds: number): Reflection {
  const octaves = GAIN_FREQUENCIES_HZ.map((frequencyHz) => {
    const admittance = surfaceAdmittance(impedance, frequencyHz, cosine);
    const spherical = sphericalWaveReflection(admittance, cosine, 2 * Math.PI * frequencyHz * pathSeconds);
    return { spherical, planeEnergy: squaredMagnitude(planeWaveReflection(admittance, cosine)) };
  });
  const absorption = bandAbsorption(impedance, cosine);
  const reflectance = mapBands((band) => {
    const { spherical, planeEnergy } = octaves[band + 1];
    return Math.max(0, 1 - absorption[band] + squaredMagnitude(spherical) - planeEnergy);
  });
  const factor = octaves.flatMap(({ spherical }, octave) => {
    const band = bandOfOctave(octave);
    const energy = octave === band + 1 ? squaredMagnitude(spherical) : Math.max(reflectance[band], LEAST_REFLECTANCE);
    return energy > 0 ? [spherical.re / Math.sqrt(energy), spherical.im / Math.sqrt(energy)] : [1, 0];
  });
  return { reflectance, factor };
}
