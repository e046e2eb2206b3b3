import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import { assignMaterials } from "../../../scene/materials/assign-materials.ts";
import { readMaterialTable } from "../../../scene/materials/material-table.ts";

const read = (text: string) => readMaterialTable(Buffer.from(text), "m.csv").specification;
const TABLE =
  "name,absorption_125,absorption_500,absorption_4000,scattering_125,scattering_4000\n" +
  '"seats, rear",0.45,0.73,0.64,0.3,0.7\nwalls,0.2,,0.1,,\n';

test("reads a row a surface, and leaves blank cells to the defaults", () => {
  expect(read(TABLE)).toEqual({
    "seats, rear": { absorption: { 125: 0.45, 500: 0.73, 4000: 0.64 }, scattering: { 125: 0.3, 4000: 0.7 } },
    walls: { absorption: { 125: 0.2, 4000: 0.1 } },
  });
});

test("reads headings in words, single numbers, library names and any surface's name", () => {
  const table = "Layer;Description;Material;Absorption 1 kHz;Scattering\n__proto__;x;;7,4 %;0,5\nwalls;;brick;;\n";
  expect(Object.entries(read(table))).toEqual([
    ["__proto__", { absorption: { 1000: 0.074 }, scattering: 0.5 }],
    ["walls", { material: "brick" }],
  ]);
});

test.each<[string, RegExp]>([
  [TABLE.replace("0.73", "73"), /m.csv, line 2: absorption_500 is 73, but must be from 0 to 1/],
  [TABLE.replace("absorption_500", "absorbtion_500"), /"absorbtion_500".*Did you mean "absorption"/],
  [TABLE.replace("absorption_500", "absorption_50"), /"50" is not an octave band/],
  [TABLE.replace("absorption_500", "absorption_4k"), /repeats "absorption_4k"/],
  [TABLE.replace("absorption_500", "absorption"), /line 2: absorption is given both/],
  [`${TABLE}walls,0.1\n`, /line 4: "walls" is on line 3 too/],
  [`${TABLE}floor,,,,0.1,0.1\n`, /line 4: "floor" has no absorption/],
  ["name,NRC\nwalls,0.1\n", /no column gives absorption, among "name", "NRC"/],
  ["name,absorption\n", /only a header/],
])("refuses %j", (text, message) => expect(() => read(text)).toThrow(message));

test.each(["utf8", "utf16le"] as const)("cut and corrupted %s ends in coefficients or a refusal", (encoding) => {
  const clean = Buffer.from(`\uFEFF${TABLE}`, encoding);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from(',;"\n\r\t-.e9%')));
  const edits = fc.array(fc.tuple(fc.nat(clean.length - 1), byte), { maxLength: 4 });
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(edits, fc.option(fc.nat(clean.length), { freq: 2 }), (changes, cut) => {
    const bytes = Uint8Array.from(clean);
    for (const [at, value] of changes) bytes[at] = value;
    let values: number[];
    try {
      const { specification } = readMaterialTable(bytes.subarray(0, cut ?? bytes.length), "m.csv");
      const { materials } = assignMaterials(Object.keys(specification), specification, "m.csv");
      values = materials.flatMap((material) => [...material.absorption, ...material.scattering]);
    } catch (error) {
      outcomes.refused++;
      return error instanceof InputError && error.message.startsWith("m.csv");
    }
    outcomes.read++;
    return values.length > 0 && values.every((value) => value >= 0 && value <= 1);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(50);
});

const resolve = (text: string) => {
  const { specification, warnings } = readMaterialTable(Buffer.from(text), "m.csv");
  const assignment = assignMaterials(["wall"], specification, "m.csv");
  return { ...assignment.materials[0], warnings: [...warnings, ...assignment.warnings] };
};

test.each([
  "Surface,Absorption 500,1000,Scattering coefficient\n*,0.3,0.5,0.7",
  "Surface,5.00E+02,1E+03,Scattering\n*,0.3,0.5,0.7",
  "Surface,500,1000,Scattering\n*,0.3,0.5,0.7",
  "Surface,Scattering,500 Hz,1 kHz\n*,0.7,0.3,0.5",
  "Surface,α 500,αp 1000,s 1000\n*,0.3,0.5,0.7",
  'Surface,Absorption coefficient 500 Hz,"1,000 Hz sound absorption",scatter\n*,0.3,0.5,0.7',
  "Surface,Absorption 500 (%),1000,Scattering 500,1000\n*,30,50,0.1,0.7",
  ",Absorption,,Scattering,\nSurface,500,1000,500,1000\n*,0.3,0.5,0.1,0.7",
  "Surface,Frequency (Hz),,Scattering,\n,500,1000,500,1000\n*,0.3,0.5,0.1,0.7",
])("reads the headings of %j", (text) => {
  const { absorption, scattering, warnings } = resolve(text);
  expect([absorption[3], absorption[4], scattering[4], warnings]).toEqual([0.3, 0.5, 0.7, []]);
});

test("relief gives the scattering, figures win over a library name, and all that is left is named", () => {
  const found = resolve("name,Material,1000 Hz,relief_m,αw,Loss 125,250,Blank,\n*,brick,0.8,0.5,0.9,30,35,,note\n");
  expect([found.absorption[0], found.scattering[4]]).toEqual([0.8, expect.closeTo(0.6, 2)]);
  expect(found.warnings).toEqual([
    'm.csv: these columns are not used: "Material", "αw", "Loss 125", "loss 250", column 9, which has no heading.',
  ]);
});

test("third-octaves are averaged and then capped, each with a note", () => {
  const { absorption, warnings } = resolve("name,400,500,630,800,1k,1.25k\n*,0.7,0.9,1.1,1.0,1.1,1.15\n");
  expect(absorption.slice(3, 5)).toEqual([0.9, 1]);
  expect(warnings).toEqual([expect.stringMatching(/mean of its three/), expect.stringMatching(/capped at 1/)]);
});

test("a title of scattering names the bands under it, and 1 under a per cent sign is a hundredth", () => {
  expect(read("Scattering coefficients\nname,material,125\nwalls,brick,0.3\n")).toEqual({
    walls: { material: "brick", scattering: { 125: 0.3 } },
  });
  expect(read("name,125 (%),250 (%)\nmarble,1,1.5\n")).toEqual({ marble: { absorption: { 125: 0.01, 250: 0.015 } } });
});
