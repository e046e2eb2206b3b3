import { expect, test } from "vitest";
import { sum } from "../../../base/statistics.ts";
import { inspectModel } from "../../../workflows/setup/inspect-model.ts";
import { assemble, type Extent, IfcWriter, load, officeBlock, propose, solidsAround } from "./buildings.ts";

const extent = (...[x0, y0, z0, x1, y1, z1]: number[]): Extent => [
  [x0, y0, z0],
  [x1, y1, z1],
];
const ROOM = extent(0, 0, 0, 8, 6, 3);
const inspect = async (file: IfcWriter) => inspectModel(await load(file.model()));

test("a room goes before a terrace and a corridor, and its name sets no material", async () => {
  const file = new IfcWriter();
  file.space("1", "Terrace", extent(0, 0, 3.3, 20, 20, 6), "EXTERNAL");
  file.space("2", "Corridor", extent(0, 6.2, 0, 40, 9, 3));
  file.space("3", "Acoustic pool", ROOM);
  const { scene, spaces } = await propose(file.model());
  expect(spaces.map(({ kind, volume }) => [kind, Math.round(volume ?? 0)])).toEqual([
    ["room", 144],
    ["service", 336],
    ["outdoors", 1080],
  ]);
  expect(scene.model).toMatchObject({ space: "Acoustic pool" });
  expect(scene.materials).toMatchObject({
    "Acoustic pool walls": { material: "plaster-on-brick" },
    "Acoustic pool ceiling": { material: "ceiling-plasterboard" },
  });
  expect((await propose(file.model(), { space: "1" })).scene.model).toMatchObject({ space: "Terrace", open: true });
});

test("spaces that overlap do not cut each other", async () => {
  const file = new IfcWriter();
  file.space("1", "Hall", extent(0, 0, 0, 20, 12, 9));
  file.space("2", "Gross", extent(-1, -1, 0, 30, 13, 3), "GFA");
  file.space("3", "Seating", extent(5, 2, 0, 15, 10, 2));
  const { measures, spaces } = await inspect(file);
  expect(measures.volumeCubicMetres).toBeCloseTo(2160);
  expect(spaces.map(({ kind }) => kind)).toEqual(["room", "zone", "zone"]);
});

test("only an element's body is matter, and what cannot be meshed is named", async () => {
  const file = new IfcWriter();
  for (const solid of solidsAround(ROOM, 0.2)) file.element("IFCWALL", "Brick", solid);
  file.element("IFCFURNITURE", "Cabinet", {
    Body: file.solid(extent(0, 2, 0, 0.5, 4, 2)),
    Clearance: file.solid(extent(0.5, 1, 0, 4, 5, 2.5)),
  });
  file.element("IFCCOLUMN", "Odd", { Body: file.add("IFCDIRECTION((1.,0.,0.))") });
  file.element("IFCBEAM", "Line", { Axis: file.solid(ROOM) });
  const { measures, warnings } = await inspect(file);
  expect(measures.volumeCubicMetres).toBeCloseTo(142, 0);
  expect(warnings[0]).toContain("1 × IfcColumn (unexpected mesh type)");
  expect(warnings[0]).toContain("1 × IfcBeam (no 3D body)");
});

test.each(["triangles", "polygons"])("%s are numbered through their PnIndex", async (kind) => {
  const file = new IfcWriter();
  const corners = "(9.,9.,9.),(0.,0.,0.),(8.,0.,0.),(8.,6.,0.),(0.,6.,0.),(0.,0.,3.),(8.,0.,3.),(8.,6.,3.),(0.,6.,3.)";
  const points = file.add(`IFCCARTESIANPOINTLIST3D((${corners}))`);
  const quads = ["4321", "5678", "1265", "2376", "3487", "4158"].map((digits) => [...digits]);
  const faces =
    kind === "triangles"
      ? `IFCTRIANGULATEDFACESET(${points},$,.T.,(${quads.map(([a, b, c, d]) => `(${a},${b},${c}),(${a},${c},${d})`)})`
      : `IFCPOLYGONALFACESET(${points},.T.,(${quads.map((quad) => file.add(`IFCINDEXEDPOLYGONALFACE((${quad}))`))})`;
  file.space("1", "Room", file.add(`${faces},(2,3,4,5,6,7,8,9))`));
  expect((await inspect(file)).measures.volumeCubicMetres).toBeCloseTo(144);
});

test("a space gets its elements and their materials, and is open where they are", async () => {
  const file = new IfcWriter();
  const walls = solidsAround(ROOM, 0.2).map((solid, at) => file.element(at < 2 ? "IFCSLAB" : "IFCWALL", "A", solid));
  file.add(
    `IFCRELASSOCIATESMATERIAL(${file.globalId()},$,$,$,(${walls.slice(2)}),${file.add("IFCMATERIAL('Brick',$,$)")})`,
  );
  file.element("IFCCOVERING", "Foam", extent(0, 1, 1, 0.05, 3, 2));
  file.space("1", "Living", extent(0, 0, 0, 5, 6, 3));
  file.space("2", "Kitchen", extent(5, 0, 0, 8, 6, 3));
  const { scene, warnings } = await propose(file.model(), { space: "kitchen" });
  expect(warnings).toEqual([
    expect.stringMatching(/"Kitchen" is open to its neighbours: it has 54 m³ as a space, and 14[34]/),
  ]);
  expect(Object.keys(scene.materials).sort()).toEqual(["Covering: Foam", "Slab soffit: A", "Slab: A", "Wall: A"]);
  expect(scene.materials).toMatchObject({ "Wall: A": { material: "brick" } });
  for (const { position } of [...scene.sources, ...scene.receivers]) expect(position[0]).toBeGreaterThan(5);
});

test("one room of a building has the figures and the faces of that room alone", async () => {
  const building = officeBlock(3, 3, 3);
  const { scene } = await propose(building, { space: "1.1.1" });
  const { space, leaks, model } = await assemble(building, JSON.parse(JSON.stringify(scene)));
  expect(model.room.surfaceNames.filter((name) => name.includes("Cupboard"))).toEqual(["Furniture: Cupboard 1.1.1"]);
  expect(model.room.surfaceOfTriangle.length).toBeLessThan(40);
  expect([space.name, leaks.fraction]).toEqual(["Office", 0]);
  expect(space.volumeCubicMetres).toBeCloseTo(103, 0);
  // A cupboard in a corner hides as much as it adds.
  expect(sum(space.surfaceAreasSquareMetres) / 142).toBeCloseTo(1, 2);
  await expect(propose(building, { space: "Office" })).rejects.toThrow('27 spaces are called "Office"');
});

test.each([
  [".T.", "outdoors"],
  [".F.", "room"],
])("a space whose IsExternal is %s is %s", async (value, kind) => {
  const file = new IfcWriter();
  const space = file.space("1", "Deck", ROOM);
  const property = file.add(`IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(${value}),$)`);
  const set = file.add(`IFCPROPERTYSET(${file.globalId()},$,'Pset_SpaceCommon',$,(${property}))`);
  file.add(`IFCRELDEFINESBYPROPERTIES(${file.globalId()},$,$,$,(${space}),${set})`);
  file.space("2", "Study", extent(9, 0, 0, 12, 3, 3));
  expect((await inspect(file)).spaces.find(({ name }) => name === "Deck")?.kind).toBe(kind);
});

test("layers that are off or frozen are named, and no others", async () => {
  const file = new IfcWriter();
  const body = file.solid(ROOM);
  file.element("IFCWALL", "Brick", { Body: body });
  for (const [name, flags] of Object.entries({
    Off: ".F.,.F.",
    Frozen: ".T.,.T.",
    On: ".T.,.F.",
    Unknown: ".U.,.U.",
  })) {
    file.add(`IFCPRESENTATIONLAYERWITHSTYLE('${name}',$,(${body}),$,${flags},.F.,())`);
  }
  expect((await load(file.model())).room.warnings.join()).toContain('Hidden layers were read too: "Off", "Frozen".');
});

test.each([
  ["closes a storey that has no slab", true, 144],
  ["stays open over an atrium", false, 336],
])("a space's own floor %s", async (_, hasCeiling, volume) => {
  const file = new IfcWriter();
  for (const solid of solidsAround(extent(0, 0, 0, 8, 6, 7), 0.2)) file.element("IFCWALL", "Brick", solid);
  if (hasCeiling) file.element("IFCCOVERING", "Tiles", extent(0, 0, 3, 8, 6, 3.05));
  file.space("1", "Lower", ROOM);
  file.space("2", "Upper", extent(0, 0, 4, 8, 6, 7));
  const { measures } = inspectModel(await load(file.model(), { space: "Upper" }), "Upper");
  expect(measures.volumeCubicMetres).toBeCloseTo(volume, -1);
});
