import { type BandValues, decibels } from "../acoustics/bands.ts";
import type { Polar, PolarPattern } from "../acoustics/directivity.ts";
import { InputError } from "../base/input-error.ts";
import { mean } from "../base/statistics.ts";
import { splitHeading } from "../base/tables/band-headings.ts";
import { readTable, type TableRow, type TableSource } from "../base/tables/read-table.ts";
import { quote } from "../base/wording.ts";
import { toBandValues } from "./materials/coefficients.ts";
import { combineThirds } from "./materials/third-octaves.ts";
import { checkDecibels } from "./values.ts";

const MAX_ANGLES = 1000;

interface BandColumn {
  name: string;
  frequencyHz: number;
}

/** Reads a table with a row for each angle from the axis, a column of dB for each band, and optionally `plane`. */
export function readDirectivityTable(
  source: TableSource,
  fileName: string,
): { pattern: PolarPattern; warnings: string[] } {
  const aliases = { angle: ["angle_deg", "angle_degrees", "degrees"] };
  const table = readTable(source, fileName, { requiredColumns: ["angle"], aliases });
  const { rows } = table;
  const bandColumns = table.columns.flatMap((name): BandColumn[] => {
    const { frequencyHz = 0 } = splitHeading(table.headingOf(name));
    return frequencyHz >= 20 ? [{ name, frequencyHz }] : [];
  });
  const twin = bandColumns.find((column, index) =>
    bandColumns.slice(0, index).some(({ frequencyHz }) => frequencyHz === column.frequencyHz),
  );
  if (twin) throw new InputError(`${fileName}: two columns are for ${twin.frequencyHz} Hz. Delete one.`);
  const horizontal = rows.filter((row) => !isVertical(row));
  const vertical = rows.filter(isVertical);
  if (bandColumns.length === 0 || horizontal.length === 0) {
    throw new InputError(
      `${fileName}: it gives no horizontal levels. Head the columns angle, 125, 250 and so on, with a row of dB for each angle.`,
    );
  }
  const pattern = {
    horizontal: polarOf(horizontal, bandColumns),
    ...(vertical.length > 0 && { vertical: polarOf(vertical, bandColumns) }),
  };
  return { pattern, warnings: table.unusedWarnings() };
}

function isVertical(row: TableRow): boolean {
  const plane = row.text("plane").toLowerCase();
  if (!["", "horizontal", "vertical"].includes(plane)) {
    throw new InputError(`${row.place}: plane is ${quote(row.text("plane"))}. Write horizontal or vertical.`);
  }
  return plane === "vertical";
}

function polarOf(unsorted: readonly TableRow[], bandColumns: readonly BandColumn[]): Polar {
  if (unsorted.length > MAX_ANGLES) {
    throw new InputError(`${unsorted[MAX_ANGLES].place}: it is over the limit of ${MAX_ANGLES} angles. Give fewer.`);
  }
  const rows = unsorted.toSorted((a, b) => a.number("angle") - b.number("angle"));
  const anglesDegrees = rows.map((row) => row.number("angle"));
  for (const [index, angle] of anglesDegrees.entries()) {
    const fail = (cause: string): never => {
      throw new InputError(`${rows[index].place}: ${cause}`);
    };
    if (angle < 0 || angle > 180) fail(`the angle is ${angle}. Give one side only, from 0 to 180 degrees.`);
    if (index === 0 && angle !== 0) fail(`the least angle is ${angle}. Add a row for 0, the axis.`);
    if (angle === anglesDegrees[index - 1])
      fail(`the angle ${angle} is on line ${rows[index - 1].line} too. Delete one.`);
  }
  return { anglesDegrees, levelsDb: rows.map((row) => levelsOf(row, bandColumns)) };
}

function levelsOf(row: TableRow, bandColumns: readonly BandColumn[]): BandValues {
  const cells = bandColumns.map(({ name, frequencyHz }) => [frequencyHz, row.optionalNumber(name)]);
  const levelsDb = Object.fromEntries(cells.filter(([, db]) => db !== undefined));
  const energyMean = (thirdsDb: number[]): number => decibels(mean(thirdsDb.map((db) => 10 ** (db / 10))));
  return toBandValues(combineThirds(levelsDb, energyMean) ?? levelsDb, row.place, checkDecibels);
}
