import type { Finding } from "../../acoustics/findings/findings.ts";
import type { Estimate } from "../../acoustics/parameters/estimate.ts";
import type { ByParameter, InterauralName, ParameterTable, ReasonTable } from "../../acoustics/parameters/names.ts";
import type { SoundField } from "../../acoustics/sound-field.ts";
import type { Vector3 } from "../../base/vector.ts";
import type { Bounds, Room } from "../../geometry/room.ts";
import type { Seat } from "../../scene/place-seats.ts";
import type { Scene } from "../../scene/schema.ts";
import type { LeakPlace } from "../../tracing/probes/leaks.ts";

export type { Scene, SceneInput } from "../../scene/schema.ts";
export type { LeakPlace };

/** A value for each octave band, as in `{"63": 0.1, "125": 0.2, …}`. */
export type ByBand<Value = number> = Record<string, Value>;

/** A path within the result's folder, with `/` between its parts. */
export type ResultPath = string;

/** results.json. It holds no date, timing or output path, so one seed always gives the same bytes. */
export interface Results {
  version: 1;
  /** Such as "auralize 0.1.0". */
  generator: string;
  /** The scene's `name`, or else that of its file. */
  name: string;
  /** With every default, facing and aim filled in. Its paths are as they were written. */
  scene: Scene;
  /** The SHA-256 of each file that was read, by its path as the scene gives it. */
  inputs: Record<string, string>;
  traceInputs: TraceInputs;
  room: RoomSummary;
  warnings: string[];
  /** Figures outside the ranges for the scene's `use`, and then audible echoes. */
  findings: Finding[];
  /** Absent from a result of parameters alone. */
  output?: OutputSummary;
  /** The one gain of every playback.wav and loudspeaker file. Absent if there are none. */
  playbackGainDb?: number;
  /** Likewise of every headphones.wav. */
  headphonesGainDb?: number;
  sources: SourceResult[];
  receivers: ReceiverResult[];
  /** Source by source, and receiver by receiver within each. */
  pairs: PairResult[];
  files: { mesh?: ResultPath; seatMap?: ResultPath; seatTable?: ResultPath };
}

/** A hash of each thing that the trace depends on. A scene that gives the same ones can be rendered from it. */
export type TraceInputs = Record<
  "model" | "materials" | "air" | "sources" | "receivers" | "tracing" | "seatMap",
  string
>;

export interface RoomSummary {
  /** In m³; null for a model that encloses nothing. */
  volume: number | null;
  /** In m². */
  area: number;
  bounds: Bounds;
  triangleCount: number;
  /** The share of rays that leave the model. */
  leakFraction: number;
  leaks: LeakPlace[];
  /** In the order that `RoomMesh.surfaceOfTriangle` counts. */
  surfaces: SurfaceSummary[];
  /** Reverberation times in s by diffuse-field theory; null without a volume, or without absorption. */
  sabine: ByBand<number | null>;
  eyring: ByBand<number | null>;
  /** In Hz; null without a volume or a reverberation time. */
  schroederFrequency: number | null;
  /** The centres in Hz of the bands below that frequency, in which rays are not to be trusted. */
  modalBands: number[];
}

export interface SurfaceSummary {
  name: string;
  /** In m². */
  area: number;
  /** The key of the scene's materials that matched it. */
  key: string;
  /** The library's name, if the material came from there. */
  material?: string;
  guess?: boolean;
  absorption: ByBand;
  scattering: ByBand;
}

export interface OutputSummary {
  sampleRateHz: number;
  /** In the order of the channels of every ir.wav and playback.wav. */
  channelNames: string[];
}

export interface SourceResult {
  name: string;
  position: Vector3;
  /** Only of a source that points. */
  aim?: Vector3;
  rays: number;
  /** Whether the standard errors are small against the just-noticeable differences. */
  converged: boolean;
  /** What the playback does to the recording: the scene's `gainDb` plus what `levelDb` asks for, and its `delay`. */
  gainDb: number;
  delaySeconds: number;
  /** `dry` is the first 30 s of the recording: mono, at the output's rate, after effects, before gain and delay. */
  files: { dry?: ResultPath };
}

export interface ReceiverResult {
  name: string;
  position: Vector3;
  facing: Vector3;
  files: { playback?: ResultPath; headphones?: ResultPath; speakers?: ResultPath[]; sofa?: ResultPath };
}

/** Single numbers after ISO 3382-1, and STI. */
export type SingleNumbers = ByParameter<number | null> & { STI: number | null };

export interface PairResult {
  source: string;
  receiver: string;
  distanceMetres: number;
  /** A two-ear output adds IACC, which is measured from its response. */
  parameters: ParameterTable & Partial<Record<InterauralName, ByBand<number | null>>>;
  standardErrors: ParameterTable;
  /** Why each null parameter is null. */
  reasons: ReasonTable & Partial<Record<InterauralName, ByBand<string>>> & { STI?: string };
  singleNumbers: SingleNumbers;
  singleNumberErrors: SingleNumbers;
  /** In dB SPL, if the source has a `levelDb`. */
  soundPressureLevelDb?: number | null;
  /** Whether the direct sound arrives. */
  lineOfSight: boolean;
  /** Whether `tracing.maxSeconds` ended the response while it was still sounding. */
  cutShort: boolean;
  /** `binaural` is the response at the two ears, where headphones were asked for beside another layout. */
  files: { field?: ResultPath; arrivals?: ResultPath; response?: ResultPath; omni?: ResultPath; binaural?: ResultPath };
}

/** room.mesh, packed. */
export interface RoomMesh extends Pick<Room, "positions" | "triangles" | "surfaceOfTriangle" | "surfaceNames"> {
  version: 1;
}

/** What tracing found for one source and receiver, which are given by their places in the scene's lists. */
export interface TracedPair {
  source: number;
  receiver: number;
  field: SoundField;
  estimate: Estimate;
  rays: number;
  converged: boolean;
}

/** RECEIVER/SOURCE.field, packed. */
export interface SavedField extends TracedPair {
  version: 1;
}

/** seats.json. Every list of values is in the order of `seats`. */
export interface SeatMap {
  version: 1;
  spacingMetres: number;
  seats: Seat[];
  sources: SeatValues[];
}

export interface SeatValues {
  source: string;
  rays: number;
  converged: boolean;
  parameters: ByParameter<ByBand<(number | null)[]>>;
  standardErrors: ByParameter<ByBand<(number | null)[]>>;
  singleNumbers: Record<keyof SingleNumbers, (number | null)[]>;
  singleNumberErrors: Record<keyof SingleNumbers, (number | null)[]>;
}
