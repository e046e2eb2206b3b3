import * as z from "zod";
import { InputError } from "../../../base/input-error.ts";
import { decodeText } from "../../../base/text.ts";
import { checkDocumentSize } from "../../limits.ts";
import { cutOff, damaged, dataViewOf, hasTextAt } from "../reader.ts";

// The parts of glTF 2.0 that bear on shape. Textures, cameras and lights are never looked at.
const index = z.int().nonnegative();
const name = z.string().default("");
const numbers = (length: number): z.ZodOptional<z.ZodArray<z.ZodNumber>> =>
  z.array(z.number()).length(length).optional();
const list = <Item extends z.ZodType>(item: Item): z.ZodDefault<z.ZodArray<Item>> => z.array(item).default([]);
const indices = z.record(z.string(), index);
const inView = { bufferView: index, byteOffset: index.default(0) };

const accessor = z.object({
  ...inView,
  bufferView: index.optional(),
  componentType: index,
  normalized: z.boolean().default(false),
  count: index,
  type: z.string(),
  sparse: z
    .object({ count: index, indices: z.object({ ...inView, componentType: index }), values: z.object(inView) })
    .optional(),
});

const primitive = z.object({
  attributes: indices,
  targets: list(z.object({ POSITION: index.optional() })),
  indices: index.optional(),
  material: index.optional(),
  mode: index.default(4),
  extensions: z
    .object({ KHR_draco_mesh_compression: z.object({ bufferView: index, attributes: indices }).optional() })
    .optional(),
});

const mesh = z.object({ name, primitives: list(primitive), weights: list(z.number()) });

const inBuffer = { buffer: index, byteOffset: index.default(0), byteLength: index };

const meshoptView = z.object({
  ...inBuffer,
  byteStride: index,
  count: index,
  mode: z.enum(["ATTRIBUTES", "TRIANGLES", "INDICES"]),
  filter: z.enum(["NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"]).default("NONE"),
});

const bufferView = z.object({
  ...inBuffer,
  byteStride: index.optional(),
  extensions: z
    .object({ EXT_meshopt_compression: meshoptView.optional(), KHR_meshopt_compression: meshoptView.optional() })
    .optional(),
});

const node = z.object({
  name,
  children: list(index),
  mesh: index.optional(),
  skin: index.optional(),
  weights: z.array(z.number()).optional(),
  matrix: numbers(16),
  translation: numbers(3),
  rotation: numbers(4),
  scale: numbers(3),
  extensions: z
    .object({
      EXT_mesh_gpu_instancing: z.object({ attributes: indices }).optional(),
      KHR_node_visibility: z.object({ visible: z.boolean().default(true) }).optional(),
    })
    .optional(),
});

const schema = z.object({
  extensionsRequired: list(z.string()),
  scene: index.default(0),
  scenes: list(z.object({ nodes: list(index) })),
  nodes: list(node),
  meshes: list(mesh),
  skins: list(z.object({ joints: list(index), inverseBindMatrices: index.optional() })),
  animations: list(z.unknown()),
  materials: list(z.object({ name })),
  accessors: list(accessor),
  bufferViews: list(bufferView),
  buffers: list(z.object({ uri: z.string().optional(), byteLength: index })),
});

export type Gltf = z.infer<typeof schema>;
export type GltfNode = z.infer<typeof node>;
export type Primitive = z.infer<typeof primitive>;
export type GltfMesh = z.infer<typeof mesh>;
export type MeshoptView = z.infer<typeof meshoptView>;

export interface GltfFile {
  gltf: Gltf;
  /** The buffer that a .glb carries. */
  embedded?: Uint8Array;
}

const GLB_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

/** The checked document of a .gltf or .glb file. */
export function parseGltf(bytes: Uint8Array): GltfFile {
  const [json, embedded] = hasTextAt(bytes, "glTF") ? glbChunks(bytes) : [bytes];
  checkDocumentSize(json, "the JSON of a glTF");
  const parsed = parseJson(json);
  const version = z.object({ asset: z.object({ version: z.coerce.string() }) }).safeParse(parsed).data?.asset.version;
  if (!version?.startsWith("2")) throw new InputError("it is not glTF 2.0. Export it in that version.");
  const { data: gltf, error } = schema.safeParse(parsed);
  if (!gltf) throw damaged("this is not what glTF allows there", error.issues[0].path.join("."));
  return { gltf, embedded };
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decodeText(bytes));
  } catch {
    throw damaged("its JSON is not valid");
  }
}

function glbChunks(bytes: Uint8Array): Uint8Array[] {
  const view = dataViewOf(bytes);
  if (bytes.length < GLB_HEADER_BYTES + CHUNK_HEADER_BYTES) throw cutOff("its header is incomplete");
  const length = view.getUint32(8, true);
  if (bytes.length < length) throw cutOff(`it holds ${bytes.length} of its ${length} bytes`);
  const jsonStart = GLB_HEADER_BYTES + CHUNK_HEADER_BYTES;
  const jsonEnd = jsonStart + view.getUint32(GLB_HEADER_BYTES, true);
  return [bytes.subarray(jsonStart, jsonEnd), bytes.subarray(jsonEnd + CHUNK_HEADER_BYTES)];
}

/** What an index in the document refers to. */
export function itemOf<Item>(items: Item[], at: number, kind: string): Item {
  if (!(at in items)) throw damaged(`it refers to ${kind} ${at}, which it does not have`);
  return items[at];
}
