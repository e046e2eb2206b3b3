import * as z from "zod";
import { defineFormat, type Migration, parseIfJson } from "../../base/format.ts";
import { InputError } from "../../base/input-error.ts";
import { isPlainObject } from "../../base/json/check-data.ts";
import { SCENE_FORMAT, type Scene } from "../../scene/schema.ts";
import { compliance, targetSummary } from "./compliance.ts";
import { deskLine } from "./desk-line.ts";
import { finding } from "./finding.ts";
import { solvers, waveSummary } from "./low-band.ts";
import { pairResult } from "./pair-result.ts";
import { roomSummary } from "./room-summary.ts";
import { systemDelay, systemResult } from "./systems.ts";
import { figure, RENDER_AGAIN, resultPath, vector } from "./values.ts";

const scene = z
  .custom<Scene>((data) => isPlainObject(data) && [data.model, data.output, data.tracing].every(isPlainObject))
  .transform(upToDate);

/** The scene gets its own migrations and later defaults. One that would now be refused still has its results. */
function upToDate(stored: Scene): Scene {
  try {
    return SCENE_FORMAT.decode(stored, "scene");
  } catch (error) {
    if (error instanceof InputError) return stored;
    throw error;
  }
}

const traceInputs = z.object({
  /** The version of the solver that traced. It also says how the hashes were made. */
  solver: z.int().min(1),
  model: z.string(),
  materials: z.string(),
  air: z.string(),
  sources: z.string(),
  receivers: z.string(),
  tracing: z.string(),
  seatMap: z.string(),
});

const source = z.object({
  name: z.string(),
  position: vector,
  /** Only of a source that points. */
  aim: vector.optional(),
  rays: figure,
  /** Whether the standard errors are small against the just-noticeable differences. */
  converged: z.boolean(),
  /** What the playback does to the recording: the scene's `gainDb` plus what `levelDb` asks for, and its `delay`. */
  gainDb: figure,
  delaySeconds: figure,
  /** `dry` is the first 30 s of the recording: mono, at the output's rate, after effects, before gain and delay. */
  files: z.object({ dry: resultPath.optional() }),
});

const receiver = z.object({
  name: z.string(),
  position: vector,
  facing: vector,
  files: z.object({
    playback: resultPath.optional(),
    headphones: resultPath.optional(),
    speakers: z.array(resultPath).optional(),
    sofa: resultPath.optional(),
  }),
});

const output = z.object({
  sampleRateHz: figure,
  /** In the order of the channels of every ir.wav and playback.wav. */
  channelNames: z.array(z.string()),
});

const schema = z.object({
  version: z.int().min(1),
  /** Such as "auralize 0.1.0". */
  generator: z.string(),
  /** The scene's `name`, or else that of its file. */
  name: z.string(),
  /** With every default, facing and aim filled in. Its paths are as they were written. */
  scene,
  /** The SHA-256 of each file that was read, by its path as the scene gives it. */
  inputs: z.record(z.string(), z.string()),
  traceInputs,
  room: roomSummary,
  /** Absent from a result of the first release, which is all rays. */
  solvers: solvers.optional(),
  waves: waveSummary.optional(),
  warnings: z.array(z.string()),
  /** Figures outside the ranges for the scene's `use`, then audible echoes, and then booms and holes. */
  findings: z.array(finding),
  /** Both are absent unless the scene has a `target`. */
  target: targetSummary.optional(),
  compliance: z.array(compliance).optional(),
  sources: z.array(source),
  receivers: z.array(receiver),
  /** Source by source, and receiver by receiver within each. */
  pairs: z.array(pairResult),
  /** System by system, and receiver by receiver within each. These three are absent unless the scene asks for them. */
  systems: z.array(systemResult).optional(),
  systemDelays: z.array(systemDelay).optional(),
  deskLines: z.array(deskLine).optional(),
  files: z.object({
    mesh: resultPath.optional(),
    seatMap: resultPath.optional(),
    seatTable: resultPath.optional(),
    systemTable: resultPath.optional(),
    systemSeatTable: resultPath.optional(),
    /** A copy of the scene's `report.logo`. */
    logo: resultPath.optional(),
  }),
  /** Absent from a result of parameters alone. */
  output: output.optional(),
  /** The one gain of every playback.wav and loudspeaker file. Absent if there are none. */
  playbackGainDb: figure.optional(),
  /** Likewise of every headphones.wav. */
  headphonesGainDb: figure.optional(),
});

/** results.json. It holds no date, timing or output path, so one seed always gives the same bytes. */
export type Results = z.output<typeof schema>;
/** A hash of each thing that a trace depends on. A scene that gives the same ones can be rendered from it. */
export type TraceInputs = z.output<typeof traceInputs>;
export type SourceResult = z.output<typeof source>;
export type ReceiverResult = z.output<typeof receiver>;

const fromVersion1: Migration = (results) => ({
  ...results,
  scene: { ...results.scene, waves: false, tracing: { ...results.scene?.tracing, diffraction: false } },
  traceInputs: { ...results.traceInputs, solver: 1 },
});

export const RESULTS_FORMAT = defineFormat({
  version: 2,
  migrations: { 1: fromVersion1 },
  schema,
  remedy: RENDER_AGAIN,
});

export function encodeResults(results: Results): string {
  return `${JSON.stringify(RESULTS_FORMAT.encode(results), null, 2)}\n`;
}

export function decodeResults(bytes: Uint8Array, place: string): Results {
  return RESULTS_FORMAT.decode(parseIfJson(bytes), place);
}
