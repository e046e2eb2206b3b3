import { describe, expect, test } from "vitest";
import { box } from "../../tracing/shapes.ts";
import { binaryDxf, dxf, dxfBlock, dxfFace, dxfGroups, dxfPoint, dxfPolyface, type Groups } from "../model-files.ts";
import { areas, corners, read, refusal } from "../reading.ts";

const roomOf = async (sections: Parameters<typeof dxf>[0], ignore?: string[]) =>
  (await read("a.dxf", dxf(sections), { ignore })).room;
/** 2 × 1, at the origin. */
const tile = (surface = "0") => dxfFace({ ...box(2, 1, 1)[0], surface });
const insert = (name: string, ...groups: Groups): Groups => [0, "INSERT", 2, name, ...groups];
const POINTS = [
  [0, 0, 0],
  [2, 0, 0],
  [2, 3, 0],
  [0, 3, 0],
  [0, 0, 1],
];

describe("entities", () => {
  test("text, binary and binary R12 give the same room", async () => {
    const HEADER = [9, "$INSUNITS", 70, 2];
    const ENTITIES = [...box(30, 20, 10).flatMap(dxfFace), 1001, "APP", 1040, 1.5];
    const text = await read("a.dxf", dxf({ HEADER, ENTITIES }));
    expect(corners(text.room)[1]).toEqual([9.144, 6.096, 3.048]);
    for (const codeBytes of [1, 2] as const) {
      expect(await read("a.dxf", binaryDxf(dxfGroups({ HEADER, ENTITIES }), codeBytes))).toEqual(text);
    }
  });

  test("a unit that scenes cannot name is still honoured", async () => {
    const model = await read("a.dxf", dxf({ HEADER: [9, "$INSUNITS", 70, 10], ENTITIES: tile() }));
    expect(model).toMatchObject({ units: undefined, metresPerUnit: 0.9144 });
  });

  test("a polyface mesh has triangles, quadrilaterals and hidden edges", async () => {
    const ENTITIES = dxfPolyface("mesh", POINTS, [
      [1, -2, 3, -4],
      [1, 2, 5, 0],
    ]);
    expect(areas(await roomOf({ ENTITIES }))).toEqual({ mesh: 7 });
  });

  test.each([
    [16, 11],
    [17, 14],
  ])("a polygon mesh with flags %d has area %d", async (flags, area) => {
    const ring = box(4, 3, 1)[0].vertices;
    const vertices = ring.flatMap(([x, y]) => [0, 1].flatMap((z) => [0, "VERTEX", ...dxfPoint(10, [x, y, z]), 70, 64]));
    const ENTITIES = [0, "POLYLINE", 70, flags, 71, 4, 72, 2, ...vertices, 0, "SEQEND"];
    expect(areas(await roomOf({ ENTITIES }))).toEqual({ 0: area });
  });

  test("a MESH is read up to its edge list, and its smoothing is reported", async () => {
    const mesh = [0, "MESH", 91, 2, 92, 5, ...POINTS.flatMap((point) => dxfPoint(10, point)), 93, 9];
    const faces = [4, 0, 1, 2, 3, 3, 0, 1, 4].flatMap((value) => [90, value]);
    const room = await roomOf({ ENTITIES: [...mesh, ...faces, 94, 1, 90, 0, 90, 1, 95, 0, 90, 0] });
    expect(areas(room)).toEqual({ 0: 7 });
    expect(room.warnings).toEqual([expect.stringContaining("1 smoothed MESH")]);
  });

  test("paper space and invisible entities are left out; frozen layers are read and reported", async () => {
    const TABLES = [0, "LAYER", 2, "Roof", 70, 1, 0, "LAYER", 2, "Notes", 62, -7];
    const room = await roomOf({ TABLES, ENTITIES: [...tile("a"), 67, 1, ...tile("b"), 60, 1, ...tile("ROOF")] });
    expect(areas(room)).toEqual({ Roof: 2 });
    expect(room.warnings).toEqual([
      expect.stringMatching(/invisible.*1 × 3DFACE/),
      expect.stringContaining('Hidden layers were read too: "Roof".'),
    ]);
  });

  test("what could have been a surface is counted", async () => {
    const others = [0, "3DSOLID", 0, "3DSOLID", 0, "REGION", 0, "LINE", 0, "TEXT"];
    const { warnings } = await roomOf({ ENTITIES: [...tile(), ...others] });
    expect(warnings).toEqual([expect.stringContaining("2 × 3DSOLID, 1 × REGION.")]);
    expect(await refusal("a.dxf", dxf({ ENTITIES: [0, "3DSOLID"] }))).toMatch(/3DSOLID.*AutoCAD.*MESHSMOOTH/);
    expect(await refusal("a.dxf", dxf({ ENTITIES: [0, "LWPOLYLINE", 70, 1] }))).toMatch(/closed LWPOLYLINE.*2D plan/);
  });
});

describe("blocks", () => {
  test.each([
    [
      "moved from its base point",
      dxfPoint(10, [10, 20, 30]),
      [
        [9, 20, 30],
        [11, 21, 30],
      ],
    ],
    [
      "scaled and then turned",
      [41, 3, 50, 90],
      [
        [-1, -3, 0],
        [0, 3, 0],
      ],
    ],
    [
      "mirrored",
      [42, -2],
      [
        [-1, -2, 0],
        [1, 0, 0],
      ],
    ],
    [
      "upside down in its own axes",
      [...dxfPoint(10, [5, 0, 2]), ...dxfPoint(210, [0, 0, -1])],
      [
        [-6, 0, -2],
        [-4, 1, -2],
      ],
    ],
    [
      "upright in its own axes",
      [...dxfPoint(10, [0, 0, 7]), ...dxfPoint(210, [1, 0, 0])],
      [
        [7, -1, 0],
        [7, 1, 1],
      ],
    ],
    [
      "arrayed along turned axes",
      [41, 2, 50, 90, 70, 2, 71, 3, 44, 10, 45, 5],
      [
        [-11, -2, 0],
        [0, 12, 0],
      ],
    ],
  ])("an INSERT is %s", async (_, groups, expected) => {
    const room = await roomOf({ BLOCKS: dxfBlock("Tile", tile(), [1, 0, 0]), ENTITIES: insert("TILE", ...groups) });
    expect(corners(room)).toEqual(expected);
  });

  const BLOCKS = [
    ...dxfBlock("row", [...insert("seat", 8, "0", 30, 1), ...insert("seat", 8, "arms", 30, 2), ...tile("floor")]),
    ...dxfBlock("seat", tile()),
    ...dxfBlock("Helen", [...tile("skin"), 0, "3DSOLID"]),
  ];

  test("layer 0 takes the layer of its INSERT, and a block that is never inserted is not geometry", async () => {
    const room = await roomOf({ BLOCKS, ENTITIES: insert("row", 8, "seats", 41, 2) });
    expect(areas(room)).toEqual({ floor: 4, seats: 4, arms: 4 });
    expect(room.warnings).toEqual([]);
  });

  test("ignore drops blocks and layers", async () => {
    const ENTITIES = [...insert("row", 8, "seats"), ...insert("Helen", 30, 5)];
    expect(areas(await roomOf({ BLOCKS, ENTITIES }, ["helen", "ARMS"]))).toEqual({ floor: 2, seats: 2 });
  });

  test("a block that is not in the file is reported", async () => {
    expect((await roomOf({ ENTITIES: [...tile(), ...insert("site")] })).warnings[0]).toContain('Block "site"');
  });

  const nested = (depth: number, ...groups: Groups) => [
    ...dxfBlock("b0", tile()),
    ...Array.from({ length: depth }, (_, at) => dxfBlock(`b${at + 1}`, insert(`b${at}`, ...groups))).flat(),
  ];

  test.each([
    ["a block within itself", dxfBlock("a", insert("a")), "a", /block "a" contains itself/],
    ["deep nesting", nested(150), "b150", /limit of 100 levels/],
    ["endless expansion", nested(9, 70, 1000, 71, 1000), "b9", /limit of 5,000,000 triangles/],
  ])("%s is refused", async (_, BLOCKS, name, message) => {
    expect(await refusal("a.dxf", dxf({ BLOCKS, ENTITIES: insert(name) }))).toMatch(message);
  });

  test("a vast array of nothing costs nothing", async () => {
    const BLOCKS = [...dxfBlock("a", []), ...dxfBlock("b", insert("a", 70, 30_000, 71, 30_000))];
    expect(areas(await roomOf({ BLOCKS, ENTITIES: [...tile(), ...insert("b", 70, 30_000)] }))).toEqual({ 0: 2 });
  });
});

test.each([
  ["AC1015", "ANSI_932", "\x95\x5c\x96\xca", "表面"],
  ["AC1015", "ANSI_936", "\xc7\xbd", "墙"],
  ["AC1009", "ansi_1251", "\xcf\xee\xeb", "Пол"],
  ["AC1015", "ANSI_1252", "B\xfchne", "Bühne"],
  ["AC1032", "ANSI_932", "\xe5\xba\x8a", "床"],
  ["AC1015", "ANSI_1252", "\\U+5929\\M+188E4", "天井"],
])("a layer name in %s, %s is decoded", async (version, page, raw, name) => {
  const file = dxf({ HEADER: [9, "$ACADVER", 1, version, 9, "$DWGCODEPAGE", 3, page], ENTITIES: tile(raw) });
  expect((await read("a.dxf", Buffer.from(file, "latin1"))).room.surfaceNames).toEqual([name]);
});

test.each([
  [dxf({ ENTITIES: [...tile(), 10, "abc"] }), /^a\.dxf: line 6: group 10 of this 3DFACE is not a number/],
  [dxf({ ENTITIES: dxfPolyface("a", POINTS, [[1, 2, 9]]) }), /uses a vertex that the mesh does not have/],
  ["hello\nworld\n", /line 1: "hello" is not a DXF group code/],
])("a faulty file is refused with place and cause (%#)", async (file, message) => {
  expect(await refusal("a.dxf", file)).toMatch(message);
});
