import * as z from "zod";
import type { HitRates } from "../../acoustics/hit-rates.ts";
import type { Estimate } from "../../acoustics/parameters/estimate.ts";
import type { Arrival, DirectionalHistogram, EdgePath, Histogram, SoundField } from "../../acoustics/sound-field.ts";
import { defineFormat, type KeysOf } from "../../base/format.ts";
import { pack, unpack } from "../../base/packed.ts";
import { lowBand, standingWaves } from "./low-band.ts";
import { figure, figures, float32Array, parameterKeys, RENDER_AGAIN, uint32Array, vector } from "./values.ts";

/** What tracing found for one source and receiver, which are given by their places in the scene's lists. */
export interface TracedPair {
  source: number;
  receiver: number;
  field: SoundField;
  estimate: Estimate;
  rays: number;
  converged: boolean;
}

/** RECEIVER/SOURCE.field. */
export interface SavedField extends TracedPair {
  version: number;
}

const arrival = z.object({
  timeSeconds: figure,
  imagePosition: vector,
  energy: figures(),
  surfaces: z.array(z.string()),
  reflectionPoints: z.array(vector),
  factor: figures().optional(),
  netEnergy: figures().optional(),
} satisfies KeysOf<Arrival>);

const edgePath = z.object({
  id: z.string(),
  kind: z.string(),
  timeSeconds: figure,
  imagePosition: vector,
  gain: figures(),
  netEnergy: figures().optional(),
  faceShare: figure.optional(),
  points: z.array(vector),
  surfaces: z.array(z.string()),
} satisfies KeysOf<EdgePath>);

const histogram = z.object({
  startSeconds: figure,
  binSeconds: figure,
  energy: float32Array,
  lateralEnergy: float32Array,
  lateralCosineEnergy: float32Array,
} satisfies KeysOf<Histogram>);

const directions = z.object({
  frameEdgeBins: uint32Array,
  energy: float32Array,
} satisfies KeysOf<DirectionalHistogram>);

const hitRates = z.object({
  groupOfSurface: uint32Array,
  frameEdgeSeconds: figures(),
  byFrame: float32Array,
  earlyLateral: float32Array,
  earlyLateralCosine: float32Array,
  lateLateral: float32Array,
} satisfies KeysOf<HitRates>);

const field = z.object({
  sourcePosition: vector,
  receiverPosition: vector,
  sourceMeanEnergy: figures(),
  arrivals: z.array(arrival),
  edgePaths: z.array(edgePath).optional(),
  histogram,
  directions,
  cutShort: z.boolean(),
  lowBand: lowBand.optional(),
  standingWaves: standingWaves.optional(),
  hitRates: hitRates.optional(),
} satisfies KeysOf<SoundField>);

const byParameterAndBand = z.object(parameterKeys(figures<(number | null)[]>()));
const byParameter = z.object(parameterKeys(figure.nullable()));
const transmission = z.union([z.array(z.object({ energy: figure, modulation: figures() })), z.string()]);

const estimate = z.object({
  values: byParameterAndBand,
  reasons: z.object(parameterKeys(z.array(z.string().nullable()))),
  singleNumbers: byParameter,
  standardErrors: byParameterAndBand,
  singleNumberErrors: byParameter,
  transmission: z.object({ whole: transmission, leftOut: z.array(transmission) }),
} satisfies KeysOf<Estimate>);

const schema: z.ZodType<SavedField> = z.object({
  version: z.int().min(1),
  source: z.int(),
  receiver: z.int(),
  field,
  estimate,
  rays: figure,
  converged: z.boolean(),
} satisfies KeysOf<SavedField>);

export const FIELD_FORMAT = defineFormat({ version: 2, schema, remedy: RENDER_AGAIN });

export function encodeField(pair: TracedPair): Uint8Array {
  return pack(FIELD_FORMAT.encode(pair));
}

export function decodeField(bytes: Uint8Array, place: string): SavedField {
  return FIELD_FORMAT.decode(unpack(bytes, place), place);
}
