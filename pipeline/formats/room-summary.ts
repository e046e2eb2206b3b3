// The `room` of results.json.

import * as z from "zod";
import type { KeysOf } from "../../base/format.ts";
import type { Bounds } from "../../geometry/room.ts";
import type { LeakPlace } from "../../tracing/probes/leaks.ts";
import { type ByBand, figure, figures, figureTable, vector } from "./values.ts";

const surface = z.object({
  name: z.string(),
  /** In m². */
  area: figure,
  /** The key of the scene's materials that matched it. */
  key: z.string(),
  /** The library's name, if the material came from there. */
  material: z.string().optional(),
  guess: z.boolean().optional(),
  absorption: figureTable(),
  scattering: figureTable(),
  /** The share of the absorption by which it may be off, nine times in ten. Absent from the first release's. */
  uncertainty: figureTable().optional(),
});

const leak = z.object({ position: vector, fraction: figure, nearestSurface: z.string() } satisfies KeysOf<LeakPlace>);

export const roomSummary = z.object({
  /** The name of the space that the sources are in, if it was chosen or the model's file declares it. */
  space: z.string().optional(),
  /** In m³; null for a model that encloses nothing. */
  volume: figure.nullable(),
  /** In m², of what the air of that space touches. */
  area: figure,
  bounds: z.object({ min: vector, max: vector } satisfies KeysOf<Bounds>),
  triangleCount: figure,
  /** The share of rays that leave the model. */
  leakFraction: figure,
  leaks: z.array(leak),
  /** In the order that `RoomMesh.surfaceOfTriangle` counts. */
  surfaces: z.array(surface),
  /** Reverberation times in s by diffuse-field theory; null without a volume, or without absorption. */
  sabine: figureTable<ByBand<number | null>>(),
  eyring: figureTable<ByBand<number | null>>(),
  /** In Hz; null without a volume or a reverberation time. */
  schroederFrequency: figure.nullable(),
  /** The centres in Hz of the bands below that frequency, in which rays are not to be trusted. */
  modalBands: figures(),
});

export type RoomSummary = z.output<typeof roomSummary>;
export type SurfaceSummary = z.output<typeof surface>;
