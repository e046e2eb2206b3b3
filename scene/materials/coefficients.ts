import { BAND_CENTRES_HZ, BAND_COUNT, type BandValues, mapBands } from "../../acoustics/bands.ts";
import { InputError } from "../../base/input-error.ts";
import { quote } from "../../base/wording.ts";
import { frequencyOf } from "./third-octaves.ts";
import type { Coefficient } from "./types.ts";

/** Data sheets may run an octave past our bands at each end. */
const OCTAVE_CENTRES_HZ: readonly number[] = [31.5, ...BAND_CENTRES_HZ, 16000];

type ValueCheck = (value: unknown, place: string) => number;

interface OctavePoint {
  /** The band's index, which is linear in the logarithm of frequency. */
  band: number;
  value: number;
}

/** The centre frequency that "125", "1000 Hz", "1k" or "1_khz" names. */
export function parseOctaveCentreHz(label: string, place: string): number {
  const frequencyHz = frequencyOf(label);
  if (OCTAVE_CENTRES_HZ.includes(frequencyHz)) return frequencyHz;
  throw new InputError(`${place}: ${quote(label)} is not an octave band. Use ${BAND_CENTRES_HZ.join(", ")}.`);
}

export function checkFraction(value: unknown, place: string): number {
  if (typeof value !== "number")
    throw new InputError(`${place} is not a number. Give one from 0 to 1, without quotes.`);
  if (value >= 0 && value <= 1) return value;
  throw new InputError(
    `${place} is ${value}, but must be from 0 to 1. It is a share of the energy, so write 35 % as 0.35.`,
  );
}

/**
 * A value for each band. Missing bands are interpolated over octaves, and held level past the ends.
 * Values must be fractions, unless `check` allows others, such as levels in dB.
 */
export function toBandValues(coefficient: Coefficient, place: string, check: ValueCheck = checkFraction): BandValues {
  if (typeof coefficient !== "object" || coefficient === null) return mapBands(() => check(coefficient, place));
  const points = octavePoints(Array.isArray(coefficient) ? listAsTable(coefficient, place) : coefficient, place, check);
  return mapBands((band) => {
    const below = points.findLast((point) => point.band <= band) ?? points[0];
    const above = points.find((point) => point.band >= band) ?? below;
    if (above === below) return below.value;
    return below.value + ((above.value - below.value) * (band - below.band)) / (above.band - below.band);
  });
}

/** The table by centre frequency that a scene holds. */
export function toBandTable(values: BandValues): Record<string, number> {
  return Object.fromEntries(mapBands((band) => [BAND_CENTRES_HZ[band], values[band]]));
}

function listAsTable(values: BandValues, place: string): Record<string, number> {
  if (values.length === BAND_COUNT) return toBandTable(values);
  throw new InputError(
    `${place} lists ${values.length} values, so their bands are unknown. Name them, as in {"125": 0.2, "250": 0.3}.`,
  );
}

function octavePoints(table: object, place: string, check: ValueCheck): OctavePoint[] {
  const points: OctavePoint[] = [];
  for (const [label, value] of Object.entries(table)) {
    const centreHz = parseOctaveCentreHz(label, place);
    const band = OCTAVE_CENTRES_HZ.indexOf(centreHz) - 1;
    if (points.some((point) => point.band === band))
      throw new InputError(`${place} has ${centreHz} Hz twice. Delete one.`);
    points.push({ band, value: check(value, `${place} at ${centreHz} Hz`) });
  }
  if (points.length === 0)
    throw new InputError(`${place} has no bands. Give one number, or a table such as {"500": 0.3}.`);
  return points.sort((a, b) => a.band - b.band);
}
