import { InputError } from "../input-error.ts";
import type { TableSource } from "./read-table.ts";

const SAVE_AS = "Save it as an Excel workbook (.xlsx), or as CSV.";

/** Spreadsheets that are not read, by what stands in their first bytes or among the names in their archive. */
const UNREAD_FORMATS = [
  [/^\xD0\xCF.\xE0/, "an Excel 97–2003 workbook (.xls), or one with a password"],
  [/^PK.*opendocument\.spreadsheet/s, "an OpenDocument spreadsheet (.ods)"],
  [/^PK.*xl\/workbook\.bin/s, "a binary Excel workbook (.xlsb)"],
  [/^PK.*\.iwa/s, "a Numbers spreadsheet"],
  [/^%PDF/, "a PDF file"],
] as const;

const SEARCHED_BYTES = 8192;

/** Makes a user's file ready for `readTable`: a workbook is unpacked, and text stays as it is. */
export async function openTable(bytes: Uint8Array, fileName: string): Promise<TableSource> {
  const ends = String.fromCharCode(...bytes.subarray(0, SEARCHED_BYTES), ...bytes.subarray(-SEARCHED_BYTES));
  const isArchive = ends.startsWith("PK\x03\x04");
  const isWorkbook = isArchive && ends.includes("xl/workbook.xml");
  const [, format] = UNREAD_FORMATS.find(([signature]) => signature.test(ends)) ?? [];
  if (format && !isWorkbook && (isArchive || !ends.startsWith("PK"))) {
    throw new InputError(`${fileName}: it is ${format}, which is not read. ${SAVE_AS}`);
  }
  if (!isArchive) return bytes;
  const { readWorkbook } = await import("./workbook.ts");
  return readWorkbook(bytes, fileName);
}
