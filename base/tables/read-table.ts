import { decodeSavedText } from "../decode-saved-text.ts";
import { InputError } from "../input-error.ts";
import { nearestWord } from "../nearest-word.ts";
import { quote, quoteSome } from "../wording.ts";
import { findNumberStyle, type NumberStyle, parseCellNumber } from "./cell-numbers.ts";
import { unguardFormula } from "./format-csv.ts";
import { type CsvRecord, splitRecords } from "./split-records.ts";

const DELIMITERS = [",", ";", "\t", "|"];
/** How many rows of title and notes may stand above the header. */
const MAX_TITLE_ROWS = 100;
const MAX_ROWS = 1_000_000;
/** What spreadsheets and statistics programs write where there is no value. */
const NO_VALUE = /^(|[-–—]|#?n\/a|na|nan|null|none)$/i;

export interface TableOptions {
  /** The header is the first row that has all of these. Write them in lower case, with `_` between words. */
  requiredColumns: readonly string[];
  /** Other headings under which a column may stand, such as `{ name: ["surface"] }`. */
  aliases?: Readonly<Record<string, readonly string[]>>;
}

export interface Table {
  /** The headings in lower case with `_` between words, so "Band (Hz)" is `band_hz`. */
  columns: string[];
  /** The same headings, as they are written. */
  headings: string[];
  /** The rows under the header, but for empty ones. There may be none. */
  rows: TableRow[];
}

/** What the rows of one table share. */
interface Sheet {
  fileName: string;
  columnIndices: Map<string, number>;
  numberStyle: NumberStyle;
}

interface Header {
  record: CsvRecord;
  columns: string[];
  delimiter: string;
}

export class TableRow {
  readonly line: number;
  readonly #cells: readonly string[];
  readonly #sheet: Sheet;

  constructor(record: CsvRecord, sheet: Sheet) {
    this.line = record.line;
    this.#cells = record.cells;
    this.#sheet = sheet;
  }

  /** Such as "ratings.csv, line 7", to start a message with. */
  get place(): string {
    return `${this.#sheet.fileName}, line ${this.line}`;
  }

  /** The trimmed cell, or "" where it is blank or the table has no such column. */
  text(column: string): string {
    return unguardFormula(this.#cells[this.#indexOf(column)] ?? "").normalize("NFC");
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

/** Reads a CSV file as people and spreadsheets save it, whatever its encoding, delimiter and decimal mark. */
export function readTable(bytes: Uint8Array, fileName: string, options: TableOptions): Table {
  const text = decodeSavedText(bytes, fileName, "CSV");
  const header = findHeader(text, fileName, options);
  const columnIndices = indexColumns(header, fileName);
  const records: CsvRecord[] = [];
  for (const record of splitRecords(text, header.delimiter)) {
    if (record.line <= header.record.line || !holdsData(record, header)) continue;
    checkShape(record, header, fileName);
    if (records.push(record) > MAX_ROWS) {
      throw new InputError(`${fileName}: it is over the limit of ${MAX_ROWS} rows. Split it into several files.`);
    }
  }
  const cells = records.map((record) => record.cells);
  const sheet = { fileName, columnIndices, numberStyle: findNumberStyle(cells, header.delimiter) };
  return {
    columns: [...columnIndices.keys()],
    headings: [...columnIndices.values()].map((index) => unguardFormula(header.record.cells[index]).normalize("NFC")),
    rows: records.map((record) => new TableRow(record, sheet)),
  };
}

function columnName(heading: string): string {
  const words = heading
    .normalize("NFKC")
    .toLowerCase()
    .match(/[\p{L}\p{N}]+(\.\d+)?/gu);
  return words?.join("_") ?? "";
}

function nameColumns(headings: readonly string[], { requiredColumns, aliases = {} }: TableOptions): string[] {
  const columns = headings.map(columnName);
  for (const name of new Set([...requiredColumns, ...Object.keys(aliases)])) {
    const spellings = [name, name.replaceAll("_", ""), ...(aliases[name] ?? [])];
    const found = spellings.find((spelling) => columns.includes(spelling));
    if (found !== undefined) columns[columns.indexOf(found)] = name;
  }
  return columns;
}

/** The first rows, as each delimiter would split them. */
function* headerCandidates(text: string, options: TableOptions): Generator<Header> {
  for (const delimiter of DELIMITERS) {
    let count = 0;
    for (const record of splitRecords(text, delimiter)) {
      if (record.cells.every((cell) => cell === "")) continue;
      if (count++ > MAX_TITLE_ROWS) break;
      yield { record, columns: nameColumns(record.cells, options), delimiter };
    }
  }
}

function findHeader(text: string, fileName: string, options: TableOptions): Header {
  const { requiredColumns } = options;
  const missingFrom = (header: Header): string[] => requiredColumns.filter((name) => !header.columns.includes(name));
  // A title fills one cell, so it is no header even if it happens to be a column's name.
  const isWide = (header: Header): boolean => header.columns.filter((name) => name !== "").length > 1;
  const candidates: Header[] = [];
  for (const header of headerCandidates(text, options)) {
    if (isWide(header) && missingFrom(header).length === 0) return header;
    candidates.push(header);
  }
  const [best] = candidates.sort(
    (a, b) => Number(isWide(b)) - Number(isWide(a)) || missingFrom(a).length - missingFrom(b).length,
  );
  if (best !== undefined && missingFrom(best).length === 0) return best;

  const wayOut = `The table needs a header row with ${quoteSome(requiredColumns)}, and commas, semicolons or tabs between cells.`;
  if (best === undefined) throw new InputError(`${fileName}: it has no header. ${wayOut}`);
  const [missing] = missingFrom(best);
  const otherHeadings = best.record.cells.filter((cell, i) => cell && !requiredColumns.includes(best.columns[i]));
  const misspelt = nearestWord(missing, otherHeadings);
  throw new InputError(
    `${fileName}, line ${best.record.line}: there is no column ${quote(missing)} among ` +
      `${quoteSome(best.record.cells)}.${misspelt === undefined ? "" : ` Is ${quote(misspelt)} misspelt?`} ${wayOut}`,
  );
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
    const decimalAdvice = header.delimiter === "," ? " With decimal commas, put semicolons between the cells." : "";
    throw new InputError(
      `${place}: ${counts}. Put quotes round a cell that holds ${quote(header.delimiter)}.${decimalAdvice}`,
    );
  }
  if (record.cells.length < width && record.ending === "end-of-file") {
    throw new InputError(
      `${place}: ${counts}, so the file seems cut off. Complete the row, or end it with a line break.`,
    );
  }
}
