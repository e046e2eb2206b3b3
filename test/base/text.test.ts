import { expect, test } from "vitest";
import { decodeText } from "../../base/text.ts";
import { parseNumber } from "../../geometry/formats/scanner.ts";
import { matchesGlob } from "../../geometry/names.ts";

const TEXT = "Bühne – 5 €";

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16BE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["UTF-16LE", Buffer.from(TEXT, "utf16le")],
  ["Windows-1252", Buffer.from("B\xfchne \x96 5 \x80", "latin1")],
])("%s is decoded", (_, bytes) => expect(decodeText(bytes)).toBe(TEXT));

test.each([
  ["SEATS*", "seats row 1", true],
  ["*wall?", "Side WALLS", true],
  ["*", "", true],
  ["wall", "walls", false],
  ["a.c", "abc", false],
  ["[oak]", "[OAK]", true],
  ["bühne", "Bu\u0308hne", true],
  [`${"*a".repeat(40)}b`, "a".repeat(200), false],
])("the glob %s against %s is %s", (pattern, name, matches) => expect(matchesGlob(pattern, name)).toBe(matches));

const parse = (text: string) => parseNumber(Buffer.from(text), 0, text.length);

test("numbers are read as the language reads them", () => {
  for (const text of ["0", "-12.5", "+.25", "7.", "1e3", "2.5E-007", "500000.123456", "1.577722e-030"]) {
    expect(Math.abs(parse(text) - Number(text))).toBeLessThanOrEqual(2 * Number.EPSILON * Math.abs(Number(text)));
  }
  expect(parse("1,5")).toBe(1.5);
  for (const text of ["", "-", ".", "1.2.3", "1e", "nan", "1.#QNAN", "0x10"]) expect(parse(text)).toBeNaN();
});
