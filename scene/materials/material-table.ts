import { InputError } from "../../base/input-error.ts";
import { readTable, type TableRow, type TableSource } from "../../base/tables/read-table.ts";
import { quote, quoteSome } from "../../base/wording.ts";
import { type CoefficientColumn, coefficientColumns, readCoefficient } from "./coefficient-columns.ts";
import { type MaterialDescription, type MaterialSpecification, UNCERTAINTY_GRADES } from "./types.ts";

const ALIASES = {
  name: ["surface", "layer", "surface_name", "layer_name"],
  relief_m: ["relief", "relief_metres", "reliefmetres", "relief_depth_m"],
  relief_mm: ["relief_depth_mm"],
};

/** Reads a table with a row for each surface: `name`, then absorption and scattering by band, `material` or `relief_m`. */
export function readMaterialTable(
  source: TableSource,
  fileName: string,
): { specification: MaterialSpecification; warnings: string[] } {
  const table = readTable(source, fileName, { requiredColumns: ["name"], aliases: ALIASES, hasBands: true });
  const columns = coefficientColumns(table, fileName);
  if (!table.columns.includes("material") && !columns.some((column) => column.quantity === "absorption")) {
    throw new InputError(
      `${fileName}: no column gives absorption, among ${quoteSome(table.headings)}. ` +
        "Head them absorption_125, absorption_250 and so on.",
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
  const specification = Object.fromEntries(
    [...rowsByName].map(([name, row]) => [name, { ...describeRow(row, columns), ...uncertaintyIn(row) }]),
  );
  return { specification, warnings: table.unusedWarnings() };
}

function describeRow(row: TableRow, columns: readonly CoefficientColumn[]): MaterialDescription {
  const absorption = readCoefficient(row, columns, "absorption");
  const scattering = readCoefficient(row, columns, "scattering");
  const scatteringPart = scattering === undefined ? reliefOf(row) : { scattering };
  // Beside figures, a `material` cell is the author's note of what they stand for.
  if (absorption !== undefined) return { absorption, ...scatteringPart };
  if (row.text("material") !== "") return { material: row.text("material"), ...scatteringPart };
  throw new InputError(`${row.place}: ${quote(row.text("name"))} has no absorption. Fill in at least one band.`);
}

function uncertaintyIn(row: TableRow): Pick<MaterialDescription, "uncertainty"> {
  const text = row.text("uncertainty");
  if (text === "") return {};
  const grade = UNCERTAINTY_GRADES.find((word) => word === text.toLowerCase());
  if (grade || /\d/.test(text)) return { uncertainty: grade ?? row.number("uncertainty") };
  throw new InputError(
    `${row.place}: uncertainty is ${quote(text)}. Write a share such as 0.2, or one of ${UNCERTAINTY_GRADES.join(", ")}.`,
  );
}

function reliefOf(row: TableRow): Pick<MaterialDescription, "reliefMetres"> {
  const reliefMetres = row.optionalNumber("relief_m") ?? (row.optionalNumber("relief_mm") ?? Number.NaN) / 1000;
  return Number.isNaN(reliefMetres) ? {} : { reliefMetres };
}
