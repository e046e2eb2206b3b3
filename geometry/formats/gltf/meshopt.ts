import { MeshoptDecoder } from "meshoptimizer/decoder";
import { checkUnpackedSize } from "../../limits.ts";
import { damaged } from "../reader.ts";
import type { MeshoptView } from "./document.ts";

export type DecodeMeshopt = (bytes: Uint8Array, view: MeshoptView) => Uint8Array;

/** The library only asserts these in its debug build. They are from the extension's specification. */
const FITS_STRIDE: Record<MeshoptView["mode"], (view: MeshoptView) => boolean> = {
  ATTRIBUTES: ({ byteStride }) => byteStride > 0 && byteStride <= 256 && byteStride % 4 === 0,
  TRIANGLES: ({ byteStride, count }) => (byteStride === 2 || byteStride === 4) && count % 3 === 0,
  INDICES: ({ byteStride }) => byteStride === 2 || byteStride === 4,
};

/** A decoder for the buffer views of one file. */
export async function openMeshopt(): Promise<DecodeMeshopt> {
  await MeshoptDecoder.ready;
  let unpackedBytes = 0;
  return (bytes, view) => {
    const { count, byteStride, mode, filter } = view;
    if (!FITS_STRIDE[mode](view)) throw damaged("a buffer view has a stride or count that meshopt does not allow");
    unpackedBytes += count * byteStride;
    checkUnpackedSize(unpackedBytes);
    const decoded = new Uint8Array(count * byteStride);
    try {
      MeshoptDecoder.decodeGltfBuffer(decoded, count, byteStride, bytes, mode, filter);
    } catch {
      throw damaged("a buffer view that is compressed with meshopt cannot be decoded");
    }
    return decoded;
  };
}
