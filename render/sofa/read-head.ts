import { Dataset, type File } from "h5wasm";
import { InputError } from "../../base/input-error.ts";
import { length, scale, subtract, type Vector3, vectorAt } from "../../base/vector.ts";
import { quote } from "../../base/wording.ts";
import type { Head } from "../binaural/head.ts";
import { type Measurement, measuredHead } from "../binaural/measured-head.ts";
import { directionAt, directionOf, FRONT, listenerFrame } from "../layouts/listener-frame.ts";
import { MAX_SAMPLE_RATE_HZ, MIN_SAMPLE_RATE_HZ, peakOf } from "../signal/signal.ts";
import { readHdf5 } from "./hdf5.ts";

const CONVENTION = "SimpleFreeFieldHRIR";
const MAX_SAMPLES = 2 ** 26;

/** A longer response, or a longer delay, holds a room as well as a head. */
const MAX_SECONDS = 0.5;

/** Reads head-related impulse responses from a SOFA file (AES69). */
export async function readSofaHead(bytes: Uint8Array, fileName: string, sampleRateHz: number): Promise<Head> {
  try {
    return await readHdf5(bytes, (file) => headOf(file, sampleRateHz));
  } catch (error) {
    const cause =
      error instanceof InputError
        ? error.message
        : "it is not a SOFA file, or it is damaged or cut off. Download or export it again.";
    throw new InputError(`${fileName}: ${cause}`, { cause: error });
  }
}

function headOf(file: File, sampleRateHz: number): Head {
  const convention = textOf(file, "SOFAConventions");
  if (convention !== CONVENTION) {
    const found = convention === "" ? "it names no SOFA convention" : `its SOFA convention is ${quote(convention)}`;
    throw new InputError(`${found}, and a head must be ${CONVENTION}. Choose a file of free-field impulse responses.`);
  }
  const [measuredRateHz] = numbersOf(variable(file, "Data.SamplingRate"));
  if (!(measuredRateHz >= MIN_SAMPLE_RATE_HZ && measuredRateHz <= MAX_SAMPLE_RATE_HZ)) {
    throw damaged(`Data.SamplingRate is ${measuredRateHz} Hz`);
  }
  const { count, tapCount, taps } = responsesOf(variable(file, "Data.IR"), measuredRateHz);
  const directions = directionsOf(file, count);
  const delays = delaysOf(file, count, measuredRateHz);
  const tapsOf = (row: number): Float32Array => taps.subarray(row * tapCount, (row + 1) * tapCount);
  // The left ear is first by the convention. ReceiverPosition cannot be trusted: many files have its signs swapped.
  const measurements = directions.map(
    (direction, index): Measurement => ({
      direction,
      ears: [tapsOf(2 * index), tapsOf(2 * index + 1)],
      delaysSamples: [delays[(2 * index) % delays.length], delays[(2 * index + 1) % delays.length]],
    }),
  );
  // Some sets fill the directions that they did not measure with zeros.
  const sounding = measurements.filter(({ ears }) => peakOf(ears) > 0);
  if (sounding.length === 0) throw damaged("Data.IR is silent");
  return measuredHead(sounding, measuredRateHz, sampleRateHz);
}

function responsesOf(data: Dataset, measuredRateHz: number): { count: number; tapCount: number; taps: Float32Array } {
  const shape = data.shape ?? [];
  const [count, earCount, tapCount] = shape;
  if (shape.length !== 3 || earCount !== 2 || count * tapCount === 0) {
    throw damaged(`Data.IR has the shape [${shape.join(", ")}], not [directions, 2 ears, samples]`);
  }
  if (count * earCount * tapCount > MAX_SAMPLES || tapCount > MAX_SECONDS * measuredRateHz) {
    throw new InputError(
      `it holds ${count} directions of ${tapCount} samples, over the limit of ${MAX_SECONDS} s a response and ` +
        `${MAX_SAMPLES} samples in all. Choose a smaller set.`,
    );
  }
  return { count, tapCount, taps: numbersOf(data) };
}

/** A set may turn the listener in place of moving the loudspeaker. */
function directionsOf(file: File, count: number): Vector3[] {
  const sources = pointsOf(variable(file, "SourcePosition"), count, "spherical");
  const optional = (name: string, fallback: Vector3): Vector3[] =>
    file.keys().includes(name) ? pointsOf(variable(file, name), count, "cartesian") : sources.map(() => fallback);
  const [listeners, views] = [optional("ListenerPosition", [0, 0, 0]), optional("ListenerView", FRONT)];
  return sources.map((source, index) => {
    const offset = subtract(source, listeners[index]);
    if (length(offset) === 0) throw damaged(`SourcePosition ${index + 1} is at the listener`);
    return listenerFrame(views[index])(directionOf(offset));
  });
}

/** One point for each of `count` measurements, from a variable that has that many or one for all. */
function pointsOf(data: Dataset, count: number, defaultType: string): Vector3[] {
  const values = numbersOf(data);
  if (values.length !== 3 && values.length !== 3 * count)
    throw damaged(`${nameOf(data)} does not have ${count} points`);
  const isSpherical = (textOf(data, "Type") || defaultType).toLowerCase() === "spherical";
  const toDegrees = /^rad/i.test(textOf(data, "Units")) ? 180 / Math.PI : 1;
  return Array.from({ length: count }, (_, index) => {
    const point = vectorAt(values, index % (values.length / 3));
    return isSpherical ? scale(directionAt(point[0] * toDegrees, point[1] * toDegrees), point[2] || 1) : point;
  });
}

function delaysOf(file: File, count: number, measuredRateHz: number): Float32Array {
  const delays = file.keys().includes("Data.Delay") ? numbersOf(variable(file, "Data.Delay")) : new Float32Array(2);
  if (![1, 2, 2 * count].includes(delays.length)) throw damaged("Data.Delay does not have one value for each ear");
  if (peakOf([delays]) > MAX_SECONDS * measuredRateHz) throw damaged(`Data.Delay is longer than ${MAX_SECONDS} s`);
  const least = delays.reduce((a, b) => Math.min(a, b));
  return delays.map((delay) => delay - least);
}

function variable(file: File, name: string): Dataset {
  const found = file.keys().includes(name) ? file.get(name) : undefined;
  if (!(found instanceof Dataset)) throw damaged(`it has no variable ${name}`);
  return found;
}

function numbersOf(data: Dataset): Float32Array {
  if (data.metadata.total_size > MAX_SAMPLES) throw damaged(`${nameOf(data)} has over ${MAX_SAMPLES} values`);
  const { value } = data;
  const isWhole = value instanceof BigInt64Array || value instanceof BigUint64Array;
  const numbers = new Float32Array(
    ArrayBuffer.isView(value) ? (isWhole ? Array.from(value, Number) : (value as Float64Array)) : [Number(value)],
  );
  // netCDF fills what was never written with about 1e37.
  if (!numbers.every((number) => Math.abs(number) < 1e12))
    throw damaged(`${nameOf(data)} has missing or endless values`);
  return numbers;
}

function textOf(owner: File | Dataset, attribute: string): string {
  const value = owner.attrs[attribute]?.value;
  return String((Array.isArray(value) ? value[0] : value) ?? "").trim();
}

function nameOf(data: Dataset): string {
  return data.path.replace(/^\/+/, "");
}

function damaged(cause: string): InputError {
  return new InputError(`${cause}. Export the file again, or choose another.`);
}
