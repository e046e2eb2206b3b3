import { quote } from "../base/wording.ts";
import type { Leaks } from "../tracing/probes/leaks.ts";
import { formatPoint } from "./positions.ts";

/** A closed room loses less than this to rounding. */
const LEAST_REPORTED_FRACTION = 1e-4;
const PLACES_NAMED = 3;

export function formatPercent(fraction: number): string {
  return `${Number((100 * fraction).toPrecision(2))} %`;
}

/** Says what share of the rays leaves the model, and where. */
export function leakWarnings({ fraction, places }: Leaks): string[] {
  if (fraction < LEAST_REPORTED_FRACTION) return [];
  const where = places
    .slice(0, PLACES_NAMED)
    .map(
      (place) =>
        `${formatPercent(place.fraction)} near ${formatPoint(place.position)} by ${quote(place.nearestSurface)}`,
    );
  return [
    `${formatPercent(fraction)} of the rays leak out of the model${where.length > 0 ? `: ${where.join("; ")}` : ""}. ` +
      "A hole absorbs all that meets it, which shortens the decay. Close it, or set model.open to true if it is meant.",
  ];
}
