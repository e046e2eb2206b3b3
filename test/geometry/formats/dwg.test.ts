import * as acad from "@node-projects/acad-ts";
import { expect, test } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import { seededRandom } from "../../../base/random.ts";
import { MAX_DWG_BYTES } from "../../../geometry/limits.ts";
import { BOX_FACES, BOX_POINTS } from "../binary-files.ts";
import { areas, corners, read, refusal } from "../reading.ts";

const xyz = ([x, y, z]: number[]) => new acad.XYZ(x, y, z);
const outline = () =>
  Object.assign(new acad.LwPolyline(BOX_POINTS.slice(0, 4).map(([x, y]) => new acad.XY(x, y))), { isClosed: true });

/** A drawing in metres, with each entity on a layer of the given name. */
function dwg(entities: Record<string, acad.Entity>, version = acad.ACadVersion.AC1032) {
  const document = new acad.CadDocument();
  Object.assign(document.header, { version, insUnits: 6 });
  for (const [name, entity] of Object.entries(entities)) {
    entity.layer = Object.assign(new acad.Layer(name), { isOn: name !== "off" });
    document.entities.add(entity);
    // The library's writer gives these no handles by itself.
    if (entity instanceof acad.PolyfaceMesh)
      for (const part of [...entity.vertices, ...entity.faces]) document._addCadObject(part);
  }
  return acad.DwgWriter.writeToBuffer(document);
}

function everyKind() {
  const [firstCorner, secondCorner, thirdCorner, fourthCorner] = BOX_POINTS.map(xyz);
  const block = new acad.BlockRecord("panel");
  block.entities.add(Object.assign(new acad.Face3D(), { firstCorner, secondCorner, thirdCorner, fourthCorner }));
  const polyface = new acad.PolyfaceMesh();
  for (const point of BOX_POINTS)
    polyface.vertices.push(Object.assign(new acad.VertexFaceMesh(), { location: xyz(point) }));
  polyface.faces.push(Object.assign(new acad.VertexFaceRecord(), { index1: 5, index2: -6, index3: 7, index4: 8 }));
  return {
    Wände: Object.assign(outline(), { thickness: 3 }),
    off: new acad.Solid(firstCorner, secondCorner, fourthCorner, thirdCorner),
    polyface,
    mesh: Object.assign(new acad.Mesh(), {
      vertices: BOX_POINTS.map(([x, y, z]) => xyz([x, y, z + 4])),
      faces: BOX_FACES,
    }),
    insert: Object.assign(new acad.Insert(block), {
      insertPoint: xyz([0, 0, -1]),
      rotation: Math.PI / 2,
      xScale: 2,
      rowCount: 2,
      rowSpacing: 10,
    }),
  };
}

test.each(["AC1015", "AC1018", "AC1032"] as const)(
  "%s is read as its DXF would be, and refused if cut off",
  async (version) => {
    const file = dwg(everyKind(), acad.ACadVersion[version]);
    const { room, unitsFrom } = await read("a.dwg", file);
    expect(areas(room)).toEqual({ Wände: 84, off: 48, polyface: 48, mesh: 180, insert: 192 });
    expect([unitsFrom, corners(room).flat()]).toEqual(["file", [-16, 0, -1, 8, 16, 7]]);
    expect(room.warnings).toEqual([expect.stringContaining('Hidden layers were read too: "off"')]);
    for (const share of [0.001, 0.3, 0.6, 0.9, 0.999]) {
      expect(await refusal("a.dwg", file.subarray(0, share * file.length))).toContain("cut off");
    }
  },
);

test.each(["AC1015", "AC1032"] as const)("%s with a garbled byte is refused, or reads as before", async (version) => {
  const file = dwg(everyKind(), acad.ACadVersion[version]);
  const whole = areas((await read("a.dwg", file)).room);
  const random = seededRandom(14);
  for (let run = 0; run < Number(process.env.AURALIZE_FUZZ_RUNS ?? 8); run++) {
    const garbled = Uint8Array.from(file);
    garbled[Math.floor(random() * file.length)] ^= 1 + Math.floor(255 * random());
    await read("a.dwg", garbled).then(
      ({ room }) => expect(areas(room)).toEqual(whole),
      (error) => expect(error).toBeInstanceOf(InputError),
    );
  }
});

test("a plan, an old version and a file past the limit are refused", async () => {
  expect(await refusal("a.dwg", dwg({ plan: outline() }))).toContain("It is a 2D drawing");
  expect(await refusal("a.dwg", "AC1009\0\0")).toContain("before AutoCAD R14");
  expect(await refusal("a.dwg", new Uint8Array(MAX_DWG_BYTES + 1))).toContain("limit of 32 MB");
});

test("the start of a DWG file is known for one under the name of a DXF", async () => {
  expect(await refusal("a.dxf", "AC1032\0\0")).toMatch(/DWG/);
});
