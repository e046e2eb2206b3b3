import { InputError } from "../../base/input-error.ts";
import { didYouMean, nearestWord } from "../../base/nearest-word.ts";
import { readTable, type TableRow } from "../../base/tables/read-table.ts";
import { quote } from "../../base/wording.ts";
import { checkFraction, parseOctaveCentreHz } from "./coefficients.ts";
import type { Coefficient, MaterialDescription, MaterialSpecification } from "./types.ts";

const QUANTITIES = ["absorption", "scattering"] as const;
type Quantity = (typeof QUANTITIES)[number];

interface CoefficientColumn {
  name: string;
  quantity: Quantity;
  /** Undefined for a column that gives one number for all bands. */
  centreHz: number | undefined;
}

/** Reads a CSV with a row for each surface: `name`, then `absorption_125`, …, `scattering_125`, …, or `material`. */
export function readMaterialTable(bytes: Uint8Array, fileName: string): MaterialSpecification {
  const table = readTable(bytes, fileName, { requiredColumns: ["name"], aliases: { name: ["surface", "layer"] } });
  const columns = coefficientColumns(table.columns, fileName);
  if (!table.columns.includes("material") && !columns.some((column) => column.quantity === "absorption")) {
    throw new InputError(
      `${fileName}: no column gives absorption. Head them absorption_125, absorption_250 and so on.`,
    );
  }
  if (table.rows.length === 0) throw new InputError(`${fileName}: it has only a header. Add a row for each surface.`);
  const rowsByName = new Map<string, TableRow>();
  for (const row of table.rows) {
    const name = row.requiredText("name");
    const earlier = rowsByName.get(name);
    if (earlier)
      throw new InputError(`${row.place}: ${quote(name)} is on line ${earlier.line} too. Delete one of the rows.`);
    rowsByName.set(name, row);
  }
  return Object.fromEntries([...rowsByName].map(([name, row]) => [name, describeRow(row, columns)]));
}

/** Other columns, such as notes, are passed over, but not one that looks like a slip for ours. */
export function coefficientColumns(names: readonly string[], fileName: string): CoefficientColumn[] {
  const columns: CoefficientColumn[] = [];
  for (const name of names) {
    const place = `${fileName}, column ${quote(name)}`;
    const [, word, band] = /^(\p{L}*)_?(\d.*)?$/u.exec(name) ?? [];
    if (word === undefined) continue;
    const quantity = QUANTITIES.find((candidate) => candidate === word);
    if (quantity !== undefined) {
      const centreHz = band === undefined ? undefined : parseOctaveCentreHz(band, place);
      const twin = columns.find((column) => column.quantity === quantity && column.centreHz === centreHz);
      if (twin) throw new InputError(`${place}: it repeats ${quote(twin.name)}. Delete one of them.`);
      columns.push({ name, quantity, centreHz });
    } else if (nearestWord(word, QUANTITIES) !== undefined && word !== "description") {
      throw new InputError(`${place}: there is no such quantity.${didYouMean(word, QUANTITIES)}`);
    }
  }
  return columns;
}

export function readCoefficient(
  row: TableRow,
  columns: readonly CoefficientColumn[],
  quantity: Quantity,
): Coefficient | undefined {
  const cells = columns.flatMap((column) => {
    const value = column.quantity === quantity ? row.optionalNumber(column.name) : undefined;
    return value === undefined ? [] : [{ ...column, value: checkFraction(value, `${row.place}: ${column.name}`) }];
  });
  if (cells.length === 0) return undefined;
  if (cells.every((cell) => cell.centreHz !== undefined)) {
    return Object.fromEntries(cells.map((cell) => [cell.centreHz, cell.value]));
  }
  if (cells.length === 1) return cells[0].value;
  throw new InputError(`${row.place}: ${quantity} is given both as one number and by band. Clear one of the two.`);
}

function describeRow(row: TableRow, columns: readonly CoefficientColumn[]): MaterialDescription {
  const absorption = readCoefficient(row, columns, "absorption");
  const scattering = readCoefficient(row, columns, "scattering");
  const scatteringPart = scattering === undefined ? {} : { scattering };
  // Beside figures, a `material` cell is the author's note of what they stand for.
  if (absorption !== undefined) return { absorption, ...scatteringPart };
  if (row.text("material") !== "") return { material: row.text("material"), ...scatteringPart };
  throw new InputError(`${row.place}: ${quote(row.text("name"))} has no absorption. Fill in at least one band.`);
}
