import { bytesOf } from "./model-files.ts";

/** The corners and faces of a box of 8 × 6 × 3. */
export const BOX_POINTS = [0, 3].flatMap((z) => [
  [0, 0, z],
  [8, 0, z],
  [8, 6, z],
  [0, 6, z],
]);
export const BOX_FACES = [
  [0, 1, 2, 3],
  [4, 5, 6, 7],
  [0, 1, 5, 4],
  [1, 2, 6, 5],
  [2, 3, 7, 6],
  [3, 0, 4, 7],
];
const BOX_TRIANGLES = BOX_FACES.flatMap(([a, b, c, d]) => [
  [a, b, c],
  [a, c, d],
]);

type FbxValue = string | number | bigint | Float64Array | Int32Array;
export type FbxRecord = [name: string, values: FbxValue[], children?: FbxRecord[]];

const properties = (given: Record<string, number | number[]>): FbxRecord => [
  "Properties70",
  [],
  Object.entries(given).map(([name, value]): FbxRecord => {
    if (Array.isArray(value)) return ["P", [name, name, "", "A", ...value.map((one) => one + 1e-12)]];
    const isWhole = /Axis|Inherit/.test(name);
    return ["P", [name, isWhole ? "int" : "double", "", "", isWhole ? value : value + 1e-300 + value * 1e-12]];
  }),
];

export const FBX_Z_UP = { UpAxis: 2, FrontAxis: 1, FrontAxisSign: -1 };

/** The box as the object "Room", a child of the empty object "Site". Its first face is oak and the others plaster. */
export function fbxRecords({
  settings = {},
  room = {},
  site = {},
  others = [] as FbxRecord[],
  version = 7400,
} = {}): FbxRecord[] {
  const corners = BOX_FACES.flatMap((face) => face.map((corner, at) => (at === 3 ? ~corner : corner)));
  const materials: FbxRecord[] = [
    ["MappingInformationType", ["ByPolygon"]],
    ["ReferenceInformationType", ["IndexToDirect"]],
    ["Materials", [Int32Array.of(0, 1, 1, 1, 1, 1)]],
  ];
  const geometry: FbxRecord[] = [
    ["Vertices", [Float64Array.from(BOX_POINTS.flat())]],
    ["PolygonVertexIndex", [Int32Array.from(corners)]],
    ["LayerElementMaterial", [0], materials],
    [
      "Layer",
      [0],
      [
        [
          "LayerElement",
          [],
          [
            ["Type", ["LayerElementMaterial"]],
            ["TypedIndex", [0]],
          ],
        ],
      ],
    ],
  ];
  const objects: FbxRecord[] = [
    ["Geometry", [1n, "Geometry::box", "Mesh"], geometry],
    ["Model", [2n, "Model::Room", "Mesh"], [properties(room)]],
    ["Model", [3n, "Model::Site", "Null"], [properties(site)]],
    ["Material", [4n, "Material::oak", ""], [properties({})]],
    ["Material", [5n, "Material::plaster", ""], [properties({})]],
  ];
  const links = [
    [3n, 0n],
    [2n, 3n],
    [1n, 2n],
    [4n, 2n],
    [5n, 2n],
  ];
  return [
    ["FBXHeaderExtension", [], [["FBXVersion", [version]]]],
    ["GlobalSettings", [], [properties({ UnitScaleFactor: 100, ...settings })]],
    ["Objects", [], [...objects, ...others]],
    ["Connections", [], links.map((link) => ["C", ["OO", ...link]])],
  ];
}

export function textFbx(records: FbxRecord[]): string {
  const written = (value: FbxValue) => {
    if (typeof value === "object") return `*${value.length} {\na: ${value.join()}\n}`;
    return typeof value === "string" ? `"${value}"` : String(value);
  };
  const lines = ([name, values, children]: FbxRecord): string =>
    `${name}: ${values.map(written).join(", ")}${children ? ` {\n${children.map(lines).join("")}}` : ""}\n`;
  return `; FBX 7.4.0 project file\n${records.map(lines).join("")}`;
}

export function binaryFbx(records: FbxRecord[], version = 7400) {
  const words = (...values: number[]) =>
    bytesOf(version >= 7500 ? BigUint64Array.from(values, BigInt) : Uint32Array.from(values));
  const endMark = Buffer.concat([words(0, 0, 0), Buffer.of(0)]);
  function encode(value: FbxValue): Buffer[] {
    const tag = (letter: string) => Buffer.from(letter);
    if (typeof value === "bigint") return [tag("L"), bytesOf(BigInt64Array.of(value))];
    if (typeof value === "number") {
      return Number.isInteger(value)
        ? [tag("I"), bytesOf(Int32Array.of(value))]
        : [tag("D"), bytesOf(Float64Array.of(value))];
    }
    if (typeof value === "string") {
      const text = Buffer.from(value.split("::").reverse().join("\0\x01"));
      return [tag("S"), bytesOf(Uint32Array.of(text.length)), text];
    }
    return [
      tag(value instanceof Int32Array ? "i" : "d"),
      bytesOf(Uint32Array.of(value.length, 0, value.byteLength)),
      bytesOf(value),
    ];
  }
  function list(start: number, members: FbxRecord[]): Buffer {
    let bytes = Buffer.alloc(0);
    for (const [name, values, children] of members) {
      const data = Buffer.concat(values.flatMap(encode));
      const childrenAt = start + bytes.length + endMark.length + name.length + data.length;
      const nested = children ? list(childrenAt, children) : Buffer.alloc(0);
      const head = [
        words(childrenAt + nested.length, values.length, data.length),
        Buffer.of(name.length),
        Buffer.from(name),
      ];
      bytes = Buffer.concat([bytes, ...head, data, nested]);
    }
    return Buffer.concat([bytes, endMark]);
  }
  return Buffer.concat([
    Buffer.from("Kaydara FBX Binary  \0\x1a\0"),
    bytesOf(Uint32Array.of(version)),
    list(27, records),
  ]);
}

/** The box as the object "Room", with a floor of oak and no material elsewhere. */
export function studio3ds({ inchesPerUnit = 1, isHidden = false, triangles = BOX_TRIANGLES } = {}) {
  const shorts = (...values: number[]) => bytesOf(Uint16Array.from(values));
  const floats = (...values: number[]) => bytesOf(Float32Array.from(values));
  function chunk(kind: number, ...parts: Buffer[]) {
    const body = Buffer.concat(parts);
    return Buffer.concat([shorts(kind), bytesOf(Uint32Array.of(6 + body.length)), body]);
  }
  const oak = Buffer.from("oak\0");
  const faces = shorts(triangles.length, ...triangles.flatMap((triangle) => [...triangle, 7]));
  const mesh = chunk(
    0x4100,
    chunk(0x4110, shorts(8), floats(...BOX_POINTS.flat())),
    chunk(0x4120, faces, chunk(0x4130, oak, shorts(2, 0, 1))),
  );
  const object = chunk(0x4000, Buffer.from("Room\0"), ...(isHidden ? [chunk(0x4010)] : []), mesh);
  return chunk(0x4d4d, chunk(0x3d3d, chunk(0xafff, chunk(0xa000, oak)), chunk(0x0100, floats(inchesPerUnit)), object));
}
