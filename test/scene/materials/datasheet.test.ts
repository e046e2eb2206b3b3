import { expect, test } from "vitest";
import { parseDatasheetRow } from "../../../scene/materials/datasheet.ts";

test.each([
  "0.15 0.45 0.80 0.95 1.05 0.90",
  "Panel, 50 mm\t0,15\t0,45\t0,80\t0,95\t1,05\t0,90",
  "0.15,0.45,0.80,0.95,1.05,0.90",
  "Hz 125 250 500 1 kHz 2 kHz\nαp 15 % 45 % 80 % 95 % 105 %",
  ["0.15", "0.45", "0.8", "0.95", "1.05", "0.9"].map((value) => `${value} ${value} ${value}`).join(" "),
])("reads the pasted row %j", (text) => {
  const { absorption, notes } = parseDatasheetRow(text);
  expect(absorption).toMatchObject({ 63: 0.15, 125: 0.15, 250: 0.45, 1000: 0.95, 2000: 1 });
  expect(notes.at(-1)).toMatch(/capped at 1/);
});

test("seven figures could end in 8 kHz or in a rating, and are refused", () => {
  expect(() => parseDatasheetRow("0.1 0.2 0.3 0.4 0.5 0.6 0.45")).toThrow("7 figures, whose bands are unknown");
});
