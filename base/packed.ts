import { InputError } from "./input-error.ts";

/*
 * Plain data with typed arrays in it, as bytes: "AURALIZE", the length of a JSON header (32 bits), the header, and
 * then the arrays, little-endian and each at a multiple of eight bytes. In the header an array stands as
 * {"$array": type, "offset": bytes past the header, "length": elements}, and a number that JSON lacks as {"$number": "NaN"}.
 */
const SIGNATURE = "AURALIZE";
const HEADER_OFFSET = SIGNATURE.length + 4;
const ARRAY_TYPES = { Float32Array, Float64Array, Int32Array, Uint8Array, Uint32Array };

type ArrayName = keyof typeof ARRAY_TYPES;
type PackedArray = InstanceType<(typeof ARRAY_TYPES)[ArrayName]>;

function padded(byteCount: number): number {
  return Math.ceil(byteCount / 8) * 8;
}

export function pack(data: unknown): Uint8Array<ArrayBuffer> {
  const arrays: { array: PackedArray; offset: number }[] = [];
  let arrayBytes = 0;
  const json = JSON.stringify(data, (_key, value: unknown) => {
    if (Object.is(value, -0)) return { $number: "-0" };
    if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    const array = value as PackedArray;
    const offset = arrayBytes;
    arrays.push({ array, offset });
    arrayBytes += padded(array.byteLength);
    return { $array: array[Symbol.toStringTag], offset, length: array.length };
  });

  const header = new TextEncoder().encode(json);
  const arraysOffset = padded(HEADER_OFFSET + header.length);
  const bytes = new Uint8Array(arraysOffset + arrayBytes);
  new TextEncoder().encodeInto(SIGNATURE, bytes);
  new DataView(bytes.buffer).setUint32(SIGNATURE.length, header.length, true);
  bytes.set(header, HEADER_OFFSET);
  for (const { array, offset } of arrays) {
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), arraysOffset + offset);
  }
  return bytes;
}

/** The data that `pack` was given, bit for bit. `name` is the file that an error names. */
export function unpack<Data>(bytes: Uint8Array, name: string): Data {
  if (new TextDecoder().decode(bytes.subarray(0, SIGNATURE.length)) !== SIGNATURE) {
    throw new InputError(`${name}: it is not a file that auralize wrote. Render the scene again.`);
  }
  try {
    const headerEnd = HEADER_OFFSET + new DataView(bytes.buffer, bytes.byteOffset).getUint32(SIGNATURE.length, true);
    const arrays = bytes.subarray(padded(headerEnd));
    return JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_OFFSET, headerEnd)), (_key, value) => {
      if (typeof value?.$number === "string") return Number(value.$number);
      return typeof value?.$array === "string" ? copyArray(arrays, value.$array, value.offset, value.length) : value;
    });
  } catch (cause) {
    throw new InputError(`${name}: it is cut off or damaged. Render the scene again.`, { cause });
  }
}

function copyArray(arrays: Uint8Array, type: ArrayName, offset: number, length: number): PackedArray {
  const end = offset + length * ARRAY_TYPES[type].BYTES_PER_ELEMENT;
  if (!(offset >= 0 && end <= arrays.length)) throw new RangeError("An array runs past the end.");
  return new ARRAY_TYPES[type](new Uint8Array(arrays.subarray(offset, end)).buffer);
}
