import { openTable } from "../../base/tables/open-table.ts";
import type { TableSource } from "../../base/tables/read-table.ts";
import { readInput } from "./read-input.ts";

/** Reads a CSV file or a workbook that the user named. */
export async function loadTable(path: string): Promise<TableSource> {
  return openTable(await readInput(path), path);
}
