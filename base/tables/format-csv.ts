export type CsvCell = string | number | boolean | null | undefined;

/** What a spreadsheet would run as a formula, and such text that apostrophes already guard. */
const FORMULA = /^'*(\s*[=+\-@]|[\t\r])/;
const PLAIN_NUMBER = /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i;

/** Takes off the apostrophe that `formatCsv` puts before a formula. */
export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

function formatCell(cell: CsvCell): string {
  if (typeof cell === "number") return Number.isFinite(cell) ? String(cell) : "";
  const text = String(cell ?? "");
  const guarded = FORMULA.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
  // Some spreadsheets split at semicolons and tabs, which would start a new, unguarded cell.
  return /[",;\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** RFC 4180 text, with LF after each row. No cell is a formula, and one without a finite value is empty. */
export function formatCsv(rows: readonly (readonly CsvCell[])[]): string {
  return rows.map((row) => `${row.map(formatCell).join(",")}\n`).join("");
}
