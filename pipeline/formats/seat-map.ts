import * as z from "zod";
import { defineFormat, type KeysOf, parseIfJson } from "../../base/format.ts";
import type { Seat } from "../../scene/place-seats.ts";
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
});

const schema = z.object({
  version: z.int().min(1),
  spacingMetres: figure,
  seats: z.array(z.object({ position: vector, surface: z.string() } satisfies KeysOf<Seat>)),
  sources: z.array(seatValues),
});

/** seats.json. Every list of values is in the order of `seats`. */
export type SeatMap = z.output<typeof schema>;
export type SeatValues = z.output<typeof seatValues>;

export const SEAT_MAP_FORMAT = defineFormat({ version: 1, schema, remedy: RENDER_AGAIN });

export function encodeSeatMap(seatMap: SeatMap): string {
  return `${JSON.stringify(SEAT_MAP_FORMAT.encode(seatMap))}\n`;
}

export function decodeSeatMap(bytes: Uint8Array, place: string): SeatMap {
  return SEAT_MAP_FORMAT.decode(parseIfJson(bytes), place);
}
