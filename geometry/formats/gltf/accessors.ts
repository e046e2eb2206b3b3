import { checkTriangleCount } from "../../limits.ts";
import { NUMBER_TYPES, type NumberType } from "../number-types.ts";
import { checkVertexNumbers, damaged, dataViewOf, type ReadContext } from "../reader.ts";
import { loadBuffers } from "./buffers.ts";
import { type Gltf, type GltfFile, itemOf, type MeshoptView, type Primitive } from "./document.ts";
import type { DecodeDraco } from "./draco.ts";
import type { DecodeMeshopt } from "./meshopt.ts";

const { int8, uint8, int16, uint16, uint32, float32 } = NUMBER_TYPES;
const COMPONENT_TYPES: Record<number, NumberType> = {
  5120: int8,
  5121: uint8,
  5122: int16,
  5123: uint16,
  5125: uint32,
  5126: float32,
};
const WIDTHS = { SCALAR: 1, VEC3: 3, VEC4: 4, MAT4: 16 };
const SHAPING_ATTRIBUTES = /^(POSITION|(JOINTS|WEIGHTS)_\d+)$/;

type AccessorType = keyof typeof WIDTHS;

/** The data of one primitive. */
export interface Vertices {
  /** Undefined if the vertices are used in order. */
  corners?: ArrayLike<number>;
  /** Whether the corners are whole triangles, whatever the primitive's mode. */
  isTriangleList?: boolean;
  attribute(name: string, type: AccessorType): Float64Array | undefined;
}

interface Run {
  bufferView: number;
  byteOffset: number;
  componentType: number;
  count: number;
  normalized?: boolean;
}

export class Accessors {
  private readonly known = new Map<number, Float64Array>();
  private readonly unpackedViews = new Map<number, Uint8Array>();

  private constructor(
    private readonly gltf: Gltf,
    private readonly buffers: Uint8Array[],
    private readonly decodeDraco?: DecodeDraco,
    private readonly decodeMeshopt?: DecodeMeshopt,
  ) {}

  /** Loads the buffers, and only those decoders that the file needs. */
  static async open(file: GltfFile, context: ReadContext): Promise<Accessors> {
    const { gltf } = file;
    const hasDraco = gltf.meshes.some((mesh) =>
      mesh.primitives.some((one) => one.extensions?.KHR_draco_mesh_compression),
    );
    return new Accessors(
      gltf,
      await loadBuffers(file, context),
      hasDraco ? await (await import("./draco.ts")).openDraco() : undefined,
      gltf.bufferViews.some(meshoptOf) ? await (await import("./meshopt.ts")).openMeshopt() : undefined,
    );
  }

  verticesOf({ attributes, indices, extensions }: Primitive): Vertices {
    const stored = (name: string, type: AccessorType): Float64Array | undefined =>
      name in attributes ? this.read(attributes[name], type) : undefined;
    const draco = extensions?.KHR_draco_mesh_compression;
    if (!draco || !this.decodeDraco) {
      return { corners: indices === undefined ? undefined : this.read(indices, "SCALAR"), attribute: stored };
    }
    const layoutOf = (name: string): Gltf["accessors"][number] =>
      itemOf(this.gltf.accessors, attributes[name], "accessor");
    const wanted = Object.entries(draco.attributes)
      .filter(([name]) => SHAPING_ATTRIBUTES.test(name))
      .map(([name, id]) => ({ name, id, isFloat: COMPONENT_TYPES[layoutOf(name).componentType] === float32 }));
    const decoded = this.decodeDraco(this.bytesOfView(draco.bufferView), wanted);
    function attribute(name: string, type: AccessorType): Float64Array | undefined {
      const values = decoded.attributes.get(name);
      if (!values) return stored(name, type);
      if (values.length % WIDTHS[type] !== 0) throw damaged(`the ${name} of a Draco mesh should be a ${type}`);
      const { componentType, normalized } = layoutOf(name);
      return Float64Array.from(values, (value) =>
        normalized ? toFraction(value, COMPONENT_TYPES[componentType]) : value,
      );
    }
    return { corners: decoded.corners, isTriangleList: true, attribute };
  }

  /** An accessor's numbers, packed. */
  read(index: number, type: AccessorType): Float64Array {
    const accessor = itemOf(this.gltf.accessors, index, "accessor");
    if (accessor.type !== type) throw damaged(`accessor ${index} should be a ${type}`);
    const known = this.known.get(index);
    if (known) return known;
    const { bufferView, count, sparse } = accessor;
    const width = WIDTHS[type];
    checkTriangleCount((count * Math.max(1, width / 4)) / 3);
    const values =
      bufferView === undefined ? new Float64Array(count * width) : this.readRun({ ...accessor, bufferView }, width);
    if (sparse) {
      const places = this.readRun({ ...sparse.indices, count: sparse.count }, 1);
      const changes = this.readRun({ ...accessor, ...sparse.values, count: sparse.count }, width);
      checkVertexNumbers(places, count);
      for (let at = 0; at < places.length; at++)
        values.set(changes.subarray(at * width, (at + 1) * width), places[at] * width);
    }
    this.known.set(index, values);
    return values;
  }

  private readRun({ bufferView, byteOffset, componentType, count, normalized }: Run, width: number): Float64Array {
    const type = COMPONENT_TYPES[componentType];
    if (!type) throw damaged(`${componentType} is not a glTF component type`);
    const slice = itemOf(this.gltf.bufferViews, bufferView, "buffer view");
    const view = dataViewOf(this.bytesOfView(bufferView));
    const stride = slice.byteStride || width * type.bytes;
    if (count > 0 && byteOffset + (count - 1) * stride + width * type.bytes > view.byteLength) {
      throw damaged(`buffer view ${bufferView} is too short for what is read from it`);
    }
    const values = new Float64Array(count * width);
    for (let item = 0; item < count; item++) {
      for (let part = 0; part < width; part++) {
        const value = type.read(view, byteOffset + item * stride + part * type.bytes, true);
        values[item * width + part] = normalized ? toFraction(value, type) : value;
      }
    }
    return values;
  }

  private bytesOfView(index: number): Uint8Array {
    const view = itemOf(this.gltf.bufferViews, index, "buffer view");
    const packing = meshoptOf(view);
    const { buffer, byteOffset, byteLength } = packing ?? view;
    const bytes = itemOf(this.buffers, buffer, "buffer").subarray(byteOffset, byteOffset + byteLength);
    if (!packing || !this.decodeMeshopt) return bytes;
    const unpacked = this.unpackedViews.get(index) ?? this.decodeMeshopt(bytes, packing);
    this.unpackedViews.set(index, unpacked);
    return unpacked;
  }
}

function meshoptOf({ extensions }: Gltf["bufferViews"][number]): MeshoptView | undefined {
  return extensions?.EXT_meshopt_compression ?? extensions?.KHR_meshopt_compression;
}

function toFraction(value: number, type: NumberType | undefined): number {
  return type?.largest ? Math.max(value / type.largest, -1) : value;
}
