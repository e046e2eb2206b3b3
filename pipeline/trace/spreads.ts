import { mapParameters } from "../../acoustics/parameters/names.ts";
import type { Spread } from "../../acoustics/ranges/range.ts";
import { type Spreads, spreadsOf, type UncertainSurfaces } from "../../acoustics/ranges/spreads.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import type { SourceTrace } from "../../tracing/trace.ts";
import type { SeatValues } from "../formats/seat-map.ts";

export function surfacesOf({ model, materials, uncertainties }: PreparedScene): UncertainSurfaces {
  const { surfaceNames: names, surfaceAreasSquareMetres: areasSquareMetres } = model.room;
  return { names, areasSquareMetres, materials, uncertainties };
}

/** The spreads of a field from that source, to as many digits as are worth storing. */
export function storedSpreads(
  prepared: PreparedScene,
  source: number,
  traced: Parameters<typeof spreadsOf>[0],
): Spreads | undefined {
  const found = spreadsOf(traced, surfacesOf(prepared), prepared.sources[source].speech);
  return (
    found && {
      spreads: mapParameters((name) => roundAll(found.spreads[name])),
      singleNumberSpreads: roundAll(found.singleNumberSpreads),
    }
  );
}

function roundAll<Table extends Record<string, Spread | null>>(table: Table): Table {
  const round = (spread: Spread | null): number[] | null => spread?.map((part) => Number(part.toPrecision(3))) ?? null;
  return Object.fromEntries(Object.entries(table).map(([key, spread]) => [key, round(spread)])) as unknown as Table;
}

const SAMPLED_SEATS = 8;

/** The places of a few of a map's seats, evenly through its list. */
export function sampledSeats(seatCount: number): number[] {
  const count = Math.min(seatCount, SAMPLED_SEATS);
  return Array.from({ length: count }, (_, index) => Math.floor(((index + 0.5) * seatCount) / count));
}

/** A map may have thousands of seats, whose spreads are much alike. */
export function seatSample(prepared: PreparedScene, source: number, { receivers }: SourceTrace): SeatValues["sample"] {
  return sampledSeats(receivers.length).map((seat) => ({ seat, ...storedSpreads(prepared, source, receivers[seat]) }));
}
