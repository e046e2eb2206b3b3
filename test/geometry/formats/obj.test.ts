import { expect, test } from "vitest";
import { box, toObj } from "../../tracing/shapes.ts";
import { areas, corners, read, refusal } from "../reading.ts";

const SQUARE = "v 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\n";

test.each([
  ["texture and normal numbers", `${SQUARE}vt 0 0\nvn 0 0 1\nf 1/1/1 2//1 3/1 4\n`],
  ["numbers that count back", `${SQUARE}f -4 -3 -2 -1\n`],
  ["continued lines", `${SQUARE}f 1 2 \\\r\n 3\\\n4\n`],
  ["comments, tabs and no last line break", `# a\n${SQUARE}\tf\t1 2 3 4 # b`],
  ["CR line ends", `${SQUARE}f 1 2 3 4\n`.replaceAll("\n", "\r")],
  ["decimal commas and colours", "v 0,0 0 0 1 1 1\nv 2,0 0 0\nv 2 3,0 0\nv 0 3 0\nf 1 2 3 4\n"],
  ["UTF-16", Buffer.from(`\ufeff${SQUARE}f 1 2 3 4\n`, "utf16le")],
])("%s are read", async (_, file) => expect(areas((await read("a.OBJ", file)).room)).toEqual({ default: 6 }));

test("a surface is named by material, or else group, or else object", async () => {
  const names = ["o Stage", "g Riser", "usemtl Oak boards", "usemtl None\no __proto__"];
  const file = names.map((name, at) => `${name}\nv 0 0 ${at}\nv 2 0 ${at}\nv 0 1 ${at}\nf -1 -2 -3\n`).join("");
  expect((await read("a.obj", file)).room.surfaceNames).toEqual(["Stage", "Riser", "Oak boards", "__proto__"]);
});

test("ignore drops groups and materials, and an unused pattern is a warning", async () => {
  const file = `${toObj(box(10, 6, 4))}g Mesh2 Susan Model\nusemtl skin\nv 1 1 0\nv 1 1 2\nv 2 1 0\nf -1 -2 -3\n`;
  const { room } = await read("a.obj", file, { ignore: ["susan", "WALL?", "chairs"] });
  expect(areas(room)).toEqual({ floor: 60, ceiling: 60 });
  expect(room.warnings).toEqual([expect.stringContaining('"chairs", which matches nothing')]);
  expect(await refusal("a.obj", file, { ignore: ["*"] })).toContain("model.ignore");
});

test("SketchUp's header gives the unit and y up, and options override both", async () => {
  const file = `# Exported from SketchUp\n# File units = centimeters\n${toObj(box(1000, 400, 600))}`;
  const model = await read("a.obj", file);
  expect(model).toMatchObject({ units: "cm", unitsFrom: "file", up: "y", upFrom: "convention" });
  expect(corners(model.room)).toEqual([
    [0, -6, 0],
    [10, 0, 4],
  ]);
  expect(corners((await read("a.obj", file, { units: "dm", up: "z" })).room)[1]).toEqual([100, 40, 60]);
});

test.each([
  [`${SQUARE}f 1 2 5\n`, /^a\.obj: line 5: "5" is none of the 4 vertices/],
  [`${SQUARE}f 1 2`, /line 5: a face has fewer than three corners/],
  [`${SQUARE}f 1 2 3`, /line 5: the file is cut off/],
  ["v 0 0 0\nv 1 nan 0\n", /line 2: "nan" is not a number/],
  [`${SQUARE}surf 0 1 0 1 1 2 3 4\n`, /NURBS.*polygon mesh/],
  [SQUARE, /no faces/],
  ["", /empty/],
])("a faulty file is refused with place and cause (%#)", async (file, message) => {
  expect(await refusal("a.obj", file)).toMatch(message);
});

test("a format that cannot be read is refused with the way out", async () => {
  expect(await refusal("hall.skp", "x")).toMatch(/^hall\.skp: .*a SketchUp model.*In SketchUp/);
});
