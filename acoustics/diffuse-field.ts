import { sum } from "../base/statistics.ts";
import type { Air } from "./air.ts";
import { BAND_CENTRES_HZ, mapBands } from "./bands.ts";
import type { Material } from "./material.ts";

/** All that diffuse-field theory knows of a room. */
export interface Enclosure {
  volumeCubicMetres: number;
  surfaceAreasSquareMetres: readonly number[];
  /** In the order of the areas. */
  materials: readonly Material[];
  air: Air;
}

/** T = 55.3 V / (c · (S·α + 4mV)) in seconds by band; null where nothing absorbs. */
export function sabineSeconds(enclosure: Enclosure): (number | null)[] {
  return reverberationSeconds(enclosure, (meanAbsorption) => meanAbsorption);
}

/** The same with −ln(1 − α) for α, which holds in absorbent rooms too. */
export function eyringSeconds(enclosure: Enclosure): (number | null)[] {
  return reverberationSeconds(enclosure, (meanAbsorption) => -Math.log(1 - meanAbsorption));
}

function reverberationSeconds(
  { volumeCubicMetres: volume, surfaceAreasSquareMetres: areas, materials, air }: Enclosure,
  lossPerReflection: (meanAbsorption: number) => number,
): (number | null)[] {
  const area = sum(areas);
  return mapBands((band) => {
    const meanAbsorption = sum(areas.map((own, surface) => own * materials[surface].absorption[band])) / area;
    const absorptionArea =
      area * lossPerReflection(Math.min(1, meanAbsorption)) + 4 * air.attenuationPerMetre[band] * volume;
    return absorptionArea > 0 ? (24 * Math.LN10 * volume) / (air.speedMetresPerSecond * absorptionArea) : null;
  });
}

/** A = 55.3 V / (cT) − 4Vm: what all but the air absorbs in one band, from the reverberation time (ISO 354). */
export function absorptionAreaSquareMetres(seconds: number, volumeCubicMetres: number, air: Air, band: number): number {
  return (
    volumeCubicMetres * ((24 * Math.LN10) / (air.speedMetresPerSecond * seconds) - 4 * air.attenuationPerMetre[band])
  );
}

/** 2000 · √(T/V). Below it single modes shape the sound, and rays know nothing of them. */
export function schroederFrequencyHz(reverberationTimeSeconds: number, volumeCubicMetres: number): number {
  return 2000 * Math.sqrt(reverberationTimeSeconds / volumeCubicMetres);
}

/** The nominal centres that lie below a Schroeder frequency: the bands in which rays are not to be trusted. */
export function modalBandsHz(schroederHz: number): number[] {
  return BAND_CENTRES_HZ.filter((centreHz) => centreHz < schroederHz);
}
