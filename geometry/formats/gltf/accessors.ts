import { InputError } from "../../../base/input-error.ts";
import { quote } from "../../../base/wording.ts";
import { checkTriangleCount } from "../../limits.ts";
import { NUMBER_TYPES, type NumberType } from "../number-types.ts";
import { checkVertexNumbers, cutOff, damaged, dataViewOf, type ReadContext } from "../reader.ts";
import { type Gltf, itemOf } from "./document.ts";

const { int8, uint8, int16, uint16, uint32, float32 } = NUMBER_TYPES;
const COMPONENT_TYPES: Record<number, NumberType> = {
  5120: int8,
  5121: uint8,
  5122: int16,
  5123: uint16,
  5125: uint32,
  5126: float32,
};
const WIDTHS = { SCALAR: 1, VEC3: 3, VEC4: 4 };

/** The bytes of every buffer: inside a .glb, in a data URI, or in a file beside the model. */
export async function loadBuffers(
  gltf: Gltf,
  embedded: Uint8Array | undefined,
  context: ReadContext,
): Promise<Uint8Array[]> {
  const buffers: Uint8Array[] = [];
  for (const { uri, byteLength } of gltf.buffers) {
    const bytes = uri === undefined ? (embedded ?? new Uint8Array()) : await loadUri(uri, context);
    // A buffer with no URI after the first is a placeholder that some extensions leave.
    const isPlaceholder = uri === undefined && buffers.length > 0;
    if (bytes.length < byteLength && !isPlaceholder) {
      throw cutOff(`buffer ${buffers.length} holds ${bytes.length} of its ${byteLength} bytes`);
    }
    buffers.push(isPlaceholder ? new Uint8Array() : bytes);
  }
  return buffers;
}

function loadUri(uri: string, { readCompanion }: ReadContext): Uint8Array | Promise<Uint8Array> {
  if (uri.startsWith("data:")) return decodeBase64(uri.slice(uri.indexOf(",") + 1));
  const name = decodePercents(uri);
  if (!readCompanion || /^([a-z][a-z\d+.-]*:|[/\\])|\p{Cc}/iu.test(name)) {
    throw new InputError(`its data is in ${quote(uri)}, which is not a file beside it. Export it as one .glb file.`);
  }
  return readCompanion(name);
}

function decodePercents(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    // Some exporters write a file's name as it is.
    return uri;
  }
}

function decodeBase64(text: string): Uint8Array {
  try {
    const characters = atob(text);
    const bytes = new Uint8Array(characters.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
    return bytes;
  } catch {
    throw damaged("a buffer is not valid base64");
  }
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

  constructor(
    private readonly gltf: Gltf,
    private readonly buffers: Uint8Array[],
  ) {}

  /** An accessor's numbers, packed. */
  read(index: number, type: keyof typeof WIDTHS): Float64Array {
    const accessor = itemOf(this.gltf.accessors, index, "accessor");
    if (accessor.type !== type) throw damaged(`accessor ${index} should be a ${type}`);
    const known = this.known.get(index);
    if (known) return known;
    const { bufferView, count, sparse } = accessor;
    checkTriangleCount(count / 3);
    const width = WIDTHS[type];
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
    const buffer = itemOf(this.buffers, slice.buffer, "buffer");
    const view = dataViewOf(buffer.subarray(slice.byteOffset, slice.byteOffset + slice.byteLength));
    const stride = slice.byteStride || width * type.bytes;
    if (count > 0 && byteOffset + (count - 1) * stride + width * type.bytes > view.byteLength) {
      throw damaged(`buffer view ${bufferView} is too short for what is read from it`);
    }
    const values = new Float64Array(count * width);
    for (let item = 0; item < count; item++) {
      for (let part = 0; part < width; part++) {
        const value = type.read(view, byteOffset + item * stride + part * type.bytes, true);
        values[item * width + part] = normalized && type.largest ? Math.max(value / type.largest, -1) : value;
      }
    }
    return values;
  }
}
