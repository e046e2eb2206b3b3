import type { BandValues } from "../../acoustics/bands.ts";
import { multiplyGains, scaleGain } from "../../acoustics/complex-gain.ts";
import { advance } from "../../base/vector.ts";
import { pointOn, type Wedge } from "../../geometry/edges/wedge.ts";
import { RANKING_WAVENUMBER } from "../tuning.ts";
import { type Bend, cotangentOf, tailBeyond } from "./edge-integral.ts";
import { type About, about, type Leg } from "./leg.ts";
import type { Pair } from "./pair.ts";
import { stretchesOf } from "./sight.ts";
import type { Wave } from "./waves.ts";

/** Where on the edge's line the way is shortest. */
function apexOf(from: About, to: About): number {
  return (
    from.alongMetres + ((to.alongMetres - from.alongMetres) * from.radiusMetres) / (from.radiusMetres + to.radiusMetres)
  );
}

function metresTo({ radiusMetres, alongMetres }: About, placeMetres: number): number {
  return Math.sqrt(radiusMetres * radiusMetres + (placeMetres - alongMetres) * (placeMetres - alongMetres));
}

/** The size of two terms of the edge's directivity β, whose angles are νπ ± b. */
export function termPair({ halfTurnCosine: cosine }: Leg, coshNuEta: number, cosineOfB: number): number {
  const squaredSine = 1 - cosine * cosine;
  const divisor = coshNuEta * (coshNuEta - 2 * cosine * cosineOfB) + cosineOfB * cosineOfB - squaredSine;
  return (2 * Math.sqrt(squaredSine) * Math.abs(coshNuEta * cosineOfB - cosine) + 1e-9) / (Math.abs(divisor) + 1e-18);
}

/** The pressure in the bass, roughly and quickly: the integrand at its best point, times the length that is in phase. */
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

/** A wave from the apex and one from either end, for each stretch of an edge that both legs see. */
export function wavesOverEdge(pair: Pair, name: string, approach: Leg, departure: Leg, shares: BandValues): Wave[] {
  const wedge = nearerCorner(approach, departure);
  const [from, to] = [approach, departure].map(({ viewpoint }) => about(wedge, viewpoint.image));
  const bend = bendOf(pair, wedge, { ...approach, ...from }, { ...departure, ...to });
  const apex = apexOf(from, to);
  // At a face's boundary this is the cosine of its mirror path's angle of incidence.
  const cosine =
    (Math.abs(Math.cos((from.radians - to.radians) / 2)) * (from.radiusMetres + to.radiusMetres)) / bend.shortestMetres;
  const reflections = wedge.surfaces.map((surface) => pair.reflection(surface, cosine, bend.shortestMetres));
  const surfaces = [wedge.surfaces[Number(from.radians > wedge.angleRadians / 2)]];

  const waves: Wave[] = [];
  let stretchCount = 0;
  for (const inward of stretchesOf(approach)) {
    for (const outward of stretchesOf(departure)) {
      const start = Math.max(inward.fromMetres, outward.fromMetres);
      const end = Math.min(inward.toMetres, outward.toMetres);
      if (end <= start) continue;
      const stretch = stretchCount++ || "";
      const addWave = (part: string, placeMetres: number, factor: number): void => {
        const lengthMetres = part ? metresTo(from, placeMetres) + metresTo(to, placeMetres) : bend.shortestMetres;
        const factors = shares.map((share) => factor * share);
        const [incident, first, second] = tailBeyond(bend, lengthMetres, pair.decay).map((gain) =>
          scaleGain(gain, factors),
        );
        waves.push({
          id: part ? `${name}:${part}${stretch}` : name,
          kind: "E",
          from: { viewpoint: approach.viewpoint, surface: inward.surface },
          to: { viewpoint: departure.viewpoint, surface: outward.surface },
          points: [pointOn(wedge, placeMetres)],
          surfaces,
          lengthMetres,
          parts: [
            { planes: [], gain: incident },
            { planes: [wedge.planes[0]], gain: multiplyGains(first, reflections[0]) },
            { planes: [wedge.planes[1]], gain: multiplyGains(second, reflections[1]) },
          ],
        });
      };
      addWave("start", start, apex <= start ? 1 : -1);
      if (apex > start && apex <= end) addWave("", apex, 2);
      addWave("end", end, apex > end ? 1 : -1);
    }
  }
  return waves;
}

/** With both legs on one side of a plate, its rim is put on that side, to be in step with that side's reflection. */
function nearerCorner({ wedge, radians }: Leg, other: Leg): Wedge {
  const side = Math.sign(Math.PI - radians);
  if (wedge.thicknessMetres === 0 || side !== Math.sign(Math.PI - other.radians)) return wedge;
  return { ...wedge, start: advance(wedge.start, wedge.normal, (side * wedge.thicknessMetres) / 2) };
}

/** A mirror path that passes this near an edge is found or lost by rounding. */
const DOUBT_METRES = 0.004;
const HAIR_RADIANS = 1e-9;

function bendOf(pair: Pair, wedge: Wedge, from: Leg, to: Leg): Bend {
  const wedgeIndex = Math.PI / wedge.angleRadians;
  const radiiSquareMetres = from.radiusMetres * to.radiusMetres;
  const leverMetres = radiiSquareMetres / (from.radiusMetres + to.radiusMetres);
  const doubtMetres = DOUBT_METRES + wedge.thicknessMetres + 8 * pair.prepared.tree.backOffMetres;
  // A term jumps at its boundary by the mirror path that ends there, so back-tracing says which side this is.
  const term = (turnRadians: number, planes: number[]): number => {
    const radians = Math.PI - turnRadians;
    const isInDoubt = Math.abs(radians) < Math.min(0.5, doubtMetres / leverMetres);
    const isHeard = isInDoubt ? pair.hears(from.viewpoint, planes, to.viewpoint) : undefined;
    if (isHeard === undefined) return cotangentOf(wedgeIndex, radians);
    return cotangentOf(wedgeIndex, isHeard ? Math.max(radians, HAIR_RADIANS) : Math.min(radians, -HAIR_RADIANS));
  };
  const [between, together] = [Math.abs(from.radians - to.radians), from.radians + to.radians];
  return {
    wedgeIndex,
    radiiSquareMetres,
    shortestMetres: Math.hypot(from.radiusMetres + to.radiusMetres, to.alongMetres - from.alongMetres),
    cotangents: [
      term(between, []),
      cotangentOf(wedgeIndex, Math.PI + between),
      term(together, [wedge.planes[0]]),
      term(2 * wedge.angleRadians - together, [wedge.planes[1]]),
    ],
  };
}
