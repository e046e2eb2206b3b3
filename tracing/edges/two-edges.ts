import type { BandValues } from "../../acoustics/bands.ts";
import {
  type ComplexGain,
  GAIN_FREQUENCIES_HZ,
  multiplyGains,
  scaleGain,
  sumOfGains,
} from "../../acoustics/complex-gain.ts";
import { distance } from "../../base/vector.ts";
import type { Crossing } from "../../geometry/edges/faces.ts";
import { pointOn } from "../../geometry/edges/wedge.ts";
import { RANKING_WAVENUMBER } from "../tuning.ts";
import { type Corner, overTwoEdges } from "./double-integral.ts";
import type { Leg } from "./leg.ts";
import { termPair } from "./one-edge.ts";
import type { Pair } from "./pair.ts";
import { lineBeside, type Stretch, stretchesOf } from "./sight.ts";
import type { SightLine } from "./viewpoint.ts";
import type { End, Wave } from "./waves.ts";

/** The shortest way over the lines of two edges. */
interface Span {
  widthMetres: number;
  /** How far it goes along the edges. */
  asideMetres: number;
  lengthMetres: number;
  /** Where it crosses each. */
  firstMetres: number;
  secondMetres: number;
  /** The stretch of edge that counts is √(λ · this) long. */
  leverMetres: number;
}

function spanOf(crossing: Crossing, from: Leg, to: Leg): Span {
  const asideMetres = crossing.shiftMetres + crossing.cosine * to.alongMetres - from.alongMetres;
  const radii = from.radiusMetres + to.radiusMetres;
  const nearApex = from.alongMetres + (asideMetres * from.radiusMetres) / radii;
  const onEdge = Math.max(0, Math.min(from.wedge.lengthMetres, nearApex));
  const widthMetres = Math.max(1e-3, crossing.widthMetres + crossing.widening * onEdge);
  const slope = asideMetres / (radii + widthMetres);
  const secant = Math.sqrt(1 + slope * slope);
  const firstMetres = from.alongMetres + slope * from.radiusMetres;
  return {
    widthMetres,
    asideMetres,
    lengthMetres: (radii + widthMetres) * secant,
    firstMetres,
    secondMetres: (firstMetres + slope * widthMetres - crossing.shiftMetres) / crossing.cosine,
    leverMetres: (from.radiusMetres * to.radiusMetres * secant * secant * secant) / radii,
  };
}

/** The formula is for endless edges. This is the share of it that a stretch gives, with its ends measured from the apex. */
function shareOf(startMetres: number, endMetres: number, { leverMetres }: Span, wavenumber: number): number {
  const squaredZone = (Math.PI * leverMetres) / (2 * wavenumber);
  const upToEnd = endMetres / Math.sqrt(endMetres * endMetres + squaredZone);
  return Math.max(0, upToEnd - startMetres / Math.sqrt(startMetres * startMetres + squaredZone)) / 2;
}

/** The pressure in the bass, roughly and quickly. */
export function estimateTwoEdges(crossing: Crossing, from: Leg, to: Leg): number {
  const span = spanOf(crossing, from, to);
  const narrowness = Math.sqrt(span.widthMetres / span.lengthMetres);
  const bent = bentShare(from, crossing.from.face, narrowness) * bentShare(to, crossing.to.face, narrowness);
  const start = Math.max(from.firstMetres, crossing.shiftMetres + Math.min(0, crossing.cosine * to.wedge.lengthMetres));
  const end = Math.min(from.lastMetres, crossing.shiftMetres + Math.max(0, crossing.cosine * to.wedge.lengthMetres));
  const share = shareOf(start - span.firstMetres, end - span.firstMetres, span, RANKING_WAVENUMBER);
  return (from.viewpoint.strength * to.viewpoint.strength * share * bent) / (2 * span.lengthMetres);
}

/** Of the pressure, at one of the two edges. */
function bentShare(leg: Leg, sharedFace: number, narrowness: number): number {
  const zone = Math.sqrt(2 * Math.PI * RANKING_WAVENUMBER * leg.radiusMetres * narrowness);
  const directivity = termPair(leg, 1, sharedFace ? -leg.cosine : leg.cosine);
  return Math.min(1, (Math.PI * directivity) / (leg.wedge.angleRadians * zone));
}

/** The way across the shared face, which a wall that stands on that face may bar. */
export function lineAcross(crossing: Crossing, from: Leg, to: Leg): SightLine {
  const { firstMetres, secondMetres } = spanOf(crossing, from, to);
  const beside = ({ wedge }: Leg, metres: number): SightLine["target"] =>
    pointOn(lineBeside(wedge, 0), Math.max(0.01, Math.min(wedge.lengthMetres - 0.01, metres)));
  return { viewpoint: { eye: beside(from, firstMetres) }, target: beside(to, secondMetres) };
}

/** One wave, if the two legs see stretches of their edges that lie side by side. */
export function wavesOverTwoEdges(pair: Pair, crossing: Crossing, from: Leg, to: Leg, shares: BandValues): Wave[] {
  const span = spanOf(crossing, from, to);
  const sense = Math.sign(crossing.cosine);
  const overlaps = stretchesOf(from).flatMap((inward) =>
    stretchesOf(to).flatMap((outward) => {
      const ends = [outward.fromMetres, outward.toMetres].map((metres) => sense * (metres - span.secondMetres));
      const start = Math.max(inward.fromMetres - span.firstMetres, Math.min(...ends));
      const end = Math.min(inward.toMetres - span.firstMetres, Math.max(...ends));
      return end > start ? [{ inward, outward, start, end, offMetres: Math.max(start, Math.min(end, 0)) }] : [];
    }),
  );
  if (overlaps.length === 0) return [];
  const { speedMetresPerSecond } = pair.job.air;
  const inSight = GAIN_FREQUENCIES_HZ.flatMap((hz) => {
    const wavenumber = (2 * Math.PI * hz) / speedMetresPerSecond;
    return [overlaps.reduce((total, { start, end }) => total + shareOf(start, end, span, wavenumber), 0), 0];
  });

  const parts = partsOf(pair, crossing, from, to, span);
  const nearest = overlaps.reduce((a, b) => (Math.abs(b.offMetres) < Math.abs(a.offMetres) ? b : a));
  const entry = pointOn(from.wedge, span.firstMetres + nearest.offMetres);
  const exit = pointOn(to.wedge, span.secondMetres + sense * nearest.offMetres);
  const endOf = ({ viewpoint }: Leg, { surface }: Stretch): End => ({ viewpoint, surface });
  return [
    {
      id: `E${crossing.from.wedge} E${crossing.to.wedge}`,
      kind: "EE",
      from: endOf(from, nearest.inward),
      to: endOf(to, nearest.outward),
      points: [entry, exit],
      surfaces: [from.wedge.surfaces[1 - crossing.from.face], to.wedge.surfaces[1 - crossing.to.face]],
      lengthMetres: distance(from.viewpoint.image, entry) + distance(entry, exit) + distance(exit, to.viewpoint.image),
      parts: parts.map(({ planes, gain }) => ({ planes, gain: scaleGain(multiplyGains(gain, inSight), shares) })),
    },
  ];
}

/** Each pair of terms is weighted so that it takes over from the single edge whose sight ends at its boundary. */
function partsOf(pair: Pair, crossing: Crossing, from: Leg, to: Leg, span: Span): Wave["parts"] {
  const [first, second] = [cornerOf(from, crossing.from.face), cornerOf(to, crossing.to.face)];
  const { speedMetresPerSecond } = pair.job.air;
  const [top, behind, before, both] = overTwoEdges(
    first,
    second,
    span.widthMetres,
    span.asideMetres,
    speedMetresPerSecond,
  );
  const squareness = (first.radiusMetres + span.widthMetres + second.radiusMetres) / span.lengthMetres;
  const [firstCosine, secondCosine] = [first, second].map(
    ({ radians }) => squareness * Math.abs(Math.cos(radians / 2)),
  );
  const faceOf = ({ wedge }: Leg, face: number, cosine: number): { plane: number; gain: ComplexGain } => ({
    plane: wedge.planes[face],
    gain: pair.reflection(wedge.surfaces[face], cosine, span.lengthMetres),
  });
  const shared = faceOf(from, crossing.from.face, Math.max(firstCosine, secondCosine));
  const front = faceOf(from, 1 - crossing.from.face, firstCosine);
  const back = faceOf(to, 1 - crossing.to.face, secondCosine);
  const part = (faces: (typeof shared)[], terms: ComplexGain[]): Wave["parts"][number] => ({
    planes: faces.map(({ plane }) => plane),
    gain: faces.map(({ gain }) => gain).reduce(multiplyGains, sumOfGains(terms)),
  });
  return [
    part([], [top, top, before, before, behind, behind, both]),
    part([shared], [top, top]),
    part([front], [before, before, both]),
    part([back], [behind, behind, both]),
    part([front, back], [both]),
  ];
}

function cornerOf({ wedge, radiusMetres, radians }: Leg, sharedFace: number): Corner {
  const wedgeIndex = Math.PI / wedge.angleRadians;
  return { wedgeIndex, radiusMetres, radians: sharedFace ? wedge.angleRadians - radians : radians };
}
