import { expect, test } from "vitest";
import { readDirectivityTable } from "../../scene/directivity-table.ts";

const read = (text: string) => readDirectivityTable(Buffer.from(text), "horn.csv").pattern;

test("rows are sorted by angle, planes are told apart, and missing bands are interpolated", () => {
  const pattern = read(
    "Plane;Angle;Level 250 Hz (dB);1 000\n;90;-2;-6,5\nhorizontal;0;0;0\nVertical;0;0;0\nvertical;45;-4;\n",
  );
  expect(pattern.horizontal.anglesDegrees).toEqual([0, 90]);
  expect(pattern.horizontal.levelsDb[1]).toEqual([-2, -2, -2, -4.25, -6.5, -6.5, -6.5, -6.5]);
  expect(pattern.vertical?.levelsDb[1]).toEqual(Array(8).fill(-4));
});

test.each([
  ["angle,500\n0,0\n270,-3\n", "line 3: the angle is 270. Give one side only"],
  ["angle,500\n10,0\n", "line 2: the least angle is 10. Add a row for 0"],
  ["angle,500\n0,0\n0,-1\n", "line 3: the angle 0 is on line 2 too"],
  ["angle,400\n0,0\n", '"400" is not an octave band'],
  ["angle,level\n0,0\n", "it gives no horizontal levels"],
  ["plane,angle,500\ndiagonal,0,0\n", 'line 2: plane is "diagonal"'],
])("%j is refused", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("a band may be headed with its thousands grouped", () => {
  const headed = (band: string) => readDirectivityTable(Buffer.from(`angle;250;${band}\n0;0;0\n90;-2;-9\n`), "a.csv");
  for (const band of ["1.000", "1 000 Hz", "1,000"]) expect(headed(band)).toEqual(headed("1000"));
});

test("third-octaves are averaged as energy, and other columns are named", () => {
  const { pattern, warnings } = readDirectivityTable(Buffer.from("angle,400,500,630,Take 2\n0,0,-10,-10,x\n"), "a.csv");
  expect(pattern.horizontal.levelsDb[0][3]).toBeCloseTo(10 * Math.log10(0.4), 9);
  expect(warnings).toEqual(['a.csv: these columns are not used: "Take 2".']);
});
