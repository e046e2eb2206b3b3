import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import { InputError } from "../../base/input-error.ts";
import { mean } from "../../base/statistics.ts";
import { isBareBand } from "../../base/tables/band-headings.ts";
import { quoteSome } from "../../base/wording.ts";
import { checkFraction, toBandTable, toBandValues } from "./coefficients.ts";
import { combineThirds, frequencyOf, THIRD_CENTRES_HZ } from "./third-octaves.ts";
import type { Coefficient, MaterialSpecification } from "./types.ts";

/** A sample's edges take a laboratory's figures past 1, but never this far. */
const LABORATORY_LIMIT = 2;

export function checkLaboratoryValue(value: unknown, place: string): number {
  return typeof value === "number" && value > 1 && value < LABORATORY_LIMIT ? value : checkFraction(value, place);
}

/** The mean of each three third-octave bands (ISO 11654, unrounded). Any other coefficient stays as it is. */
function byOctave(coefficient: Coefficient): Coefficient {
  if (typeof coefficient !== "object" || coefficient === null || Array.isArray(coefficient)) return coefficient;
  const roundedMean = (values: number[]): number => Number(mean(values).toPrecision(12));
  return combineThirds(coefficient as Record<string, number>, roundedMean) ?? coefficient;
}

/** A value for each band, from a coefficient as a laboratory reports it: maybe by third-octave, and maybe over 1. */
export function datasheetBandValues(coefficient: Coefficient, place: string): readonly number[] {
  const octaves = byOctave(coefficient);
  if (octaves !== coefficient) {
    for (const [label, value] of Object.entries(coefficient)) checkLaboratoryValue(value, `${place} at ${label} Hz`);
  }
  return toBandValues(octaves, place, (value, at) => Math.min(1, checkLaboratoryValue(value, at)));
}

function isCapped(coefficient: Coefficient | undefined): boolean {
  const values = typeof coefficient === "object" ? Object.values(coefficient) : [coefficient ?? 0];
  return values.some((value) => value > 1);
}

/** What `datasheetBandValues` changes in the entries under `keys`. */
export function datasheetNotes(specification: MaterialSpecification, keys: readonly string[], place: string): string[] {
  const note = (holds: (coefficient: Coefficient) => boolean, text: string): string[] => {
    const found = [...new Set(keys)].filter((key) => {
      const entry = specification[key];
      return (
        typeof entry !== "string" &&
        [entry, ...(entry.mix ?? [])].some((part) => [part.absorption ?? 0, part.scattering ?? 0].some(holds))
      );
    });
    return found.length === 0 ? [] : [`${place}: the figures of ${quoteSome(found)} ${text}`];
  };
  return [
    ...note((given) => byOctave(given) !== given, "are by third-octave, so each octave takes the mean of its three."),
    ...note(isCapped, "go over 1, as a laboratory's can through the sample's edges. They are capped at 1."),
  ];
}

const thirdsFrom = (lowHz: number, highHz: number): number[] =>
  THIRD_CENTRES_HZ.filter((centreHz) => centreHz >= lowHz && centreHz <= highHz);

/** The runs of bands that datasheets print. Their lengths tell them apart. */
const USUAL_BANDS_HZ = [BAND_CENTRES_HZ.slice(1, 7), BAND_CENTRES_HZ, thirdsFrom(100, 5000), thirdsFrom(50, 5000)];

/** Absorption by octave from text that was copied from a datasheet: a row of figures, maybe under its frequencies. */
export function parseDatasheetRow(text: string): { absorption: Record<string, number>; notes: string[] } {
  const place = "The pasted row";
  const cells = text
    .slice(0, 2000)
    .normalize("NFKC")
    .replace(/(\d) +(?=k?hz|k\b|%)/gi, "$1")
    .split(/[\s;|]+|,\s|(?<=\.\d+),/);
  const isFigure = (cell: string): boolean => /^([01]?[.,]\d{1,3}|[01]|\d+%)$/.test(cell) && !/^1[.,]000$/.test(cell);
  const headings = cells.filter((cell) => isBareBand(cell) && !isFigure(cell)).map(frequencyOf);
  const statedHz = headings.filter((centreHz) => THIRD_CENTRES_HZ.includes(centreHz));
  const values = cells
    .filter(isFigure)
    .map((cell) => Number.parseFloat(cell.replace(",", ".")) / (cell.endsWith("%") ? 100 : 1));
  const hasHeadings = statedHz.length >= 3;
  const centresHz = hasHeadings ? statedHz : USUAL_BANDS_HZ.find(({ length }) => length === values.length);
  if (centresHz?.length !== values.length || new Set(centresHz).size < values.length) {
    throw new InputError(
      `${place} has ${values.length} figures, whose bands are unknown. Paste the six from 125 Hz to 4 kHz, or one ` +
        "figure for each frequency under a row of those. Leave out αw and NRC.",
    );
  }
  const absorption = Object.fromEntries(centresHz.map((centreHz, index) => [centreHz, values[index]]));
  return {
    absorption: toBandTable(datasheetBandValues(absorption, place)),
    notes: [
      ...(hasHeadings ? [] : [`${place} was taken to run from ${centresHz[0]} to ${centresHz.at(-1)} Hz.`]),
      ...datasheetNotes({ absorption: { absorption } }, ["absorption"], place),
    ],
  };
}
