import type { BandValues } from "../acoustics/bands.ts";
import type { Polar, PolarPattern } from "../acoustics/directivity.ts";
import { InputError } from "../base/input-error.ts";
import { readTable, type TableRow } from "../base/tables/read-table.ts";
import { quote } from "../base/wording.ts";
import { toBandValues } from "./materials/coefficients.ts";
import { checkDecibels } from "./values.ts";

const MAX_ANGLES = 1000;

/** Reads a CSV with a row for each angle from the axis, a column of dB for each band, and optionally `plane`. */
export function readDirectivityTable(bytes: Uint8Array, fileName: string): PolarPattern {
  const aliases = { angle: ["angle_deg", "angle_degrees", "degrees"] };
  const { columns, rows } = readTable(bytes, fileName, { requiredColumns: ["angle"], aliases });
  const bandColumns = columns.filter((column) => /\d/.test(column));
  const horizontal = rows.filter((row) => !isVertical(row));
  const vertical = rows.filter(isVertical);
  if (bandColumns.length === 0 || horizontal.length === 0) {
    throw new InputError(
      `${fileName}: it gives no horizontal levels. Head the columns angle, 125, 250 and so on, with a row of dB for each angle.`,
    );
  }
  return {
    horizontal: polarOf(horizontal, bandColumns),
    ...(vertical.length > 0 && { vertical: polarOf(vertical, bandColumns) }),
  };
}

function isVertical(row: TableRow): boolean {
  const plane = row.text("plane").toLowerCase();
  if (!["", "horizontal", "vertical"].includes(plane)) {
    throw new InputError(`${row.place}: plane is ${quote(row.text("plane"))}. Write horizontal or vertical.`);
  }
  return plane === "vertical";
}

function polarOf(unsorted: readonly TableRow[], bandColumns: readonly string[]): Polar {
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

/** "Level 1,000 Hz (dB)" has come to us as `level_1_000_hz_db`. */
function bandLabel(column: string): string {
  return column.replace(/^\D+|_db$/g, "");
}

function levelsOf(row: TableRow, bandColumns: readonly string[]): BandValues {
  const cells = bandColumns.map((column) => [bandLabel(column), row.optionalNumber(column)]);
  return toBandValues(Object.fromEntries(cells.filter(([, db]) => db !== undefined)), row.place, checkDecibels);
}
