import { describe, expect, test } from "vitest";
import { formatCsv } from "../../../base/tables/format-csv.ts";
import { readTable } from "../../../base/tables/read-table.ts";

const CLEAN = "seat,band_hz,value\nRang é,125,2.25\nB,1000,-1.125\n";
const EXPECTED = [
  ["Rang é", 125, 2.25],
  ["B", 1000, -1.125],
];

function read(content: string | Uint8Array) {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  const table = readTable(bytes, "t.csv", {
    requiredColumns: ["seat", "band_hz", "value"],
    aliases: { seat: ["place"] },
  });
  return table.rows.map((row) => [row.requiredText("seat"), row.number("band_hz"), row.number("value")]);
}

describe("a table as people save it", () => {
  test.each<[string, string | Uint8Array]>([
    ["clean", CLEAN],
    ["byte-order mark", `\uFEFF${CLEAN}`],
    ["UTF-16", Buffer.from(`\uFEFF${CLEAN}`, "utf16le")],
    ["UTF-16, big-endian", Buffer.from(`\uFEFF${CLEAN}`, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(CLEAN, "latin1")],
    ["decomposed accents", CLEAN.normalize("NFD")],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["no last line break", CLEAN.trimEnd()],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["semicolons", CLEAN.replaceAll(",", ";")],
    ["semicolons and decimal commas", CLEAN.replaceAll(",", ";").replaceAll(".", ",")],
    ["quoted decimal commas", 'seat,band_hz,value\nRang é,125,"2,25"\nB,1000,"-1,125"\n'],
    ["a sep= line", `sep=;\n${CLEAN.replaceAll(",", ";")}`],
    ["headings in words", CLEAN.replace("seat,band_hz,value", "PLACE,Band (Hz),Value")],
    ["padded cells", CLEAN.replaceAll(",", " ,\u00A0 ")],
    ["empty rows and columns", `\n,,,\n${CLEAN.replace(/^(.+)$/gm, ",$1,,\n,,")}`],
    ["a title and comments", `Seat\nMeasured in May, 2" from the wall\n\n${CLEAN}# the end\n`],
    ["a repeated header", CLEAN.replace("\nB", "\nseat,band_hz,value\nB")],
    ["other columns in another order", 'value,note,band_hz,seat\n2.25,"a, ""b""\nc",125,Rang é\n-1.125,,1000,B\n'],
    ["grouped thousands", CLEAN.replace("1000", '"1,000"')],
    ["thousands grouped by points", "seat;band_hz;value\nRang é;125;2,25\nB;1.000;-1,125\n"],
    ["typeset numbers", "seat,band_hz,value\nRang é,１２５,225 %\nB,1\u202F000,−1125E-3\n"],
  ])("%s", (_, content) => expect(read(content)).toEqual(EXPECTED));

  test.each<[string, RegExp]>([
    ["", /t.csv: it is empty/],
    ["PK\x03\x04", /workbook.*Save it as CSV/],
    ["seat,band_hz,vaule\nA,125,1\n", /line 1: there is no column "value".*Is "vaule" misspelt/],
    ["seat,band_hz,value,Value\n", /two columns are headed "value"/],
    [`${CLEAN}C,125,2,25\n`, /line 4: it has 4 cells, where the header has 3.*semicolons/],
    ["seat,band_hz,value,\nC,125,2,25\n", /line 2: it has 4 cells, where the header has 3/],
    [`${CLEAN}C,125,"1,250"\n`, /line 4: value is "1,250", whose mark could be a decimal mark or group thousands/],
    [`${CLEAN}"C\nD",125,1\nE,125,0x10\n`, /line 6: value is "0x10", which is not a number/],
    [`${CLEAN}C,125,1e999\n`, /not a number/],
    [`${CLEAN}C,125,#N/A\n`, /line 4: value has no value/],
    [`${CLEAN},125,1\n`, /line 4: seat is blank/],
    [`${CLEAN}"C,125,1\n`, /line 4: a quotation mark is never closed/],
    [`${CLEAN}C,12`, /line 4: .*cut off/],
  ])("refuses %j", (content, message) => expect(() => read(content)).toThrow(message));
});

test.each([
  ["Shift-JIS", "95c7"],
  ["Shift-JIS katakana", "834b83898358"],
  ["Windows-1251", "f1f2e5ede0"],
  ["GBK", "b5d8b0e5"],
  ["UTF-8 with a stray byte", "c3a420e9"],
])("refuses %s, which would garble names", (_, hex) => {
  const bytes = Buffer.concat([Buffer.from("seat,band_hz,value\n"), Buffer.from(hex, "hex"), Buffer.from(",125,1\n")]);
  expect(() => read(bytes)).toThrow(/line 2: its encoding .* Save it again as CSV in UTF-8/);
});

test.each(["Größe «\u00A0créée\u00A0»", "SÃO João, ação", "pääty 20°±2 m²"])("reads %s in Windows-1252", (name) => {
  expect(read(Buffer.from(`seat,band_hz,value\n"${name}",125,1\n`, "latin1"))).toEqual([[name, 125, 1]]);
});

describe("formatCsv", () => {
  test("makes no formula, and leaves numbers as numbers", () => {
    expect(formatCsv([["=1+1", " @x", "-a", "-3", -2.5, Number.NaN, null, 'a"b', "x;=1"]])).toBe(
      `'=1+1,' @x,'-a,-3,-2.5,,,"a""b","x;=1"\n`,
    );
  });

  test("writes what readTable reads back", () => {
    const names = ["=1+1", "'=guarded", "'tis", "a,b", 'say "ah"', "two\nlines", "__proto__", "#1", "壁"];
    const rows = names.map((name, index) => [name, 125, index - 1.125]);
    expect(read(formatCsv([["seat", "band_hz", "value"], ...rows]))).toEqual(rows);
  });
});
