import { BAND_CENTRES_HZ, type BandValues } from "../../acoustics/bands.ts";
import { clamp } from "../../base/clamp.ts";
import { roundTo } from "../../base/round.ts";

/** Even a flat surface scatters about this much, at its edges and by what stands against it. */
export const DEFAULT_SCATTERING = 0.1;
const MAX_SCATTERING = 0.99;
const NOMINAL_SOUND_SPEED_METRES_PER_SECOND = 343;

/** s = 0.5·√(d/λ) for relief of depth d, held to 0.1…0.99 (Postma and Katz 2015, as the ITA-Toolbox applies it). */
export function scatteringFromRelief(depthMetres: number): BandValues {
  return BAND_CENTRES_HZ.map((frequencyHz) => {
    const wavelengthMetres = NOMINAL_SOUND_SPEED_METRES_PER_SECOND / frequencyHz;
    const scattering = 0.5 * Math.sqrt(depthMetres / wavelengthMetres);
    // An estimate this rough has no use for more digits, and results then read as they would be typed.
    return clamp(roundTo(scattering, 3), DEFAULT_SCATTERING, MAX_SCATTERING);
  });
}
