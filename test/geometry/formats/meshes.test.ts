import { describe, expect, test } from "vitest";
import { add } from "../../../base/vector.ts";
import { box, lShape, moved } from "../../tracing/shapes.ts";
import { binaryStl, collada, GLTF_BUFFER, glb, gltf, ply, textStl } from "../model-files.ts";
import { areas, corners, read, refusal } from "../reading.ts";

describe("STL", () => {
  test("each solid of a text file is a surface, in any letter case and in double precision", async () => {
    const far = moved(box(10, 6, 4), (point) => add(point, [500_000.01, 0, 0]));
    const { room } = await read("a.stl", textStl(far).toUpperCase());
    expect(areas(room)).toEqual({ FLOOR: 60, CEILING: 60, WALL0: 40, WALL1: 24, WALL2: 40, WALL3: 24 });
    expect(room.bounds.min[0]).toBe(500_000.01);
  });

  test("a binary file may begin with the word solid, and may state its unit", async () => {
    const { room } = await read("a.stl", binaryStl(box(1000, 600, 400), "solid UNITS=cm"));
    expect(areas(room)).toEqual({ default: 248 });
  });
});

describe("PLY", () => {
  test.each(["ascii", "binary_little_endian", "binary_big_endian"] as const)(
    "%s keeps concave faces",
    async (format) => {
      expect(areas((await read("a.ply", ply(lShape(), format))).room)).toEqual({ default: 2 * 81.5 + 44 * 3.5 });
    },
  );

  const withSquare = (header: string, data: string) =>
    `ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n${header}end_header\n0 0 0\n2 0 0\n0 3 0\n2 3 0\n${data}`;

  test("layers name the surfaces", async () => {
    const header =
      "element face 2\nproperty list uchar int vertex_indices\nproperty int layer_id\nelement layer 2\nproperty list uchar uchar layer_name\n";
    const file = withSquare(header, "3 0 1 2 1\n3 1 2 3 0\n1 97\n2 98 99\n");
    expect(areas((await read("a.ply", file)).room)).toEqual({ a: 3, bc: 3 });
  });

  test("strips are read, and a point cloud is refused", async () => {
    const file = withSquare("element tristrips 1\nproperty list int int vertex_indices\n", "5 0 1 2 3 -1\n");
    expect(areas((await read("a.ply", file)).room)).toEqual({ default: 6 });
    expect(await refusal("a.ply", withSquare("", ""))).toContain("point cloud");
  });
});

describe("glTF", () => {
  const roomOf = async (changes: object) => (await read("a.gltf", gltf(changes))).room;

  test("a buffer may be embedded, a data URI or a file, and textures are never asked for", async () => {
    const asked: string[] = [];
    const readCompanion = async (name: string) => {
      asked.push(name);
      return GLTF_BUFFER;
    };
    const external = gltf({ buffers: [{ byteLength: 60, uri: "my%20data.bin" }] });
    for (const model of [read("a.glb", glb()), read("a.gltf", gltf()), read("a.gltf", external, { readCompanion })]) {
      const { room } = await model;
      expect([areas(room), corners(room)[1]]).toEqual([{ oak: 6 }, [2, 3, 0]]);
    }
    expect(asked).toEqual(["my data.bin"]);
  });

  test("nodes scale, turn and move their children", async () => {
    const matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 5, 0, 1];
    const child = { mesh: 0, scale: [2, 1, 1], rotation: [0, Math.SQRT1_2, 0, Math.SQRT1_2], translation: [10, 0, 0] };
    const room = await roomOf({ nodes: [{ matrix, children: [1] }, child, { mesh: 0, name: "in no scene" }] });
    expect(corners(room)).toEqual([
      [7, 0, 5],
      [10, 4, 5],
    ]);
  });

  test("a fan needs no indices, and with no material the node names the surface", async () => {
    const primitives = [
      { attributes: { POSITION: 0 }, mode: 6 },
      { attributes: { POSITION: 0 }, mode: 1, material: 0 },
    ];
    expect(areas(await roomOf({ meshes: [{ primitives }] }))).toEqual({ slab: 6 });
  });

  test("a sparse accessor fills in zeros, and a strip joins every three corners", async () => {
    const indices = { bufferView: 1, byteOffset: 2, componentType: 5123 };
    const sparse = { count: 2, indices, values: { bufferView: 0, byteOffset: 12 } };
    const accessors = [{ componentType: 5126, count: 3, type: "VEC3", sparse }];
    const meshes = [{ primitives: [{ attributes: { POSITION: 0 }, mode: 5 }] }];
    expect(areas(await roomOf({ accessors, meshes }))).toEqual({ slab: 3 });
  });

  test("instancing copies a mesh", async () => {
    const extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 0 } } };
    expect(areas(await roomOf({ nodes: [{ mesh: 0, extensions }] }))).toEqual({ oak: 24 });
  });

  test.each([
    [{ asset: { version: "1.0" } }, /not glTF 2\.0/],
    [{ buffers: [{ byteLength: 60, uri: "/data.bin" }] }, /not a file beside it/],
    [{ nodes: [{ name: "loop", children: [0] }] }, /"loop" contains itself/],
    [{ nodes: [{ mesh: 3 }] }, /mesh 3/],
    [{ nodes: [{ scale: [1] }] }, /nodes\.0\.scale/],
  ])("%j is refused", async (changes, message) => {
    expect(await refusal("a.gltf", gltf(changes), { readCompanion: async () => GLTF_BUFFER })).toMatch(message);
  });
});

describe("COLLADA", () => {
  const withNormals = (...vertices: number[]) => vertices.map((vertex) => `0 ${vertex}`).join(" ");

  test.each([
    ["triangles", `<p>${withNormals(0, 1, 2)}</p>`, 8],
    ["polylist", `<vcount>4 3</vcount><p>${withNormals(1, 4, 3, 0, 4, 5, 6)}</p>`, 4 + 2],
    ["polygons", `<ph><p>${withNormals(0, 1, 2, 3)}</p><h>${withNormals(4, 5, 6, 7)}</h></ph>`, 12],
    ["trifans", `<p>${withNormals(0, 1, 2, 3)}</p>`, 16],
    ["tristrips", `<p>${withNormals(0, 1, 3, 2)}</p>`, 16],
  ])("<%s> is read", async (kind, content, area) => {
    const file = collada({ primitive: `<${kind} material="m">INPUTS${content}</${kind}>` });
    expect(areas((await read("a.dae", file)).room)).toEqual({ oak: area });
  });

  test("transforms apply from the last to the first, in the declared unit", async () => {
    const matrix = "<matrix>1 0 0 0 0 1 0 0 0 0 1 6 0 0 0 1</matrix>";
    const steps = "<translate>10 0 0</translate><rotate>0 0 1 90</rotate><scale>2 1 1</scale>";
    const nodes = `<node>${matrix}<node>${steps}<instance_node url="#panel"/></node></node>`;
    const { room } = await read("a.dae", collada({ asset: '<unit meter="0.5"/><up_axis>Z_UP</up_axis>', nodes }));
    expect(corners(room)).toEqual([
      [3, 0, 3],
      [5, 4, 3],
    ]);
  });

  test.each([
    [
      "",
      [
        [0, 0, 0],
        [4, 0, 4],
      ],
    ],
    [
      "<up_axis>X_UP</up_axis>",
      [
        [-4, 0, 0],
        [0, 0, 4],
      ],
    ],
  ])("the up axis of <asset>%s</asset> is turned to z", async (asset, expected) => {
    expect(corners((await read("a.dae", collada({ asset }))).room)).toEqual(expected);
  });

  test("a node names faces that have no material, and can be ignored", async () => {
    const nodes = '<node name="Floor"><instance_geometry url="#g"/></node><node><instance_node url="#panel"/></node>';
    expect(areas((await read("a.dae", collada({ nodes }), { ignore: ["panel"] })).room)).toEqual({ Floor: 16 });
  });
});
