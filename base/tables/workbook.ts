import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { InputError } from "../input-error.ts";
import { withCommas } from "../wording.ts";
import type { Worksheet } from "./read-table.ts";

const MAX_UNPACKED_BYTES = 128 * 2 ** 20;
/** In the rectangle from A1 to the farthest filled cell, summed over the sheets. The library makes all of them. */
const MAX_CELLS = 10_000_000;

type Parts = Record<string, string>;
type Cell = Worksheet["rows"][number][number];

/** The sheets of an .xlsx or .xlsm file, with the values that its formulas had when it was saved. */
export async function readWorkbook(bytes: Uint8Array, fileName: string): Promise<Worksheet[]> {
  try {
    const parts = unpack(bytes, fileName);
    const paths = sheetPaths(parts);
    for (const path of paths) parts[path] = spellOutFaults(parts[path]);
    checkExtent(
      paths.map((path) => parts[path]),
      fileName,
    );
    const files = Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]);
    const archive = zipSync(Object.fromEntries(files), { level: 0 });
    const sheets = await readXlsxFile(archive.slice().buffer as ArrayBuffer);
    return sheets.map(({ sheet, data }, index) => {
      const rows = data.map((row) => row.map(toCell));
      fillMergedCells(rows, sheets.length === paths.length ? parts[paths[index]] : "");
      return { name: sheet, rows };
    });
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(
      `${fileName}: it is not an Excel workbook, or it is damaged or cut off. Save it again, as .xlsx or CSV.`,
      { cause },
    );
  }
}

function unpack(bytes: Uint8Array, fileName: string): Parts {
  let byteCount = 0;
  const files = unzipSync(bytes, {
    filter({ name, originalSize }): boolean {
      if (!/\.(xml|rels)$/i.test(name)) return false;
      byteCount += originalSize;
      if (byteCount <= MAX_UNPACKED_BYTES) return true;
      throw new InputError(
        `${fileName}: it unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MB. Save the table alone, as CSV.`,
      );
    },
  });
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [path, strFromU8(content)]));
}

function tagsNamed(name: string, xml: string): string[] {
  return xml.match(new RegExp(`<(\\w+:)?${name}\\s[^<>]*>`, "g")) ?? [];
}

function attribute(tag: string, name: string): string {
  return new RegExp(`[\\s:]${name}=["']([^"']*)`).exec(tag)?.[1] ?? "";
}

/** In the order of the tabs. */
function sheetPaths(parts: Parts): string[] {
  const links = tagsNamed("Relationship", parts["xl/_rels/workbook.xml.rels"]);
  return tagsNamed("sheet", parts["xl/workbook.xml"]).flatMap((sheet) => {
    const link = links.find((tag) => attribute(tag, "Id") === attribute(sheet, "id")) ?? "";
    if (!attribute(link, "Type").endsWith("/worksheet")) return [];
    return attribute(link, "Target").replace(/^(\/xl\/)?/, "xl/");
  });
}

/**
 * The library takes an error such as #DIV/0!, and a formula that was never computed, for an empty cell. As text they
 * are refused where a number is wanted. Cells with only a style are dropped, since they may reach to the sheet's edge.
 */
function spellOutFaults(xml: string): string {
  const uncomputed = /<((?:\w+:)?)c\s([^<>]*)><\1f\b[^<>]*(?:\/>|>[^<]*<\/\1f>)(?:<\1v\s*\/>|<\1v><\/\1v>)?<\/\1c>/g;
  return xml
    .replace(/<(\w+:)?(c|row|dimension)\s[^<>]*\sr="[A-Z]+\d+"[^<>]*\/>|<(\w+:)?(c|dimension)\s[^<>]*\/>/g, (tag) =>
      /\sr(ef)?=/.test(tag) ? "" : tag,
    )
    .replace(/(<(?:\w+:)?c\s[^<>]*?)\bt="e"/g, '$1t="str"')
    .replace(uncomputed, (cell, prefix: string, attributes: string) =>
      attributes.includes('t="str"')
        ? cell
        : `<${prefix}c r="${attribute(` ${attributes}`, "r")}" t="str"><${prefix}v>a formula that was never computed</${prefix}v></${prefix}c>`,
    );
}

/** "C7" is row 6 and column 2. */
function placeOf(address: string): { row: number; column: number } {
  const [, letters = "A", digits = "1"] = /^([A-Z]+)(\d+)$/.exec(address) ?? [];
  const column = [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0);
  return { row: Number(digits) - 1, column: column - 1 };
}

function checkExtent(sheets: readonly string[], fileName: string): void {
  let cellCount = 0;
  for (const xml of sheets) {
    let [rowCount, columnCount] = [0, 1];
    for (const [, letters, digits] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)/g)) {
      rowCount = Math.max(rowCount, Number(digits));
      columnCount = Math.max(columnCount, placeOf(`${letters}1`).column + 1);
    }
    cellCount += rowCount * columnCount;
  }
  if (cellCount <= MAX_CELLS) return;
  throw new InputError(
    `${fileName}: its sheets span more than the limit of ${withCommas(MAX_CELLS)} cells. Save the table alone, as CSV.`,
  );
}

function toCell(value: unknown): Cell {
  // Spreadsheets show 15 digits, and the rest are the errors of their arithmetic.
  if (typeof value === "number") return Number(value.toPrecision(15));
  return value instanceof Date ? value.toISOString().replace("T00:00:00.000Z", "") : String(value ?? "").trim();
}

/** A merged cell counts in each row that it covers, and a number in each column too. A title stays one cell. */
function fillMergedCells(rows: Cell[][], xml: string): void {
  let allowance = MAX_CELLS;
  for (const tag of tagsNamed("mergeCell", xml)) {
    const [first, last = first] = attribute(tag, "ref").split(":").map(placeOf);
    const value = rows[first.row]?.[first.column] ?? "";
    const end = (typeof value === "number" ? last : first).column + 1;
    for (const cells of rows.slice(first.row, last.row + 1)) {
      cells.fill(value, first.column, end);
      allowance -= Math.max(1, end - first.column);
    }
    if (allowance < 0) throw new RangeError("The merged cells overlap.");
  }
}
