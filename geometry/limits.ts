import { InputError } from "../base/input-error.ts";
import { counted } from "../base/wording.ts";

export const MAX_MODEL_BYTES = 1536 * 2 ** 20;
/** For formats that must be held as one string or handed to a library whole. */
const MAX_DOCUMENT_BYTES = 256 * 2 ** 20;
/** Lower, since DWG is packed tightly and its library keeps an object for every entity. */
export const MAX_DWG_BYTES = 32 * 2 ** 20;
/** Of the compressed meshes of one file. */
const MAX_UNPACKED_BYTES = 1024 * 2 ** 20;
export const MAX_XML_ELEMENTS = 20_000_000;
const MAX_TRIANGLES = 5_000_000;
export const MAX_SURFACES = 100_000;
/** Of a concave or holed face, whose triangulation is quadratic at worst. */
export const MAX_FACE_CORNERS = 20_000;
/** Of blocks within blocks, or nodes within nodes. */
export const MAX_NESTING = 100;
/** Copies of blocks or nodes, once every array and nesting is multiplied out. */
export const MAX_INSTANCES = 5_000_000;
/** In metres. Map coordinates in millimetres stay below it even when they are misread as metres. */
export const MAX_COORDINATE = 1e11;

export function checkTriangleCount(count: number): void {
  if (count <= MAX_TRIANGLES) return;
  throw new InputError(
    `the model expands to more than the limit of ${counted(MAX_TRIANGLES, "triangle")}. ` +
      "Export it without furniture and fittings, or with a coarser mesh.",
  );
}

export function checkUnpackedSize(byteCount: number): void {
  if (byteCount <= MAX_UNPACKED_BYTES) return;
  throw new InputError(
    `its meshes unpack to more than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MB. Export the room alone.`,
  );
}

export function checkDocumentSize(bytes: Uint8Array, format: string, limitBytes: number = MAX_DOCUMENT_BYTES): void {
  if (bytes.length <= limitBytes) return;
  throw new InputError(
    `it is over the file size limit of ${limitBytes / 2 ** 20} MB for ${format}. ` +
      "Export the room alone, or use OBJ or DXF.",
  );
}
