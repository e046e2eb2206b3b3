import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { openTable } from "../../../base/tables/open-table.ts";
import { readTable } from "../../../base/tables/read-table.ts";
import { garble } from "../../support/garble.ts";
import { workbook } from "./workbooks.ts";

async function read(bytes: Uint8Array) {
  const table = readTable(await openTable(bytes, "t.xlsx"), "t.xlsx", { requiredColumns: ["seat", "value"] });
  const rows = table.rows.map((row) => [row.line, row.text("seat"), row.optionalNumber("value")]);
  return { rows, warnings: table.unusedWarnings() };
}

const HEADER = ["Seat", "Value"];
const holding = (cell) => workbook({ Data: [HEADER, ["A", cell]] });

test("the sheet with the header is read, and the other sheets and columns are named", async () => {
  const Data = [
    ["Title"],
    [],
    [...HEADER, "Note"],
    ["A", 1.125, "x"],
    [7, "2,5"],
    ["C", { xml: "><f>1+2</f><v>3</v>" }],
  ];
  expect(await read(workbook({ Cover: [["Hall"]], Data, Empty: [] }))).toEqual({
    rows: [
      [4, "A", 1.125],
      [5, "7", 2.5],
      [6, "C", 3],
    ],
    warnings: [
      't.xlsx: only the sheet "Data" is used, and not "Cover".',
      't.xlsx: these columns are not used: "Note".',
    ],
  });
});

test("a merged cell counts in every row that it covers", async () => {
  const merged = '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>';
  expect((await read(workbook({ Data: [HEADER, ["A", 1], [null, 2]] }, merged))).rows[1]).toEqual([3, "A", 2]);
});

test.each([
  [holding({ xml: ' t="e"><f>1/0</f><v>#DIV/0!</v>' }), 'line 2: value is "#DIV/0!"'],
  [holding({ xml: "><f>1+2</f><v></v>" }), "a formula that was never computed"],
  [holding({ xml: '></c><c r="XFD1000000"><v>1</v>' }), "limit of 10,000,000 cells"],
  [holding(1).subarray(0, 700), "damaged or cut off"],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), "Excel 97–2003 workbook (.xls)"],
  [zipSync({ mimetype: strToU8("application/vnd.oasis.opendocument.spreadsheet") }, { level: 0 }), "(.ods)"],
])("refusal %#", (bytes, message) => expect(read(bytes)).rejects.toThrow(message));

test("a workbook that would unpack to too much is refused before it is unpacked", async () => {
  const bytes = Buffer.from(holding(1));
  bytes.writeUInt32LE(2 ** 30, bytes.indexOf("PK\x01\x02") + 24);
  await expect(read(bytes)).rejects.toThrow("limit of 128 MB");
});

test("a cut or garbled workbook is read or refused", async () => {
  expect(Math.min(...Object.values(await garble(holding(1), read)))).toBeGreaterThan(20);
});
