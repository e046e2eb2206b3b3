import * as z from "zod";
import { defineFormat, type KeysOf, parseIfJson } from "../../base/format.ts";
import type { Seat } from "../../scene/place-seats.ts";
import { spreadKeys } from "./ranges.ts";
import { figure, figures, parameterKeys, RENDER_AGAIN, vector } from "./values.ts";

const bySeat = figures<(number | null)[]>();
const parameters = z.object(parameterKeys(z.record(z.string(), bySeat)));
const singleNumbers = z.object({ ...parameterKeys(bySeat), STI: bySeat });

const seatValues = z.object({
  source: z.string(),
  rays: figure,
  converged: z.boolean(),
  /** By parameter, band and seat. */
  parameters,
  standardErrors: parameters,
  /** By parameter and seat. */
  singleNumbers,
  singleNumberErrors: singleNumbers,
  /** A few seats, by their place in `seats`, whose spreads stand for all. */
  sample: z.array(z.object({ seat: figure, ...spreadKeys })).optional(),
});

const systemSeatValues = z.object({
  system: z.string(),
  parameters,
  singleNumbers,
  soundPressureLevelDb: bySeat,
  /** Of the strongest echo. Both are null where none is heard. */
  echoCriterion: bySeat,
  echoDelaySeconds: bySeat,
});

const schema = z.object({
  version: z.int().min(1),
  spacingMetres: figure,
  seats: z.array(z.object({ position: vector, surface: z.string() } satisfies KeysOf<Seat>)),
  sources: z.array(seatValues),
  systems: z.array(systemSeatValues).optional(),
});

/** seats.json. Every list of values is in the order of `seats`. */
export type SeatMap = z.output<typeof schema>;
export type SystemSeatValues = z.output<typeof systemSeatValues>;
export type SeatValues = z.output<typeof seatValues>;

export const SEAT_MAP_FORMAT = defineFormat({ version: 2, schema, remedy: RENDER_AGAIN });

export function encodeSeatMap(seatMap: SeatMap): string {
  return `${JSON.stringify(SEAT_MAP_FORMAT.encode(seatMap))}\n`;
}

export function decodeSeatMap(bytes: Uint8Array, place: string): SeatMap {
  return SEAT_MAP_FORMAT.decode(parseIfJson(bytes), place);
}
