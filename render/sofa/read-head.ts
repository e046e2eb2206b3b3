import type { Dataset, File } from "h5wasm";
import { InputError } from "../../base/input-error.ts";
import { dot, length, subtract, type Vector3 } from "../../base/vector.ts";
import { quote } from "../../base/wording.ts";
import { headWarnings } from "../binaural/check-head.ts";
import type { Head } from "../binaural/head.ts";
import { type Measurement, measuredHead } from "../binaural/measured-head.ts";
import { directionOf } from "../layouts/listener-frame.ts";
import { peakOf } from "../signal/signal.ts";
import { framesOf, pointsOf } from "./points.ts";
import { damaged, MAX_SAMPLES, numbersOf, readSofa, sampleRateOf, textOf, variable } from "./variables.ts";

const CONVENTIONS = ["SimpleFreeFieldHRIR", "GeneralFIR"];

/** Distances within this factor count as one. */
const SAME_DISTANCE = 1.1;

export interface SofaHead extends Head {
  warnings: string[];
}

/** A longer response, or a longer delay, holds a room as well as a head. */
const MAX_SECONDS = 0.5;

/** Reads head-related impulse responses from a SOFA file (AES69). */
export function readSofaHead(bytes: Uint8Array, fileName: string, sampleRateHz: number): Promise<SofaHead> {
  return readSofa(bytes, fileName, (file) => headOf(file, sampleRateHz));
}

function headOf(file: File, sampleRateHz: number): SofaHead {
  const convention = textOf(file, "SOFAConventions");
  if (!CONVENTIONS.includes(convention)) {
    const found = convention === "" ? "it names no SOFA convention" : `its SOFA convention is ${quote(convention)}`;
    throw new InputError(
      `${found}, and a head must be ${CONVENTIONS.join(" or ")}. Choose a file of free-field impulse responses.`,
    );
  }
  const measuredRateHz = sampleRateOf(file);
  const { count, tapCount, taps } = responsesOf(variable(file, "Data.IR"), measuredRateHz);
  const places = placesOf(file, count);
  const delays = delaysOf(file, count, measuredRateHz);
  const tapsOf = (row: number): Float32Array => taps.subarray(row * tapCount, (row + 1) * tapCount);
  // The left ear is first by the convention. ReceiverPosition cannot be trusted: many files have its signs swapped.
  const measurements = places.map(
    (place, index): Placed => ({
      direction: directionOf(place),
      metres: length(place),
      ears: [tapsOf(2 * index), tapsOf(2 * index + 1)],
      delaysSamples: [delays[(2 * index) % delays.length], delays[(2 * index + 1) % delays.length]],
    }),
  );
  // Some sets fill the directions that they did not measure with zeros.
  const sounding = measurements.filter(({ ears }) => peakOf(ears) > 0);
  if (sounding.length === 0) throw damaged("Data.IR is silent");
  const used = farthestShell(sounding);
  const warnings = headWarnings(used, measuredRateHz);
  if (used.length < sounding.length) {
    warnings.push(
      `it was measured at several distances. Only the ${used.length} directions at about ` +
        `${Number(used[0].metres.toPrecision(2))} m are used, of ${sounding.length}.`,
    );
  }
  return { ...measuredHead(used, measuredRateHz, sampleRateHz), warnings };
}

type Placed = Measurement & { metres: number };

/** A room's sounds come from afar. So of several distances the farthest is used, unless it has few directions. */
function farthestShell(measurements: readonly Placed[]): Placed[] {
  const shells: Placed[][] = [];
  for (const measurement of measurements.toSorted((a, b) => b.metres - a.metres)) {
    const shell = shells.at(-1);
    if (shell && shell[0].metres <= SAME_DISTANCE * measurement.metres) shell.push(measurement);
    else shells.push([measurement]);
  }
  const fullest = Math.max(...shells.map((shell) => shell.length));
  const chosen = new Set(shells.find((shell) => shell.length >= fullest / 2));
  return measurements.filter((measurement) => chosen.has(measurement));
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
        `${MAX_SAMPLES} samples in all. Choose a smaller set. A room's responses are for "auralize analyze".`,
    );
  }
  return { count, tapCount, taps: numbersOf(data) };
}

/** The sources in the listener frame. A set may turn or tilt the listener in place of moving the loudspeaker. */
function placesOf(file: File, count: number): Vector3[] {
  const sources = pointsOf(variable(file, "SourcePosition"), count, "spherical");
  return framesOf(file, "Listener", count).map(({ position, front, left, up }, index) => {
    const offset = subtract(sources[index], position);
    if (length(offset) === 0) throw damaged(`SourcePosition ${index + 1} is at the listener`);
    return [dot(offset, front), dot(offset, left), dot(offset, up)];
  });
}

function delaysOf(file: File, count: number, measuredRateHz: number): Float32Array {
  const delays = file.keys().includes("Data.Delay") ? numbersOf(variable(file, "Data.Delay")) : new Float32Array(2);
  if (![1, 2, 2 * count].includes(delays.length)) throw damaged("Data.Delay does not have one value for each ear");
  if (peakOf([delays]) > MAX_SECONDS * measuredRateHz) throw damaged(`Data.Delay is longer than ${MAX_SECONDS} s`);
  const least = delays.reduce((a, b) => Math.min(a, b));
  return delays.map((delay) => delay - least);
}
