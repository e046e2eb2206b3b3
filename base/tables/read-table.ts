import { decodeSavedText } from "../decode-saved-text.ts";
import { InputError } from "../input-error.ts";
import { quote, quoteSome } from "../wording.ts";
import { findNumberStyle, type NumberStyle, parseCellNumber } from "./cell-numbers.ts";
import { findHeader, type Grid, type Header, type TableOptions } from "./find-header.ts";
import { unguardFormula } from "./format-csv.ts";
import { type CsvRecord, splitRecords } from "./split-records.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const MAX_NAMED_COLUMNS = 100;
const MAX_ROWS = 1_000_000;
/** What spreadsheets and statistics programs write where there is no value. */
const NO_VALUE = /^(|[-–—]|#?n\/a|na|nan|null|none)$/i;

export interface Worksheet {
  name: string;
  /** From row 1 and column A. An empty cell is "". */
  rows: (string | number)[][];
}

/** The bytes of a CSV file, or the sheets that `openTable` found in a workbook. */
export type TableSource = Uint8Array | readonly Worksheet[];

export interface Table {
  /** The text above the header. */
  title: string;
  /** The headings in lower case with `_` between words, so "Band (Hz)" is `band_hz`. */
  columns: string[];
  /** The same headings, as they are written. */
  headings: string[];
  /** The rows under the header, but for empty ones. There may be none. */
  rows: TableRow[];
  headingOf(column: string): string;
  /** Names every column that holds something and that no row has been asked for, and every other sheet. Call it last. */
  unusedWarnings(options?: { except?: RegExp }): string[];
}

/** What the rows of one table share. */
interface Sheet {
  fileName: string;
  columnIndices: Map<string, number>;
  numberStyle: NumberStyle;
  usedIndices: Set<number>;
}

export class TableRow {
  readonly line: number;
  readonly #record: CsvRecord;
  readonly #sheet: Sheet;

  constructor(record: CsvRecord, sheet: Sheet) {
    this.line = record.line;
    this.#record = record;
    this.#sheet = sheet;
  }

  /** Such as "ratings.csv, line 7", to start a message with. */
  get place(): string {
    return `${this.#sheet.fileName}, line ${this.line}`;
  }

  /** The trimmed cell, or "" where it is blank or the table has no such column. */
  text(column: string): string {
    this.#sheet.usedIndices.add(this.#indexOf(column));
    return this.peek(column);
  }

  /** As `text`, for a look that does not count as using the column. */
  peek(column: string): string {
    return unguardFormula(this.#record.cells[this.#indexOf(column)] ?? "").normalize("NFC");
  }

  requiredText(column: string): string {
    const text = this.text(column);
    if (text === "") throw new InputError(`${this.place}: ${column} is blank. Fill it in, or delete the row.`);
    return text;
  }

  /** A finite number, or undefined where the cell is blank or says that there is no value. */
  optionalNumber(column: string): number | undefined {
    const text = this.text(column);
    if (NO_VALUE.test(text)) return undefined;
    const stored = this.#record.values?.[this.#indexOf(column)];
    if (typeof stored === "number") return stored;
    const value = parseCellNumber(text, this.#indexOf(column), this.#sheet.numberStyle);
    if (typeof value === "number") return value;
    const fault =
      value === "ambiguous"
        ? "whose mark could be a decimal mark or group thousands. Use one decimal mark throughout, and no grouping."
        : "which is not a number. Write it in digits, without a unit.";
    throw new InputError(`${this.place}: ${column} is ${quote(text)}, ${fault}`);
  }

  number(column: string): number {
    const value = this.optionalNumber(column);
    if (value === undefined)
      throw new InputError(`${this.place}: ${column} has no value. Give one, or delete the row.`);
    return value;
  }

  #indexOf(column: string): number {
    return this.#sheet.columnIndices.get(column) ?? -1;
  }
}

/** Reads a table as people and spreadsheets save it, whatever its encoding, delimiter and decimal mark. */
export function readTable(source: TableSource, fileName: string, options: TableOptions): Table {
  const grids = gridsOf(source, fileName);
  const header = findHeader(grids, fileName, options);
  const columnIndices = indexColumns(header, fileName);
  const records: CsvRecord[] = [];
  for (const record of header.grid.records()) {
    if (record.line <= header.record.line || !holdsData(record, header)) continue;
    if (!record.values) checkShape(record, header, fileName);
    if (records.push(record) > MAX_ROWS) {
      throw new InputError(`${fileName}: it is over the limit of ${MAX_ROWS} rows. Split it into several files.`);
    }
  }
  const texts = records.map(
    ({ cells, values }) => values?.map((cell) => (typeof cell === "string" ? cell : "")) ?? cells,
  );
  const numberStyle = findNumberStyle(texts, header.grid.delimiter);
  const sheet = { fileName, columnIndices, numberStyle, usedIndices: new Set<number>() };
  const headingOf = (column: string): string =>
    unguardFormula(header.headings[columnIndices.get(column) ?? -1] ?? "").normalize("NFC");
  return {
    title: header.title,
    columns: [...columnIndices.keys()],
    headings: [...columnIndices.keys()].map(headingOf),
    headingOf,
    unusedWarnings({ except } = {}): string[] {
      for (const [column, index] of columnIndices) if (except?.test(column)) sheet.usedIndices.add(index);
      return [...unusedSheetWarnings(grids, header.grid, fileName), ...unusedColumnWarnings(header, records, sheet)];
    },
    rows: records.map((record) => new TableRow(record, sheet)),
  };
}

function gridsOf(source: TableSource, fileName: string): Grid[] {
  if (source instanceof Uint8Array) {
    const text = decodeSavedText(source, fileName, "CSV");
    return DELIMITERS.map((delimiter) => ({ delimiter, records: () => splitRecords(text, delimiter) }));
  }
  const toRecord = (values: Worksheet["rows"][number], index: number): CsvRecord => ({
    line: index + 1,
    cells: values.map(String),
    values,
    ending: "line-break",
  });
  return source
    .filter(({ rows }) => rows.length > 0)
    .map(({ name, rows }) => ({ sheetName: name, delimiter: "", records: () => rows.map(toRecord) }));
}

function unusedColumnWarnings(header: Header, records: readonly CsvRecord[], sheet: Sheet): string[] {
  const unused = header.headings.flatMap((heading, index) => {
    if (sheet.usedIndices.has(index) || records.every(({ cells }) => !cells[index])) return [];
    return heading === "" ? `column ${index + 1}, which has no heading` : quote(heading);
  });
  if (unused.length === 0) return [];
  const rest = unused.length > MAX_NAMED_COLUMNS ? ` and ${unused.length - MAX_NAMED_COLUMNS} more` : "";
  return [`${sheet.fileName}: these columns are not used: ${unused.slice(0, MAX_NAMED_COLUMNS).join(", ")}${rest}.`];
}

function unusedSheetWarnings(grids: readonly Grid[], used: Grid, fileName: string): string[] {
  const others = grids.flatMap((grid) => (grid === used ? [] : (grid.sheetName ?? [])));
  if (others.length === 0) return [];
  return [`${fileName}: only the sheet ${quote(used.sheetName ?? "")} is used, and not ${quoteSome(others)}.`];
}

function indexColumns({ columns, record }: Header, fileName: string): Map<string, number> {
  checkQuotes(record, fileName);
  const indices = new Map<string, number>();
  for (const [index, name] of columns.entries()) {
    if (indices.has(name)) {
      throw new InputError(
        `${fileName}, line ${record.line}: two columns are headed ${quote(name)}. Delete or rename one.`,
      );
    }
    if (name !== "") indices.set(name, index);
  }
  return indices;
}

/** False for empty rows, `#` comments, and the header repeated where two files were joined. */
function holdsData({ cells, ending }: CsvRecord, header: Header): boolean {
  if (ending === "open-quote") return true;
  const filled = cells.filter((cell) => cell !== "");
  const isComment = filled.length === 1 && filled[0].startsWith("#");
  const isHeader = header.record.cells.every((heading, index) => heading === cells[index]);
  return filled.length > 0 && !isComment && !isHeader;
}

function checkQuotes(record: CsvRecord, fileName: string): void {
  if (record.ending !== "open-quote") return;
  throw new InputError(
    `${fileName}, line ${record.line}: a quotation mark is never closed. Close it, or check that the file is whole.`,
  );
}

function checkShape(record: CsvRecord, header: Header, fileName: string): void {
  checkQuotes(record, fileName);
  const place = `${fileName}, line ${record.line}`;
  const width = header.columns.findLastIndex((name) => name !== "") + 1;
  const counts = `it has ${record.cells.length} cells, where the header has ${width}`;
  // A note may stand in an unheaded column at the end, but digits there are the tail of a number split at its comma.
  const isStray = (cell: string, index: number): boolean =>
    index < header.columns.length ? /^\d+$/.test(cell) : cell !== "";
  if (record.cells.slice(width).some((cell, index) => isStray(cell, width + index))) {
    const decimalAdvice =
      header.grid.delimiter === "," ? " With decimal commas, put semicolons between the cells." : "";
    throw new InputError(
      `${place}: ${counts}. Put quotes round a cell that holds ${quote(header.grid.delimiter)}.${decimalAdvice}`,
    );
  }
  if (record.cells.length < width && record.ending === "end-of-file") {
    throw new InputError(
      `${place}: ${counts}, so the file seems cut off. Complete the row, or end it with a line break.`,
    );
  }
}
