import * as z from "zod";
import { InputError } from "../../../base/input-error.ts";
import { decodeText } from "../../../base/text.ts";
import { quote } from "../../../base/wording.ts";
import { checkDocumentSize } from "../../limits.ts";
import { cutOff, damaged, dataViewOf, hasTextAt } from "../reader.ts";

// The parts of glTF 2.0 that bear on shape. Textures, cameras, lights and animation are never looked at.
const index = z.int().nonnegative();
const name = z.string().default("");
const numbers = (length: number): z.ZodOptional<z.ZodArray<z.ZodNumber>> =>
  z.array(z.number()).length(length).optional();
const list = <Item extends z.ZodType>(item: Item): z.ZodDefault<z.ZodArray<Item>> => z.array(item).default([]);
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
  attributes: z.object({ POSITION: index.optional() }),
  indices: index.optional(),
  material: index.optional(),
  mode: index.default(4),
});

const node = z.object({
  name,
  children: list(index),
  mesh: index.optional(),
  matrix: numbers(16),
  translation: numbers(3),
  rotation: numbers(4),
  scale: numbers(3),
  extensions: z
    .object({ EXT_mesh_gpu_instancing: z.object({ attributes: z.record(z.string(), index) }).optional() })
    .optional(),
});

const schema = z.object({
  extensionsRequired: list(z.string()),
  scene: index.default(0),
  scenes: list(z.object({ nodes: list(index) })),
  nodes: list(node),
  meshes: list(z.object({ name, primitives: list(primitive) })),
  materials: list(z.object({ name })),
  accessors: list(accessor),
  bufferViews: list(
    z.object({ buffer: index, byteOffset: index.default(0), byteLength: index, byteStride: index.optional() }),
  ),
  buffers: list(z.object({ uri: z.string().optional(), byteLength: index })),
});

export type Gltf = z.infer<typeof schema>;
export type GltfNode = z.infer<typeof node>;
export type Primitive = z.infer<typeof primitive>;

const COMPRESSIONS = /draco|meshopt/i;
const GLB_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

/** The checked document of a .gltf or .glb file, and the buffer that a .glb carries. */
export function parseGltf(bytes: Uint8Array): { gltf: Gltf; embedded?: Uint8Array } {
  const [json, embedded] = hasTextAt(bytes, "glTF") ? glbChunks(bytes) : [bytes];
  checkDocumentSize(json, "the JSON of a glTF");
  const parsed = parseJson(json);
  const version = z.object({ asset: z.object({ version: z.coerce.string() }) }).safeParse(parsed).data?.asset.version;
  if (!version?.startsWith("2")) throw new InputError("it is not glTF 2.0. Export it in that version.");
  const { data: gltf, error } = schema.safeParse(parsed);
  if (!gltf) throw damaged("this is not what glTF allows there", error.issues[0].path.join("."));
  const compression = gltf.extensionsRequired.find((extension) => COMPRESSIONS.test(extension));
  if (compression) {
    const method = /draco/i.test(compression) ? "Draco" : "meshopt";
    throw new InputError(
      `its meshes are compressed with ${method} (${quote(compression)}). Export it with compression off.`,
    );
  }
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
  if (at >= items.length) throw damaged(`it refers to ${kind} ${at}, which it does not have`);
  return items[at];
}
