import { InputError } from "../../../../base/input-error.ts";
import type { TableRow } from "../../../../base/tables/read-table.ts";

/** Far past any scale, and far short of where squares overflow. */
const MAX_RATING = 1e9;

/** The rating in a cell, or `null` where there is none. */
export function readRatingCell(row: TableRow, column: string): number | null {
  const rating = row.optionalNumber(column) ?? null;
  if (rating === null || Math.abs(rating) <= MAX_RATING) return rating;
  throw new InputError(`${row.place}: ${column} is ${rating}, past the limit of ±${MAX_RATING}. Check the cell.`);
}
