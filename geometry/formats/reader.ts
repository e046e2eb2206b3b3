import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import type { DrawnSpace } from "../building.ts";
import type { Soup, SurfaceTable } from "../mesh/soup.ts";
import type { UpAxis } from "../units.ts";

export interface ReadContext {
  surfaces: SurfaceTable;
  /** Reads a file that the model refers to, such as a glTF buffer. */
  readCompanion?: (relativeName: string) => Promise<Uint8Array>;
  /** Whether a file that declares spaces is to have its building elements read too. */
  withElements?: boolean;
}

/** What a reader found, in the file's own units and axes. */
export interface Drawing {
  soup: Soup;
  /** If the file declares any, `soup` holds only the building's elements. */
  spaces?: DrawnSpace[];
  /** By surface name: words that tell its finish better than that name does. */
  finishNames?: ReadonlyMap<string, string>;
  /** Only if the file or its format declares it. */
  metresPerUnit?: number;
  /** Only if the file or its format declares it. */
  up?: UpAxis;
  /** The habit of the program that wrote the file, if it declares no up axis. */
  usualUp?: UpAxis;
  /** If no faces were found, these go into the error and say why. */
  warnings?: string[];
}

/** A reader's errors leave out the file's name, which `readModel` puts in front. */
export type Reader = (bytes: Uint8Array, context: ReadContext) => Drawing | Promise<Drawing>;

export function damaged(cause: string, place?: string): InputError {
  return new InputError(`${place ? `${place}: ` : ""}${cause}. The file is damaged or cut off: export it again.`);
}

export function cutOff(cause: string): InputError {
  return new InputError(`the file is cut off: ${cause}. Copy or export it again.`);
}

export function dataViewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function hasTextAt(bytes: Uint8Array, text: string, start = 0): boolean {
  for (let at = 0; at < text.length; at++) if (bytes[start + at] !== text.charCodeAt(at)) return false;
  return true;
}

export function checkVertexNumbers(vertices: ArrayLike<number>, vertexCount: number): void {
  const fault = vertexNumberFault(vertices, vertexCount);
  if (fault) throw damaged(fault);
}

/** What is wrong with the vertex numbers of some faces, if anything. */
export function vertexNumberFault(vertices: ArrayLike<number>, vertexCount: number): string | undefined {
  for (let at = 0; at < vertices.length; at++) {
    const vertex = vertices[at];
    if (!(Number.isInteger(vertex) && vertex >= 0 && vertex < vertexCount)) {
      return `a face uses a vertex that is not among the ${counted(vertexCount, "vertex", "vertices")}`;
    }
  }
  return undefined;
}

export function decodePercents(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    // Some exporters write a name as it is.
    return uri;
  }
}

/** Counts things by kind, for a message. */
export class Counter {
  readonly counts = new Map<string, number>();

  add(kind: string, count = 1): void {
    this.counts.set(kind, (this.counts.get(kind) ?? 0) + count);
  }

  /** "2 × 3DSOLID, 1 × REGION", or nothing. */
  toString(): string {
    return [...this.counts].map(([kind, count]) => `${count} × ${kind}`).join(", ");
  }
}
