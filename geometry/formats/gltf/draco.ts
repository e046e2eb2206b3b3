import draco3d, { type DecoderModule } from "draco3dgltf";
import { InputError } from "../../../base/input-error.ts";
import { checkTriangleCount } from "../../limits.ts";
import { damaged } from "../reader.ts";

export interface DracoMesh {
  corners: Uint32Array;
  attributes: Map<string, Float32Array | Int32Array>;
}

export interface WantedAttribute {
  name: string;
  id: number;
  isFloat: boolean;
}

export type DecodeDraco = (bytes: Uint8Array, wanted: WantedAttribute[]) => DracoMesh;

/** A new instance for each file, so that all of its memory goes when the file is done with. */
export async function openDraco(): Promise<DecodeDraco> {
  const draco = await draco3d.createDecoderModule({ print() {}, printErr() {} });
  return (bytes, wanted) => {
    try {
      return decode(draco, bytes, wanted);
    } catch (error) {
      // The library traps on some broken data.
      throw error instanceof InputError ? error : undecodable();
    }
  };
}

function decode(draco: DecoderModule, bytes: Uint8Array, wanted: WantedAttribute[]): DracoMesh {
  function copyOut(count: number, write: (byteCount: number, address: number) => boolean): ArrayBuffer {
    const address = draco._malloc(4 * count);
    if (!write(4 * count, address)) throw undecodable();
    const { buffer } = draco.HEAPU8.slice(address, address + 4 * count);
    draco._free(address);
    return buffer;
  }

  const [decoder, mesh] = [new draco.Decoder(), new draco.Mesh()];
  if (!decoder.DecodeArrayToMesh(bytes, bytes.length, mesh).ok()) throw undecodable();
  checkTriangleCount(Math.max(mesh.num_faces(), mesh.num_points() / 3));
  const corners = copyOut(3 * mesh.num_faces(), (...to) => decoder.GetTrianglesUInt32Array(mesh, ...to));
  const attributes: DracoMesh["attributes"] = new Map();
  for (const { name, id, isFloat } of wanted) {
    const attribute = decoder.GetAttributeByUniqueId(mesh, id);
    if (attribute.ptr === 0) throw undecodable();
    const values = copyOut(mesh.num_points() * attribute.num_components(), (...to) =>
      decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, isFloat ? draco.DT_FLOAT32 : draco.DT_INT32, ...to),
    );
    attributes.set(name, isFloat ? new Float32Array(values) : new Int32Array(values));
  }
  draco.destroy(mesh);
  draco.destroy(decoder);
  return { corners: new Uint32Array(corners), attributes };
}

function undecodable(): InputError {
  return damaged("a mesh that is compressed with Draco cannot be decoded");
}
