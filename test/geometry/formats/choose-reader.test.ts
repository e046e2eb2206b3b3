import { expect, test } from "vitest";
import { glb } from "../model-files.ts";
import { areas, read, refusal } from "../reading.ts";

test.each([
  ["a.skp", "anything", /a SketchUp model, which cannot be read\. In SketchUp/],
  ["a.rvt", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", /a Revit file.*Export > IFC/],
  ["a.STP", "anything", /a STEP file.*export a mesh/],
  ["a.dae", "\xff\xfe\xff\x0eS\0k\0e\0t\0c\0h\0U\0p\0", /a SketchUp model under the name of COLLADA/],
  ["a.ifc", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", /Revit.*Export > IFC/],
  ["a.ifc", "ISO-10303-21;\nHEADER;\nFILE_SCHEMA (( 'AUTOMOTIVE_DESIGN' ));", /a STEP file under the name of IFC/],
  ["a.fbx", "BLENDER-v402", /a Blender scene/],
  ["a.obj", "PK\x03\x04", /a compressed archive.*Unpack/],
  ["a.stl", "\n<!DOCTYPE html>", /a web page/],
  ["a.glb", "version https://git-lfs.github.com/spec/v1", /git lfs pull/],
  ["a.txt", "anything", /\.dxf, \.dwg, \.obj/],
])("%s holding %j is refused by name", async (name, content, message) => {
  expect(await refusal(name, Buffer.from(content, "latin1"))).toMatch(message);
});

test("a model under the wrong extension is read as what it is, with a note", async () => {
  const { room } = await read("a.obj", glb());
  expect([areas(room), room.warnings]).toEqual([{ oak: 6 }, [expect.stringContaining("read as glTF")]]);
});
