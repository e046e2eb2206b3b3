import { Dataset, type File } from "h5wasm";
import { InputError } from "../../base/input-error.ts";
import { MAX_SAMPLE_RATE_HZ, MIN_SAMPLE_RATE_HZ } from "../signal/signal.ts";
import { readHdf5 } from "./hdf5.ts";

export const MAX_SAMPLES = 2 ** 26;

/** Opens a SOFA file (AES69) for `read`, whose messages are given the file's name. */
export async function readSofa<Result>(
  bytes: Uint8Array,
  fileName: string,
  read: (file: File) => Result,
): Promise<Result> {
  try {
    return await readHdf5(bytes, read);
  } catch (error) {
    const cause =
      error instanceof InputError
        ? error.message
        : "it is not a SOFA file, or it is damaged or cut off. Download or export it again.";
    throw new InputError(`${fileName}: ${cause}`, { cause: error });
  }
}

export function sampleRateOf(file: File): number {
  const [rateHz] = numbersOf(variable(file, "Data.SamplingRate"));
  if (rateHz >= MIN_SAMPLE_RATE_HZ && rateHz <= MAX_SAMPLE_RATE_HZ) return rateHz;
  throw damaged(`Data.SamplingRate is ${rateHz} Hz`);
}

export function variable(file: File, name: string): Dataset {
  const found = file.keys().includes(name) ? file.get(name) : undefined;
  if (!(found instanceof Dataset)) throw damaged(`it has no variable ${name}`);
  return found;
}

export function numbersOf(data: Dataset): Float32Array {
  if (data.metadata.total_size > MAX_SAMPLES) throw damaged(`${nameOf(data)} has over ${MAX_SAMPLES} values`);
  return toNumbers(data.value, nameOf(data));
}

export function toNumbers(value: unknown, name: string): Float32Array {
  const isWhole = value instanceof BigInt64Array || value instanceof BigUint64Array;
  const numbers = new Float32Array(
    ArrayBuffer.isView(value) ? (isWhole ? Array.from(value, Number) : (value as Float64Array)) : [Number(value)],
  );
  // netCDF fills what was never written with about 1e37.
  if (!numbers.every((number) => Math.abs(number) < 1e12)) throw damaged(`${name} has missing or endless values`);
  return numbers;
}

export function textOf(owner: File | Dataset, attribute: string): string {
  const value = owner.attrs[attribute]?.value;
  return String((Array.isArray(value) ? value[0] : value) ?? "").trim();
}

export function nameOf(data: Dataset): string {
  return data.path.replace(/^\/+/, "");
}

export function damaged(cause: string): InputError {
  return new InputError(`${cause}. Export the file again, or choose another.`);
}
