import { InputError } from "../base/input-error.ts";
import { counted } from "../base/wording.ts";

export const MAX_MODEL_BYTES = 1536 * 2 ** 20;
/** For formats that must be held as one string or handed to a library whole. */
const MAX_DOCUMENT_BYTES = 256 * 2 ** 20;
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

export function checkDocumentSize(bytes: Uint8Array, format: string): void {
  if (bytes.length <= MAX_DOCUMENT_BYTES) return;
  throw new InputError(
    `it is over the file size limit of ${MAX_DOCUMENT_BYTES / 2 ** 20} MB for ${format}. ` +
      "Export the room alone, or use OBJ or DXF.",
  );
}
