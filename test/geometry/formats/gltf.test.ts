import { expect, test } from "vitest";
import { dataBuffer, dracoGltf, meshoptGltf } from "../compressed-gltf.ts";
import { bytesOf, gltf } from "../model-files.ts";
import { areas, corners, read, refusal } from "../reading.ts";

const roomOf = async (changes: object, ignore?: string[]) => (await read("a.gltf", gltf(changes), { ignore })).room;

test.each([
  ["Draco", dracoGltf],
  ["meshopt", meshoptGltf],
])("%s is decoded, and refused if its data stops short", async (name, make) => {
  const { room } = await read("a.gltf", await make());
  expect([areas(room), corners(room).flat(), room.warnings]).toEqual([{ oak: 6 }, [0, 0, 0, 2, 3, 0], []]);
  expect(await refusal("a.gltf", await make((bytes) => bytes.subarray(0, -8)))).toContain(`${name} cannot be decoded`);
});

test("meshopt may not unpack past the limit", async () => {
  expect(await refusal("a.gltf", await meshoptGltf(undefined, 1e9))).toContain("limit of 1024 MB");
});

test("morph targets are added at the node's weights, or else the mesh's", async () => {
  // The target is the positions again, so a weight of w scales by 1 + w.
  const meshes = [
    { primitives: [{ attributes: { POSITION: 0 }, indices: 1, targets: [{ POSITION: 0 }] }], weights: [1] },
  ];
  const nodes = [
    { name: "a", mesh: 0 },
    { name: "b", mesh: 0, weights: [-0.5] },
  ];
  expect(areas(await roomOf({ meshes, nodes, scenes: [] }))).toEqual({ a: 24, b: 1.5 });
});

test("a skinned mesh is placed by its joints and their bind matrices, and not by its node", async () => {
  const { accessors, bufferViews, buffers } = JSON.parse(gltf());
  const moveInX = (x: number) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, 0, 1];
  const weights = Array(4).fill([0.25, 0.75, 0, 0]).flat();
  const data = Buffer.concat([
    bytesOf(Float32Array.of(...weights, ...moveInX(-4), ...moveInX(0))),
    Buffer.from(Array(4).fill([0, 1, 0, 0]).flat()),
  ]);
  const room = await roomOf({
    scenes: [],
    nodes: [
      { mesh: 0, skin: 0, scale: [5, 5, 5] },
      { children: [2], translation: [0, 1, 0] },
      { translation: [0, 4, 0] },
    ],
    skins: [{ joints: [1, 2], inverseBindMatrices: 3 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0, WEIGHTS_0: 2, JOINTS_0: 4 }, indices: 1 }] }],
    buffers: [...buffers, dataBuffer(data)],
    bufferViews: [...bufferViews, { buffer: 1, byteLength: data.length }],
    accessors: [
      ...accessors,
      { bufferView: 2, componentType: 5126, count: 4, type: "VEC4" },
      { bufferView: 2, byteOffset: 64, componentType: 5126, count: 2, type: "MAT4" },
      { bufferView: 2, byteOffset: 192, componentType: 5121, count: 4, type: "VEC4" },
    ],
  });
  expect(corners(room).flat()).toEqual([-1, 0, 4, 1, 3, 4]);
});

test("a hidden node is read and named, unless hidden objects are ignored", async () => {
  const hidden = { name: "option", children: [2], extensions: { KHR_node_visibility: { visible: false } } };
  const changes = { scenes: [], nodes: [{ mesh: 0 }, hidden, { mesh: 0, translation: [0, 1, 0] }] };
  const [all, shown] = [await roomOf(changes), await roomOf(changes, ["(hidden)"])];
  expect([areas(all), all.warnings]).toEqual([{ oak: 12 }, [expect.stringMatching(/"option".*"\(hidden\)"/)]]);
  expect([areas(shown), shown.warnings]).toEqual([{ oak: 6 }, []]);
});

test("unknown extensions, other scenes and animations are named", async () => {
  const extensionsRequired = ["CESIUM_RTC", "KHR_texture_basisu", "KHR_mesh_quantization"];
  const { warnings } = await roomOf({ extensionsRequired, scenes: [{ nodes: [0] }, { nodes: [0] }], animations: [{}] });
  expect(warnings).toEqual(["CESIUM_RTC", "1 other", "1 animation"].map((part) => expect.stringContaining(part)));
});
