import type { Dataset, File } from "h5wasm";
import { InputError } from "../../base/input-error.ts";
import { subtract, type Vector3 } from "../../base/vector.ts";
import { AURALIZE_VERSION } from "../../base/version.ts";
import { directionOf, listenerUp } from "../layouts/listener-frame.ts";
import { BLOCK_FRAMES, paddedBlocks, type SignalStream } from "../signal/stream.ts";
import type { Output } from "../synthesis/output.ts";
import { withoutClock } from "./without-clock.ts";

/** What one receiver hears from some sources. Points and directions are in the room frame. */
export interface SofaResponses {
  title: string;
  output: Output;
  /** The box around the room. */
  bounds: { min: Vector3; max: Vector3 };
  receiverPosition: Vector3;
  facing: Vector3;
  /** Each has a response for every channel of the output. Without `aim` it faces the receiver. */
  sources: readonly { name: string; position: Vector3; aim?: Vector3; response: SignalStream }[];
}

/** SOFA requires dates. A fixed one lets the same scene give the same bytes. */
const DATE = "1970-01-01 00:00:00";

/** 2 GB, at the 8 bytes a sample that SOFA asks for. */
const MAX_SAMPLES = 2 ** 28;

const EAR_OFFSET_METRES = 0.09;
const CARTESIAN = { Type: "cartesian", Units: "metre" };

/** A SOFA file (AES69) of the convention SingleRoomSRIR: a measurement for each source, a receiver for each channel. */
export async function writeSofa(file: File, responses: SofaResponses): Promise<void> {
  const { title, output, sources } = responses;
  const frameCount = Math.max(1, ...sources.map(({ response }) => response.frameCount));
  const shape = [sources.length, output.channelNames.length, frameCount];
  if (shape[0] * shape[1] * shape[2] > MAX_SAMPLES) {
    throw new InputError(
      `the SOFA file of ${title} would hold ${shape.join(" × ")} samples, over the limit of ${MAX_SAMPLES}. ` +
        "Lower output.sampleRate or tracing.maxSeconds, use fewer sources, or set output.sofa to false.",
    );
  }
  const data = withoutClock(() => {
    writeDescription(file, responses, frameCount);
    return createEmptyResponses(file, shape);
  });
  for (const [source, { response }] of sources.entries()) {
    let start = 0;
    for await (const block of paddedBlocks(response, BLOCK_FRAMES)) {
      const length = Math.min(BLOCK_FRAMES, frameCount - start);
      const taps = new Float64Array(block.length * length);
      for (const [channel, samples] of block.entries()) taps.set(samples.subarray(0, length), channel * length);
      withoutClock(() => data.write_slice([[source, source + 1], [], [start, start + length]], taps));
      start += length;
      if (start === frameCount) break;
    }
  }
}

/** The library makes a variable only from all its values, so this one is made with no rows, and then grown. */
function createEmptyResponses(file: File, shape: number[]): Dataset {
  const data = file.create_dataset({
    name: "Data.IR",
    data: new Float64Array(0),
    shape: [0, shape[1], shape[2]],
    maxshape: shape,
    chunks: [1, 1, Math.min(shape[2], BLOCK_FRAMES)],
    track_order: true,
  });
  data.resize(shape);
  for (const [axis, dimension] of [..."MRN"].entries()) data.attach_scale(axis, `/${dimension}`);
  return data;
}

function writeDescription(file: File, responses: SofaResponses, frameCount: number): void {
  const { output, bounds, receiverPosition, facing, sources } = responses;
  const aims = sources.map(({ position, aim }) => directionOf(aim ?? subtract(receiverPosition, position)));
  const receivers = receiversOf(output);

  writeAttributes(file, globalAttributes(responses));
  const write = defineDimensions(file, {
    I: 1,
    C: 3,
    R: output.channelNames.length,
    E: 1,
    N: frameCount,
    M: sources.length,
  });
  write("RoomCornerA", "IC", bounds.min);
  write("RoomCornerB", "IC", bounds.max);
  write("RoomCorners", "II", [0], CARTESIAN);
  write(
    "ListenerPosition",
    "MC",
    sources.flatMap(() => receiverPosition),
    CARTESIAN,
  );
  write("ListenerView", "IC", directionOf(facing), CARTESIAN);
  write("ListenerUp", "IC", listenerUp(facing));
  write("ReceiverPosition", "RCI", receivers.positions.flat(), receivers.coordinates);
  write(
    "SourcePosition",
    "MC",
    sources.flatMap(({ position }) => position),
    CARTESIAN,
  );
  write("SourceView", "MC", aims.flat(), CARTESIAN);
  write("SourceUp", "MC", aims.flatMap(listenerUp));
  write("EmitterPosition", "ECI", [0, 0, 0], CARTESIAN);
  write("Data.SamplingRate", "I", [output.sampleRateHz], { Units: "hertz" });
  write("Data.Delay", "IR", new Float64Array(output.channelNames.length));
}

function receiversOf(output: Output): {
  positions: Vector3[];
  coordinates: Record<string, string>;
  description: string;
} {
  switch (output.kind) {
    case "binaural":
      return {
        positions: [1, -1].map((side) => [0, side * EAR_OFFSET_METRES, 0]),
        coordinates: CARTESIAN,
        description: "The left and the right ear",
      };
    case "ambisonic":
      if (output.order === 0) {
        return { positions: [[0, 0, 0]], coordinates: CARTESIAN, description: "An omnidirectional microphone" };
      }
      return {
        positions: output.channelNames.map(() => [0, 0, 0]),
        coordinates: { Type: "spherical harmonics", Units: "degree, degree, metre" },
        description: `Ambisonics of order ${output.order}: ACN, SN3D`,
      };
    case "loudspeakers":
      return {
        positions: output.layout.channels.map(({ loudspeaker }) => loudspeaker?.position ?? [0, 0, 0]),
        coordinates: CARTESIAN,
        description: `Feeds for the loudspeakers ${output.channelNames.join(", ")}`,
      };
  }
}

function globalAttributes({ title, output, sources }: SofaResponses): Record<string, string> {
  return {
    Conventions: "SOFA",
    Version: "2.1",
    SOFAConventions: "SingleRoomSRIR",
    SOFAConventionsVersion: "1.0",
    DataType: "FIR",
    RoomType: "shoebox",
    Title: title,
    DateCreated: DATE,
    DateModified: DATE,
    APIName: "auralize",
    APIVersion: AURALIZE_VERSION,
    AuthorContact: "",
    Organization: "",
    License: "No license provided, ask the author for permission",
    DatabaseName: title,
    Comment: "Simulated. Time zero is the emission, and amplitude 1 is the source at 1 m in free field.",
    RoomDescription: "The corners are those of the box around the model.",
    ReceiverDescription: receiversOf(output).description,
    SourceDescription: sources.map(({ name }) => name).join(", "),
  };
}

type VariableWriter = (
  name: string,
  dimensions: string,
  values: ArrayLike<number>,
  attributes?: Record<string, string>,
) => void;

/** netCDF-4 stores a dimension as an HDF5 scale with this very name, and attaches it to each variable. */
function defineDimensions(file: File, sizes: Record<string, number>): VariableWriter {
  for (const [name, size] of Object.entries(sizes)) {
    const scale = file.create_dataset({ name, data: new Float32Array(size), track_order: true });
    scale.make_scale(`This is a netCDF dimension but not a netCDF variable.${String(size).padStart(10)}`);
  }
  return (name, dimensions, values, attributes = {}) => {
    const data = values instanceof Float64Array ? values : Float64Array.from(values);
    const shape = [...dimensions].map((dimension) => sizes[dimension]);
    const variable = file.create_dataset({ name, data, shape, track_order: true });
    for (const [axis, dimension] of [...dimensions].entries()) variable.attach_scale(axis, `/${dimension}`);
    writeAttributes(variable, attributes);
  };
}

/** Strings of fixed length are netCDF's `char` attributes, the only kind that every SOFA reader takes. */
function writeAttributes(owner: File | Dataset, attributes: Record<string, string>): void {
  for (const [name, text] of Object.entries(attributes)) {
    owner.create_attribute(name, text, [], `A${Math.max(1, Buffer.byteLength(text))}`);
  }
}
