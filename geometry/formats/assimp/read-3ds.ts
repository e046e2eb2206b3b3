import { decodeText } from "../../../base/text.ts";
import { counted, quote } from "../../../base/wording.ts";
import { checkDocumentSize } from "../../limits.ts";
import { Soup } from "../../mesh/soup.ts";
import { transformPoints, Y_UP_TO_Z_UP } from "../../mesh/transform.ts";
import { METRES_PER_UNIT } from "../../units.ts";
import type { Gltf } from "../gltf/document.ts";
import { readScene } from "../gltf/read-gltf.ts";
import { checkVertexNumbers, cutOff, type Drawing, damaged, dataViewOf, type ReadContext } from "../reader.ts";
import { convertToGltf, markHidden } from "./convert.ts";

const CHUNK = {
  main: 0x4d4d,
  editor: 0x3d3d,
  masterScale: 0x0100,
  object: 0x4000,
  hidden: 0x4010,
  mesh: 0x4100,
  vertices: 0x4110,
  faces: 0x4120,
};
const CHUNK_HEADER_BYTES = 6;

interface Chunk {
  kind: number;
  /** What follows the kind and the length. */
  body: Uint8Array;
}

interface MeshObject {
  name: string;
  isHidden: boolean;
  faceCount: number;
}

/** 3D Studio, which has z up. A face's surface is its material, or else its object. */
export async function read3ds(original: Uint8Array, context: ReadContext): Promise<Drawing> {
  checkDocumentSize(original, "3DS");
  const bytes = Uint8Array.from(original);
  const editor = chunksIn(find(chunksIn(mainBody(bytes)), CHUNK.editor));
  const objects = editor.filter(({ kind }) => kind === CHUNK.object).flatMap(({ body }) => readObject(body) ?? []);
  if (!objects.some(({ faceCount }) => faceCount > 0)) return { soup: new Soup() };

  const inchesPerUnit = takeMasterScale(find(editor, CHUNK.masterScale));
  const file = await convertToGltf(bytes, "3DS");
  const unplaced = restoreNames(file.gltf, objects);
  markHidden(file.gltf, new Set(objects.filter(({ isHidden }) => isHidden).map(({ name }) => name)));
  const scene = await readScene(file, context);
  if (unplaced.length > 0) {
    scene.warnings.push(
      `Skipped ${counted(unplaced.length, "object")} that the scene does not place, such as ${quote(unplaced[0])}. Export the model as FBX or OBJ.`,
    );
  }
  // Assimp has turned the model to y up.
  transformPoints(Y_UP_TO_Z_UP, scene.soup.corners.view());
  // Most programs write a scale of 1 whatever their unit, so that declares nothing.
  return { ...scene, up: "z", metresPerUnit: inchesPerUnit === 1 ? undefined : inchesPerUnit * METRES_PER_UNIT.in };
}

/** Assimp calls a mesh by its object's number, and makes up names for nodes. Gives the objects that no node shows. */
function restoreNames({ nodes, meshes }: Gltf, objects: MeshObject[]): string[] {
  const unplaced = new Set(objects.filter(({ faceCount }) => faceCount > 0).map(({ name }) => name));
  for (const mesh of meshes) mesh.name = objects[Number.parseInt(mesh.name, 10)]?.name ?? "";
  for (const node of nodes) {
    if (node.mesh === undefined) continue;
    node.name = meshes[node.mesh].name || node.name;
    unplaced.delete(node.name);
  }
  return [...unplaced];
}

function mainBody(bytes: Uint8Array): Uint8Array {
  if (bytes.length < CHUNK_HEADER_BYTES) throw cutOff("its header is incomplete");
  const view = dataViewOf(bytes);
  if (view.getUint16(0, true) !== CHUNK.main) throw damaged("it does not begin as a 3DS file does");
  const length = view.getUint32(2, true);
  if (length > bytes.length) throw cutOff(`it holds ${bytes.length} of its ${length} bytes`);
  return bytes.subarray(CHUNK_HEADER_BYTES, length);
}

function chunksIn(body: Uint8Array): Chunk[] {
  const view = dataViewOf(body);
  const chunks: Chunk[] = [];
  for (let at = 0; at + CHUNK_HEADER_BYTES <= body.length; ) {
    const end = at + view.getUint32(at + 2, true);
    if (end < at + CHUNK_HEADER_BYTES || end > body.length) {
      throw damaged("a chunk has the wrong length", `byte ${body.byteOffset + at}`);
    }
    chunks.push({ kind: view.getUint16(at, true), body: body.subarray(at + CHUNK_HEADER_BYTES, end) });
    at = end;
  }
  return chunks;
}

function find(chunks: Chunk[], kind: number): Uint8Array {
  return chunks.find((chunk) => chunk.kind === kind)?.body ?? new Uint8Array();
}

/** Undefined for a light or a camera. Also checks the faces, since Assimp quietly moves a corner that is out of range to the last vertex. */
function readObject(body: Uint8Array): MeshObject | undefined {
  const nameEnd = body.indexOf(0);
  const chunks = chunksIn(body.subarray(nameEnd + 1));
  if (!chunks.some(({ kind }) => kind === CHUNK.mesh)) return undefined;
  const mesh = chunksIn(find(chunks, CHUNK.mesh));
  const faces = find(mesh, CHUNK.faces);
  const [vertexCount, faceCount] = [countOf(find(mesh, CHUNK.vertices), 12), countOf(faces, 8)];
  const view = dataViewOf(faces);
  for (let at = 2; at < 2 + 8 * faceCount; at += 8) {
    checkVertexNumbers(
      [0, 2, 4].map((offset) => view.getUint16(at + offset, true)),
      vertexCount,
    );
  }
  const isHidden = chunks.some(({ kind }) => kind === CHUNK.hidden);
  return { name: decodeText(body.subarray(0, nameEnd)), isHidden, faceCount };
}

/** A list is a count of two bytes and then its items. */
function countOf(list: Uint8Array, itemBytes: number): number {
  if (list.length < 2) return 0;
  const count = dataViewOf(list).getUint16(0, true);
  if (2 + count * itemBytes > list.length) throw damaged("a list of vertices or faces stops short");
  return count;
}

/** Gives the scale and sets it to 1, since Assimp would divide the model by it. */
function takeMasterScale(body: Uint8Array): number {
  if (body.length < 4) return 1;
  const view = dataViewOf(body);
  const scale = view.getFloat32(0, true);
  view.setFloat32(0, 1, true);
  return scale > 0 && Number.isFinite(scale) ? scale : 1;
}
