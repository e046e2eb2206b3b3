// The pressure of a route in the bass, roughly and quickly, by which routes are ranked before the receiver's sight of
// them is tested.

import type { Crossing } from "../../geometry/edges/faces.ts";
import { RANKING_WAVENUMBER } from "../tuning.ts";
import type { Leg } from "./leg.ts";
import { apexOf, metresTo } from "./one-edge.ts";
import { spanOf } from "./two-edges.ts";

/** The size of two terms of the edge's directivity β, whose angles are νπ ± b. */
function termPair({ halfTurnCosine: cosine }: Leg, coshNuEta: number, cosineOfB: number): number {
  const squaredSine = 1 - cosine * cosine;
  const divisor = coshNuEta * (coshNuEta - 2 * cosine * cosineOfB) + cosineOfB * cosineOfB - squaredSine;
  return (2 * Math.sqrt(squaredSine) * Math.abs(coshNuEta * cosineOfB - cosine) + 1e-9) / (Math.abs(divisor) + 1e-18);
}

/** The integrand at its best point, times the length that is in phase. */
export function estimateOneEdge(from: Leg, to: Leg): number {
  const { wedge, firstMetres: first, lastMetres: last } = from;
  const place = Math.max(first, Math.min(last, apexOf(from, to)));
  const inMetres = metresTo(from, place);
  const outMetres = metresTo(to, place);
  const inAside = place - from.alongMetres;
  const outAside = place - to.alongMetres;
  const wedgeIndex = Math.PI / wedge.angleRadians;
  const coshEta = (inMetres * outMetres + inAside * outAside) / (from.radiusMetres * to.radiusMetres);
  // Exact for a rim, and near the apex for any wedge.
  const coshNuEta = 1 + 4 * wedgeIndex * wedgeIndex * (Math.sqrt((1 + coshEta) / 2) - 1);
  const directivity =
    termPair(from, coshNuEta, from.cosine * to.cosine + from.sine * to.sine) +
    termPair(from, coshNuEta, from.cosine * to.cosine - from.sine * to.sine);
  const inSlope = inAside / inMetres;
  const outSlope = outAside / outMetres;
  const curvature = (1 - inSlope * inSlope) / inMetres + (1 - outSlope * outSlope) / outMetres;
  const inPhaseMetres = Math.min(
    last - first,
    Math.sqrt((2 * Math.PI) / (RANKING_WAVENUMBER * curvature)),
    1 / (RANKING_WAVENUMBER * Math.abs(inSlope + outSlope)),
  );
  const pressure = (wedgeIndex * directivity * inPhaseMetres) / (4 * Math.PI * inMetres * outMetres);
  return from.viewpoint.strength * to.viewpoint.strength * Math.min(pressure, 0.5 / (inMetres + outMetres));
}

/** The two edges' shares of the pressure, times the share of the first Fresnel zone that they span. */
export function estimateTwoEdges(crossing: Crossing, from: Leg, to: Leg): number {
  const { widthMetres, lengthMetres, firstMetres } = spanOf(crossing, from, to);
  const narrowness = Math.sqrt(widthMetres / lengthMetres);
  const bent = bentShare(from, crossing.from.face, narrowness) * bentShare(to, crossing.to.face, narrowness);
  const reachMetres = crossing.cosine * to.wedge.lengthMetres;
  const start = Math.max(from.firstMetres, crossing.shiftMetres + Math.min(0, reachMetres)) - firstMetres;
  const end = Math.min(from.lastMetres, crossing.shiftMetres + Math.max(0, reachMetres)) - firstMetres;
  const leverMetres = (from.radiusMetres * to.radiusMetres) / (from.radiusMetres + to.radiusMetres);
  const squaredZone = (Math.PI * leverMetres) / RANKING_WAVENUMBER;
  const share = (end / Math.sqrt(end * end + squaredZone) - start / Math.sqrt(start * start + squaredZone)) / 2;
  return (from.viewpoint.strength * to.viewpoint.strength * share * bent) / (2 * lengthMetres);
}

/** Of the pressure, at one of the two edges. */
function bentShare(leg: Leg, sharedFace: number, narrowness: number): number {
  const zone = Math.sqrt(2 * Math.PI * RANKING_WAVENUMBER * leg.radiusMetres * narrowness);
  const directivity = termPair(leg, 1, sharedFace ? -leg.cosine : leg.cosine);
  return Math.min(1, (Math.PI * directivity) / (leg.wedge.angleRadians * zone));
}
