import { type BandValues, mapBands } from "../../acoustics/bands.ts";
import { type ComplexGain, energyOfGain, multiplyGains, scaleGain } from "../../acoustics/complex-gain.ts";
import { advance } from "../../base/vector.ts";
import { pointOn, type Wedge } from "../../geometry/edges/wedge.ts";
import { type Bend, cotangentOf, tailBeyond } from "./edge-integral.ts";
import { type About, about, type Leg } from "./leg.ts";
import type { Pair } from "./pair.ts";
import { stretchesOf, tailsOf } from "./sight.ts";
import type { Wave } from "./waves.ts";

/** Where on the edge's line the way is shortest. */
export function apexOf(from: About, to: About): number {
  return (
    from.alongMetres + ((to.alongMetres - from.alongMetres) * from.radiusMetres) / (from.radiusMetres + to.radiusMetres)
  );
}

export function metresTo({ radiusMetres, alongMetres }: About, placeMetres: number): number {
  return Math.sqrt(radiusMetres * radiusMetres + (placeMetres - alongMetres) * (placeMetres - alongMetres));
}

/** A wave from the apex and one from either end, for each stretch of an edge that both legs see. */
export function wavesOverEdge(pair: Pair, name: string, approach: Leg, departure: Leg, shares: BandValues): Wave[] {
  const wedge = nearerCorner(approach, departure);
  const [from, to] = [approach, departure].map(({ viewpoint }) => about(wedge, viewpoint.image));
  const bend = bendOf(pair, wedge, { ...approach, ...from }, { ...departure, ...to });

  // At a face's boundary this is the cosine of its mirror path's angle of incidence.
  const cosine =
    (Math.abs(Math.cos((from.radians - to.radians) / 2)) * (from.radiusMetres + to.radiusMetres)) / bend.shortestMetres;
  const reflections = wedge.surfaces.map((surface) => pair.reflection(surface, cosine, bend.shortestMetres));
  const returned = incidentShares(Math.abs(from.radians - to.radians), reflections);
  const surfaces = [wedge.surfaces[Number(from.radians > wedge.angleRadians / 2)]];

  return tailsOf(stretchesOf(approach), stretchesOf(departure), apexOf(from, to)).map((tail) => {
    const { end, placeMetres } = tail;
    const lengthMetres = end ? metresTo(from, placeMetres) + metresTo(to, placeMetres) : bend.shortestMetres;
    const factors = shares.map((share) => tail.factor * share);
    const [incident, first, second] = tailBeyond(bend, lengthMetres, pair.decay).map((gain) =>
      scaleGain(gain, factors),
    );
    return {
      id: `${name}${end}`,
      kind: "E",
      from: { viewpoint: approach.viewpoint, surface: tail.inward },
      to: { viewpoint: departure.viewpoint, surface: tail.outward },
      points: [pointOn(wedge, placeMetres)],
      surfaces,
      lengthMetres,
      parts: [
        { planes: [], gain: scaleGain(incident, returned) },
        { planes: [wedge.planes[0]], gain: multiplyGains(first, reflections[0]) },
        { planes: [wedge.planes[1]], gain: multiplyGains(second, reflections[1]) },
      ],
    };
  });
}

/**
 * By band, a factor on the incident wave's terms. They make the shadow whatever the faces are, but an edge sends no
 * more back than its faces reflect, or the wedges of an anechoic room would echo. `turnRadians` is π straight ahead.
 */
export function incidentShares(turnRadians: number, reflections: readonly ComplexGain[]): BandValues {
  const forward = turnRadians < Math.PI ? Math.max(0, -Math.cos(turnRadians)) ** 2 : 1;
  const [first, second] = reflections.map(energyOfGain);
  return mapBands((band) => forward + (1 - forward) * Math.sqrt(Math.min(1, Math.max(first[band], second[band]))));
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
