import { existsSync } from "node:fs";
import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import { PARAMETER_NAMES, type ParameterTable, STANDARD_BANDS } from "../../acoustics/parameters/names.ts";
import { InputError } from "../../base/input-error.ts";
import { formatCsv } from "../../base/tables/format-csv.ts";
import { readTable } from "../../base/tables/read-table.ts";
import { readInput } from "../../pipeline/files/read-input.ts";
import { writeWholeFile } from "../../pipeline/files/write-whole.ts";

const COLUMNS = ["source", "receiver", "parameter", "band_hz", "value"];

/** Puts one pair's figures into the table that `calibrate` reads, in place of any that it had for that pair. */
export async function addToMeasuredTable(
  path: string,
  { source, receiver }: { source: string; receiver: string },
  parameters: ParameterTable,
): Promise<void> {
  if (!/\.csv$/i.test(path)) throw new InputError(`${path}: the table's name must end in .csv. Choose one that does.`);
  const isOther = (row: readonly string[]): boolean => row[0] !== source.normalize() || row[1] !== receiver.normalize();
  const added = PARAMETER_NAMES.flatMap((name) =>
    STANDARD_BANDS.flatMap((band) => {
      const value = parameters[name][BAND_CENTRES_HZ[band]];
      return value === null ? [] : [[source, receiver, name, BAND_CENTRES_HZ[band], Number(value.toPrecision(4))]];
    }),
  );
  await writeWholeFile(path, formatCsv([COLUMNS, ...(await readRows(path)).filter(isOther), ...added]));
}

/** The file is written afresh, so one with more in it than we write is left alone. */
async function readRows(path: string): Promise<string[][]> {
  if (!existsSync(path)) return [];
  const bytes = await readInput(path);
  const table = readTable(bytes, path, { requiredColumns: COLUMNS });
  const rows = table.rows.map((row) => COLUMNS.map((column) => row.text(column)));
  const lineCount = new TextDecoder()
    .decode(bytes)
    .split("\n")
    .filter((line) => line.trim() !== "").length;
  if (table.unusedWarnings().length === 0 && lineCount === rows.length + 1) return rows;
  throw new InputError(`${path}: it has notes or further columns, which adding to it would lose. Name another table.`);
}
