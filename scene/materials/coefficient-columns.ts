import { InputError } from "../../base/input-error.ts";
import { didYouMean, nearestWord } from "../../base/nearest-word.ts";
import { isBareBand, splitHeading } from "../../base/tables/band-headings.ts";
import type { Table, TableRow } from "../../base/tables/read-table.ts";
import { quote } from "../../base/wording.ts";
import { parseOctaveCentreHz } from "./coefficients.ts";
import { checkLaboratoryValue } from "./datasheet.ts";
import { areThirds, THIRD_CENTRES_HZ } from "./third-octaves.ts";
import type { Coefficient } from "./types.ts";

const QUANTITIES = ["absorption", "scattering"] as const;
type Quantity = (typeof QUANTITIES)[number];

/** What datasheets call each. A weighted rating, such as αw or NRC, is neither. */
const NAMES: Record<Quantity, RegExp> = {
  absorption:
    /^(absorption|abs|(alpha|alfa|α) ?[sp]?|(schall)?absorptionsgrad( α ?[sp]?)?|absorption (alpha|α) ?[sp]?|absorci[oó]n|assorbimento|吸音率|吸声系数)$/,
  scattering: /^(scattering( s)?|scatter|scat|streugrad|散乱係数|散射系数)$/,
};
/** These name a quantity only beside a frequency, and a frequency alone means absorption. */
const SYMBOLS: Record<Quantity, RegExp> = { absorption: /^(a ?[sp]?)?$/, scattering: /^s$/ };
const FILLER =
  /^(coeff?(icients?)?|sound|acoustic|practical|random|incidence|at|in|by|d|de|f|freq(uency|uencies|uenz)?|hz|third|octave|bands?|cent(re|er)|1|3)$/;

export interface CoefficientColumn {
  name: string;
  quantity: Quantity;
  /** Undefined for a column that gives one number for all bands. */
  centreHz: number | undefined;
  /** Whether its numbers are in per cent, though its cells do not say so. */
  isPercent: boolean;
}

/** The columns that give absorption or scattering. One that looks like a slip for those is refused. */
export function coefficientColumns(table: Table, fileName: string): CoefficientColumn[] {
  const columns: CoefficientColumn[] = [];
  const placeOf = (name: string): string => `${fileName}, column ${quote(table.headingOf(name))}`;
  for (const name of table.columns) {
    const meaning = meaningOf(titled(table.headingOf(name), table.title), placeOf(name));
    if (!meaning) continue;
    const twin = columns.find(
      ({ quantity, centreHz }) => quantity === meaning.quantity && centreHz === meaning.centreHz,
    );
    if (twin)
      throw new InputError(`${placeOf(name)}: it repeats ${quote(table.headingOf(twin.name))}. Delete one of them.`);
    columns.push({ name, ...meaning, isPercent: false });
  }
  for (const quantity of QUANTITIES) {
    const own = columns.filter((column) => column.quantity === quantity);
    const bands = own.filter(({ centreHz }) => centreHz !== undefined);
    if (!areThirds(bands.map(({ centreHz }) => Number(centreHz)))) {
      for (const { name, centreHz } of bands) parseOctaveCentreHz(String(centreHz), placeOf(name));
    }
    // A spreadsheet that shows 35 % holds 0.35, under the same heading.
    const marked = own.filter(({ name }) => table.headingOf(name).includes("%"));
    const numbers = marked.flatMap(({ name }) => table.rows.flatMap((row) => row.optionalNumber(name) ?? []));
    const isPercent = numbers.some((number) => number >= 2) || numbers.every((number) => number >= 1);
    for (const column of marked) column.isPercent = isPercent;
  }
  return columns;
}

/** Under a title that speaks of scattering alone, a frequency does not mean absorption. */
function titled(heading: string, title: string): string {
  if (!isBareBand(heading)) return heading;
  const { words } = splitHeading(title);
  const mentions = (quantity: Quantity): boolean => words.some((word) => NAMES[quantity].test(word));
  return mentions("scattering") && !mentions("absorption") ? `scattering ${heading}` : heading;
}

function meaningOf(heading: string, place: string): Pick<CoefficientColumn, "quantity" | "centreHz"> | undefined {
  const { words, frequencyHz } = splitHeading(heading);
  const label = words.filter((word) => !FILLER.test(word)).join(" ");
  const isBand = frequencyHz !== undefined && THIRD_CENTRES_HZ.includes(frequencyHz);
  const quantity = QUANTITIES.find((each) => NAMES[each].test(label) || (isBand && SYMBOLS[each].test(label)));
  if (quantity) return { quantity, centreHz: frequencyHz };
  if (label.includes(" ") || label === "description" || nearestWord(label, QUANTITIES) === undefined) return undefined;
  throw new InputError(`${place}: there is no such quantity.${didYouMean(label, QUANTITIES)}`);
}

/** As the table gives it, so maybe by third-octave or over 1. */
export function readCoefficient(
  row: TableRow,
  columns: readonly CoefficientColumn[],
  quantity: Quantity,
): Coefficient | undefined {
  const cells = columns.flatMap(({ name, centreHz, isPercent, ...column }) => {
    const number = column.quantity === quantity ? row.optionalNumber(name) : undefined;
    if (number === undefined) return [];
    const value = isPercent && !row.text(name).endsWith("%") ? Number((number / 100).toPrecision(15)) : number;
    return [{ centreHz, value: checkLaboratoryValue(value, `${row.place}: ${name}`) }];
  });
  if (cells.length === 0) return undefined;
  if (cells.every((cell) => cell.centreHz !== undefined)) {
    return Object.fromEntries(cells.map((cell) => [cell.centreHz, cell.value]));
  }
  if (cells.length === 1) return cells[0].value;
  throw new InputError(`${row.place}: ${quantity} is given both as one number and by band. Clear one of the two.`);
}
