import * as z from "zod";
import { ROOM_USES } from "../acoustics/findings/uses.ts";
import { defineFormat, optionalVersion } from "../base/format.ts";
import { direction, name, numberIn, path, point } from "../base/json/values.ts";
import { LENGTH_UNITS, UP_AXES } from "../geometry/units.ts";
import { HULL_MODES, PANNER_NAMES, PANNING_LAWS } from "../render/panning/panner.ts";
import { effectChain } from "./effects.ts";
import { MAX_SEED, SCENE_LIMITS } from "./limits.ts";
import { layerList } from "./materials/layers.ts";
import { uncertaintySchema } from "./materials/uncertainty.ts";
import { pathSchema } from "./moving/path-schema.ts";
import { objectGroup } from "./objects.ts";
import { reportDetails } from "./report-details.ts";
import { deskLineSchema, systemSchema } from "./systems.ts";
import { targetSchema } from "./target.ts";
import { bandValues } from "./values.ts";
import { wavesChoice } from "./waves.ts";

const SCENE_VERSION = 1;

// These are any text to the checker, and lists of names to an editor.
export const libraryName = z.string().describe('A name from the library: see "auralize materials".');
export const layoutName = path.describe("A built-in layout, or the path of a layout file.");
export const patternOrPath = path.describe(
  "A built-in pattern, or the path of a CLF, EASE or SOFA balloon or of a CSV of levels by angle.",
);

const modelSettings = z.strictObject({
  file: path.describe("The model: DXF, DWG, OBJ, STL, PLY, glTF, GLB, DAE, FBX, 3DS, 3DM or IFC."),
  units: z.enum(LENGTH_UNITS).optional().describe("The unit that it was drawn in. Overrides what the file declares."),
  up: z.enum(UP_AXES).optional().describe("Its upward axis. Overrides what the file declares."),
  ignore: z.array(z.string()).default([]).describe("Names or globs of surfaces and blocks to leave out."),
  space: z
    .union([z.string().min(1), point])
    .optional()
    .describe("The one room to read: an IFC space's name, number or GlobalId, or a point in it, in metres with z up."),
  open: z.boolean().default(false).describe("True for an open-air stage, where no point is outside and nothing leaks."),
});

const finish = z.strictObject({
  material: libraryName.optional().describe("A name from the library, whose figures the other keys replace."),
  absorption: bandValues.optional().describe('From 0 to 1: one number, or a table such as {"125": 0.2}.'),
  admittance: bandValues.optional().describe("Real, against air's: one number, or a table. In place of absorption."),
  layers: layerList.optional().describe("From the room inwards, on a rigid wall. In place of absorption."),
  reaction: z.enum(["extended", "local"]).optional().describe('"local" if sound cannot travel along the layers.'),
  scattering: bandValues.optional().describe("From 0 to 1: one number, or a table by band."),
  reliefMetres: z.number().optional().describe("The depth of relief that the model omits. Sets the scattering."),
  uncertainty: uncertaintySchema.optional().describe("How far the absorption may be off: a grade, or 0.2 for ±20 %."),
});

const guess = z.boolean().optional().describe("Marks a guess that nobody has checked yet.");

const mixPart = finish.extend({
  share: numberIn("fractions, so 40 % is 0.4", 0, 1).describe("Of the surface's area."),
  guess,
});

const material = z.union([
  libraryName,
  finish.extend({
    mix: z.array(mixPart).min(1).optional().describe("Materials that share the surface. In place of material."),
    guess,
  }),
]);

const materialsOrPath = z.union([path, z.record(z.string(), material)]);

const panel = z.strictObject({
  name: name.describe("Its surface's name, by which it gets its material. Several panels may share one."),
  corners: z.array(point).min(3).max(1000).describe("In order round its edge, in metres with z up."),
});

const climate = z.strictObject({
  temperature: numberIn("°C", -50, 60).default(20).describe("In °C."),
  humidity: numberIn("per cent", 0, 100).default(50).describe("Relative, in per cent."),
  pressure: numberIn("kPa", 30, 200).default(101.325).describe("In kPa."),
});

const source = z.strictObject({
  name,
  position: point.describe("In metres, with z up, whatever the model's own units and up axis."),
  audio: path
    .optional()
    .describe("A dry recording: WAV, FLAC, AIFF, MP3 or Ogg. Without one, the source gets responses only."),
  gainDb: z.number().min(-200).max(200).default(0).describe("The recording's gain in the playback."),
  levelDb: z.number().min(0).max(200).optional().describe("In dB SPL, at 1 m on the source's axis."),
  powerWatts: z.number().min(1e-6).max(1e6).optional().describe("What a loudspeaker is fed. In place of levelDb."),
  sensitivityDb: bandValues.optional().describe("In dB SPL at 1 m on the axis for 1 W. By default, its balloon's."),
  delay: z.number().min(0).max(SCENE_LIMITS.delaySeconds).default(0).describe("Seconds before the recording starts."),
  directivity: z
    .union([
      patternOrPath,
      z.strictObject({ omniShare: bandValues.describe("1 is omnidirectional and 0.5 a cardioid.") }),
    ])
    .optional()
    .describe("How the source points. By default, it is omnidirectional."),
  aim: direction.optional().describe("The direction of the source's axis. By default, towards the first receiver."),
  roll: numberIn("degrees", -360, 360).optional().describe("Degrees about the axis, clockwise as seen from behind."),
  effects: effectChain.optional().describe('Applied to the recording in turn: see "auralize fx".'),
  path: pathSchema.optional(),
});

const receiver = z.strictObject({
  name,
  position: point.describe("In metres, with z up, whatever the model's own units and up axis."),
  facing: direction.optional().describe("A direction. By default, level and towards the first source."),
  array: z
    .array(point)
    .min(1)
    .max(SCENE_LIMITS.microphones)
    .optional()
    .describe("Microphones, as offsets in metres: x ahead, y to the left and z up."),
  path: pathSchema.optional(),
});

const seatMap = z.strictObject({
  surfaces: z.array(z.string()).min(1).describe("Names or globs of the surfaces that people sit on."),
  spacing: z.number().min(0.05).max(100).default(1).describe("Metres between seats."),
  height: z.number().min(0.01).max(100).default(1.2).describe("Metres from the surface up to the ears."),
});

const output = z.strictObject({
  layout: layoutName.default("ortho5"),
  sampleRate: z.int().min(8000).max(192_000).default(48_000).describe("In Hz."),
  panner: z.enum(PANNER_NAMES).default("vbap").describe("How sound is shared among loudspeakers."),
  law: z.enum(PANNING_LAWS).optional().describe("For VBAP on a ring. By default, tangent."),
  rolloff: z.number().min(0).max(60).optional().describe("For DBAP: dB for each doubling of distance. By default, 6."),
  blur: z.number().min(0).max(1000).optional().describe("For DBAP, in metres. By default, 0."),
  hull: z.enum(HULL_MODES).optional().describe("For DBAP: what becomes of a sound outside the loudspeakers."),
  hrtf: path.optional().describe("A SOFA file, in place of the built-in head."),
  headphones: z.boolean().default(false).describe("Also write headphones.wav, whatever the layout."),
  sofa: z.boolean().default(false).describe("Also write each response as a SOFA file."),
});

const tracing = z.strictObject({
  rays: z.int().min(1).max(SCENE_LIMITS.rays).optional().describe("For each source. By default, until converged."),
  specularOrder: z.int().min(0).max(SCENE_LIMITS.specularOrder).default(4).describe("Of the exact reflections."),
  diffraction: z.boolean().default(true).describe("Whether sound bends round edges, and small panels lose their bass."),
  maxSeconds: z.number().min(0.01).max(SCENE_LIMITS.responseSeconds).default(30).describe("The longest response."),
  seed: z.int().min(0).max(MAX_SEED).default(1).describe("The same seed gives the same bytes."),
});

export const sceneSchema = z.strictObject({
  $schema: z.string().optional().describe("Where an editor finds the JSON Schema."),
  version: optionalVersion(SCENE_VERSION),
  name: name.optional().describe("The title in pages and reports. By default, the file's name."),
  description: z.string().optional().describe("Free text."),
  model: z
    .union([path, modelSettings])
    .transform((model) => (typeof model === "string" ? modelSettings.parse({ file: model }) : model)),
  panels: z.array(panel).max(SCENE_LIMITS.panels).optional().describe("Surfaces that the model lacks."),
  library: materialsOrPath.optional().describe("The project's own materials by name, or the path of a table of them."),
  materials: materialsOrPath.describe("A material for each surface name or glob, or the path of a CSV of them."),
  uncertainty: uncertaintySchema.optional().describe('That of each material without its own. By default, "tabulated".'),
  objects: z.record(z.string(), objectGroup).optional().describe("People and furniture by name, as absorption areas."),
  air: z
    .union([z.literal(false), climate])
    .prefault({})
    .describe("The climate, or false for no air absorption."),
  use: z
    .enum(ROOM_USES)
    .optional()
    .describe("What the room is for. Figures outside its published ranges are reported."),
  target: targetSchema.optional().describe("A standard's name, or a brief's own limits."),
  backgroundNoiseDb: bandValues.optional().describe("For STI: dB SPL in each octave band, as one number or a table."),
  sources: z.array(source).min(1).max(SCENE_LIMITS.sources),
  receivers: z.array(receiver).max(SCENE_LIMITS.receivers),
  systems: z.array(systemSchema).max(SCENE_LIMITS.sources).optional().describe("Sources that carry one signal."),
  deskLines: z.array(deskLineSchema).max(SCENE_LIMITS.sources).optional().describe("For the figures of ISO 3382-3."),
  seatMap: seatMap.optional().describe("A grid of seats that get parameters but no sound."),
  output: output.prefault({}),
  tracing: tracing.prefault({}),
  waves: wavesChoice.default("auto").describe('Solves the bass as waves. "auto" does so in small, closed, live rooms.'),
  report: reportDetails.optional().describe("The project, client, author, date, logo and comments of its report."),
  options: z
    .record(z.string(), z.record(z.string(), z.unknown()))
    .optional()
    .describe('Named variants, with keys as in a sweep: {"no-canopy": {"model.ignore": ["CANOPY"]}}.'),
});

export const SCENE_FORMAT = defineFormat({ version: SCENE_VERSION, schema: sceneSchema });

/** A scene as it may be written. */
export type SceneInput = z.input<typeof sceneSchema>;

/** A checked scene, with its defaults filled in and its paths as they were written. It is a `SceneInput` too. */
export type Scene = z.output<typeof sceneSchema>;
