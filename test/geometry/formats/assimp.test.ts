import { describe, expect, test } from "vitest";
import { binaryFbx, FBX_Z_UP, fbxRecords, studio3ds, textFbx } from "../binary-files.ts";
import { areas, corners, read, refusal } from "../reading.ts";

describe("FBX", () => {
  const records = fbxRecords({
    settings: { ...FBX_Z_UP, UnitScaleFactor: 10 },
    site: { "Lcl Translation": [10, 0, 0] },
    room: { Visibility: 0 },
  });

  test.each([
    ["text", textFbx(records)],
    ["binary", binaryFbx(records)],
    ["64-bit binary", binaryFbx(records, 7500)],
  ])("%s gives its unit, axes, materials, placements and visibility", async (_, file) => {
    const { room, units, up } = await read("a.fbx", file);
    expect([units, up, areas(room)]).toEqual(["dm", "z", { oak: 0.48, plaster: 1.32 }]);
    expect(corners(room).flat()).toEqual([1, 0, 0, 1.8, 0.6, 0.3]);
    expect(room.warnings).toEqual([expect.stringContaining('Hidden objects were read too: "Room"')]);
  });

  test.each([
    [{}, [0, -3, 0, 8, 0, 6]],
    [{ UpAxis: 0, CoordAxis: 1, CoordAxisSign: -1 }, [-6, -3, 0, 0, 0, 8]],
    [{ UpAxis: 2, UpAxisSign: -1, FrontAxis: 1 }, [0, -6, -3, 8, 0, 0]],
  ])("the axes %j are turned to z up", async (settings, bounds) => {
    expect(corners((await read("a.fbx", textFbx(fbxRecords({ settings })))).room).flat()).toEqual(bounds);
  });

  test("what Assimp would pass over is named", async () => {
    const site = { "Lcl Scaling": [2, 2, 2], "Lcl Translation": [1e6, 0, 0] };
    const file = fbxRecords({
      site,
      room: { InheritType: 2 },
      others: [["Geometry", [9n, "Geometry::dome", "NurbsSurface"], []]],
    });
    expect((await read("a.fbx", textFbx(file))).room.warnings.join()).toMatch(
      /1 × curved surface, 1 × rule for inheriting.*single precision/,
    );
  });

  test("an old version is refused with a way out", async () => {
    expect(await refusal("a.fbx", textFbx(fbxRecords({ version: 6100 })))).toMatch(/before 2011.*FBX 2013/);
  });
});

describe("3DS", () => {
  test("it has z up, and faces with no material take their object's name", async () => {
    const { room, unitsFrom } = await read("a.3ds", studio3ds());
    expect([unitsFrom, areas(room), corners(room).flat()]).toEqual([
      "convention",
      { oak: 48, Room: 132 },
      [0, 0, 0, 8, 6, 3],
    ]);
  });

  test("the master scale is its unit, and a hidden object is named", async () => {
    const { room, units } = await read("a.3ds", studio3ds({ inchesPerUnit: 12, isHidden: true }));
    expect([units, corners(room)[1]]).toEqual(["ft", [2.4384, 1.8288, 0.9144]]);
    expect(room.warnings).toEqual([expect.stringContaining('Hidden objects were read too: "Room"')]);
  });

  test("a corner that the mesh does not have is refused", async () => {
    expect(await refusal("a.3ds", studio3ds({ triangles: [[0, 1, 8]] }))).toContain("not among the 8 vertices");
  });
});
