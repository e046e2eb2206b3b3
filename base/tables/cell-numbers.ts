type DecimalMark = "." | ",";

/** What a table's unambiguous cells show about how to read its ambiguous ones. */
export interface NumberStyle {
  /** Undefined where the table uses both marks, or gives no sign of either. */
  decimalMark: DecimalMark | undefined;
  columnsWithFractions: Set<number>;
}

const DECIMAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
/** Such as 1,250, whose mark could start a fraction or group thousands. */
const DOUBTFUL = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** Such as 1,250.5, 1.250.000 and 1 250,5. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;

/** Typeset minus signs, no-break spaces and full-width digits become plain ones. */
function plainText(cell: string): string {
  return /^[ -~]*$/.test(cell) ? cell : cell.normalize("NFKC").replace(/^[−–]/, "-");
}

function markOf(text: string): DecimalMark {
  return text.includes(",") ? "," : ".";
}

export function findNumberStyle(rows: readonly (readonly string[])[], delimiter: string): NumberStyle {
  const marks = new Set<DecimalMark>();
  const columnsWithFractions = new Set<number>();
  for (const cells of rows) {
    for (const [column, cell] of cells.entries()) {
      const text = plainText(cell);
      if (!/[.,]\d/.test(text) || !DECIMAL.test(text) || DOUBTFUL.test(text)) continue;
      marks.add(markOf(text));
      columnsWithFractions.add(column);
    }
  }
  // Spreadsheets separate cells with semicolons just where the comma is the decimal mark.
  const isUnmarked = marks.size === 0;
  if (isUnmarked && delimiter === ";" && !rows.some((cells) => cells.some((cell) => /\d\.\d/.test(cell))))
    marks.add(",");
  return { decimalMark: marks.size === 1 ? [...marks][0] : undefined, columnsWithFractions };
}

/** The finite number that a cell spells, "ambiguous" if it could be either of two, or undefined. */
export function parseCellNumber(cell: string, column: number, style: NumberStyle): number | "ambiguous" | undefined {
  const text = plainText(cell);
  if (text.endsWith("%")) {
    const percent = parseDigits(text.slice(0, -1).trimEnd(), column, style);
    // Rounding takes off the error of the division, so that 7.4% is the very number that 0.074 is.
    return typeof percent === "number" ? Number((percent / 100).toPrecision(15)) : percent;
  }
  return parseDigits(text, column, style);
}

function parseDigits(text: string, column: number, style: NumberStyle): number | "ambiguous" | undefined {
  if (DOUBTFUL.test(text) && markOf(text) !== (style.decimalMark ?? ".")) {
    const groupsThousands = style.decimalMark !== undefined && !style.columnsWithFractions.has(column);
    return groupsThousands ? Number(text.replace(/[.,]/, "")) : "ambiguous";
  }
  const separator = DECIMAL.test(text) ? undefined : GROUPED.exec(text)?.[1];
  const digits = separator === undefined ? text : text.replaceAll(separator, "");
  const value = DECIMAL.test(digits) ? Number(digits.replace(",", ".")) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}
