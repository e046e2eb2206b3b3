import { mapBands } from "../../acoustics/bands.ts";
import type { Material } from "../../acoustics/material.ts";
import { InputError } from "../../base/input-error.ts";
import { roundTo } from "../../base/round.ts";
import { sum } from "../../base/statistics.ts";

/** Three shares of 0.33 make a whole. */
const SHARE_TOLERANCE = 0.0101;

/**
 * Materials that are spread evenly over one surface, as one. Absorption is weighted by area, and scattering by the
 * energy that each part reflects. The parts' phases differ, so the mix has none.
 */
export function mixMaterials(parts: readonly { share: number; material: Material }[], place: string): Material {
  const whole = sum(parts.map(({ share }) => share));
  if (Math.abs(whole - 1) > SHARE_TOLERANCE) {
    throw new InputError(`${place}: its shares add up to ${roundTo(whole, 3)}. Make them add up to 1.`);
  }
  const meanOf = (pick: (material: Material) => number): number =>
    sum(parts.map(({ share, material }) => share * pick(material))) / whole;
  return {
    absorption: mapBands((band) => meanOf(({ absorption }) => absorption[band])),
    scattering: mapBands((band) => {
      const reflected = meanOf(({ absorption }) => 1 - absorption[band]);
      const scattered = meanOf(({ absorption, scattering }) => (1 - absorption[band]) * scattering[band]);
      return reflected > 0 ? scattered / reflected : meanOf(({ scattering }) => scattering[band]);
    }),
  };
}
