import { InputError } from "../input-error.ts";
import { nearestWord } from "../nearest-word.ts";
import { quote, quoteSome } from "../wording.ts";
import { isBareBand, spellOutBands } from "./band-headings.ts";
import type { CsvRecord } from "./split-records.ts";

/** How many rows of title and notes may stand above the header. */
const MAX_TITLE_ROWS = 100;

export interface TableOptions {
  /** The header is the first row that has all of these. Write them in lower case, with `_` between words. */
  requiredColumns: readonly string[];
  /** Other headings under which a column may stand, such as `{ name: ["surface"] }`. */
  aliases?: Readonly<Record<string, readonly string[]>>;
  /** Whether headings may be frequencies whose quantity is named to their left, or above them. */
  hasBands?: boolean;
}

/** One way to see a file as rows: a sheet of a workbook, or text that is split at one delimiter. */
export interface Grid {
  sheetName?: string;
  delimiter: string;
  records(): Iterable<CsvRecord>;
}

export interface Header {
  grid: Grid;
  /** Its last row, as it is written. */
  record: CsvRecord;
  /** The text of the rows above it. */
  title: string;
  headings: string[];
  columns: string[];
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

/** The first rows of each grid. */
function* headerCandidates(grids: readonly Grid[], options: TableOptions): Generator<Header> {
  for (const grid of grids) {
    const records: CsvRecord[] = [];
    for (const record of grid.records()) {
      if (record.cells.some((cell) => cell !== "") && records.push(record) > MAX_TITLE_ROWS) break;
    }
    for (const [index, record] of records.entries()) {
      const header = options.hasBands ? bandHeader(records, index) : { record, headings: record.cells };
      const title = records
        .slice(0, index)
        .flatMap(({ cells }) => cells)
        .join(" ");
      yield { ...header, grid, title, columns: nameColumns(header.headings, options) };
    }
  }
}

/** A header may take two rows, with the frequencies in the lower one and the other headings in either. */
function bandHeader(records: readonly CsvRecord[], index: number): Pick<Header, "record" | "headings"> {
  const [above, record, below] = [records[index - 1], records[index], records[index + 1]];
  const added = below?.cells.filter((cell, column) => cell !== "" && cell !== record.cells[column]) ?? [];
  const isSplit = added.length > 1 && added.every(isBareBand) && !record.cells.some(isBareBand);
  if (isSplit && ["", record.cells[0]].includes(below.cells[0])) {
    const width = Math.max(record.cells.length, below.cells.length);
    const cells = Array.from({ length: width }, (_, column) => below.cells[column] || (record.cells[column] ?? ""));
    return { record: below, headings: spellOutBands(cells, record.cells) };
  }
  return { record, headings: spellOutBands(record.cells, above?.line === record.line - 1 ? above.cells : []) };
}

export function findHeader(grids: readonly Grid[], fileName: string, options: TableOptions): Header {
  const { requiredColumns } = options;
  const missingFrom = (header: Header): string[] => requiredColumns.filter((name) => !header.columns.includes(name));
  // A title fills one cell, so it is no header even if it happens to be a column's name.
  const isWide = (header: Header): boolean => header.columns.filter((name) => name !== "").length > 1;
  const candidates: Header[] = [];
  for (const header of headerCandidates(grids, options)) {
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
