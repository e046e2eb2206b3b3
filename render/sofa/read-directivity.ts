import type { File } from "h5wasm";
import { InputError } from "../../base/input-error.ts";
import { add, advance, dot, length, scale, subtract, type Vector3 } from "../../base/vector.ts";
import { quote } from "../../base/wording.ts";
import { directionOf } from "../layouts/listener-frame.ts";
import { framesOf, pointsOf } from "./points.ts";
import { damaged, numbersOf, readSofa, textOf, variable } from "./variables.ts";

const CONVENTION = "FreeFieldDirectivityTF";

export interface SofaDirectivity {
  frequenciesHz: number[];
  /** Each microphone in each measurement: its direction in the source's frame, and its energy at 1 m by frequency. */
  samples: { direction: Vector3; energy: Float32Array }[];
}

/** Reads a source's directivity from a SOFA file (AES69). */
export function readSofaDirectivity(bytes: Uint8Array, fileName: string): Promise<SofaDirectivity> {
  return readSofa(bytes, fileName, directivityOf);
}

function directivityOf(file: File): SofaDirectivity {
  const convention = textOf(file, "SOFAConventions");
  if (convention !== CONVENTION) {
    throw new InputError(
      `its SOFA convention is ${quote(convention)}, and a directivity must be ${CONVENTION}. Choose such a file.`,
    );
  }
  const shape = variable(file, "Data.Real").shape ?? [];
  const [real, imaginary, frequencies] = ["Data.Real", "Data.Imag", "N"].map((name) => numbersOf(variable(file, name)));
  const [count, microphoneCount, frequencyCount] = shape;
  if (
    shape.length !== 3 ||
    real.length === 0 ||
    imaginary.length !== real.length ||
    frequencies.length !== frequencyCount
  ) {
    throw damaged("Data.Real and Data.Imag do not have the shape [measurements, receivers, frequencies]");
  }
  const microphones = pointsOf(variable(file, "ReceiverPosition"), microphoneCount, "spherical");
  const [listeners, sources] = [framesOf(file, "Listener", count), framesOf(file, "Source", count)];
  const samples = sources.flatMap((source, measurement) =>
    microphones.map(([x, y, z], microphone) => {
      const { position, front, left, up } = listeners[measurement];
      const offset = subtract(add(position, advance(advance(scale(front, x), left, y), up, z)), source.position);
      if (length(offset) === 0) throw damaged(`ReceiverPosition ${microphone + 1} is at the source`);
      const first = (measurement * microphoneCount + microphone) * frequencyCount;
      return {
        direction: directionOf([dot(offset, source.front), dot(offset, source.left), dot(offset, source.up)]),
        energy: frequencies.map((_, at) => (real[first + at] ** 2 + imaginary[first + at] ** 2) * dot(offset, offset)),
      };
    }),
  );
  return { frequenciesHz: [...frequencies], samples };
}
