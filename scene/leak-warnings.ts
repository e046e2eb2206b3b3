import type { Vector3 } from "../base/vector.ts";
import { quote } from "../base/wording.ts";
import type { PreparedRoom } from "../tracing/prepare.ts";
import { isRoofless } from "../tracing/probes/columns.ts";
import type { Leaks } from "../tracing/probes/leaks.ts";
import { formatPoint } from "./positions.ts";

/** A closed room loses less than this to rounding. */
const LEAST_REPORTED_FRACTION = 1e-4;
const PLACES_NAMED = 3;

export function formatPercent(fraction: number): string {
  return `${Number((100 * fraction).toPrecision(2))} %`;
}

/** Where most of the sound leaves, and the sky is over a point that has walls all round. */
export function ceilingWarnings(prepared: PreparedRoom, points: readonly Vector3[], { fraction }: Leaks): string[] {
  if (fraction < 0.5 || !points.some((point) => isRoofless(prepared, point))) return [];
  return [
    "The room's ceiling is missing: it has walls all round, and the sky above. Export it with its ceiling or roof.",
  ];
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
