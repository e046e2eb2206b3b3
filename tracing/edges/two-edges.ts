import { type ComplexGain, multiplyGains, sumOfGains } from "../../acoustics/complex-gain.ts";
import { complex, over } from "../../base/complex.ts";
import { distance, type Vector3 } from "../../base/vector.ts";
import type { Crossing } from "../../geometry/edges/faces.ts";
import { pointOn } from "../../geometry/edges/wedge.ts";
import { type Corner, overTwoEdges } from "./double-integral.ts";
import { type Bend, cotangentOf, tailBeyond } from "./edge-integral.ts";
import { multiplyBy } from "./gains.ts";
import type { Leg } from "./leg.ts";
import { HIDDEN, type SightLines } from "./look.ts";
import { incidentShare } from "./one-edge.ts";
import type { Setting } from "./pair.ts";
import { INSET_METRES, lineBeside, stretchesOf, tailsOf } from "./sight.ts";
import { type Part, partOf, type Wave } from "./waves.ts";

/** The shortest way over the lines of two edges. Places are measured along the first. */
export interface Span {
  widthMetres: number;
  /** How far it goes along the edges. */
  asideMetres: number;
  lengthMetres: number;
  /** Where it crosses each. */
  firstMetres: number;
  secondMetres: number;
}

export function spanOf(crossing: Crossing, from: Leg, to: Leg): Span {
  const asideMetres = crossing.shiftMetres + crossing.cosine * to.alongMetres - from.alongMetres;
  const radii = from.radiusMetres + to.radiusMetres;
  const nearApex = from.alongMetres + (asideMetres * from.radiusMetres) / radii;
  const onEdge = Math.max(0, Math.min(from.wedge.lengthMetres, nearApex));
  const widthMetres = Math.max(1e-3, crossing.widthMetres + crossing.widening * onEdge);
  const slope = asideMetres / (radii + widthMetres);
  const firstMetres = from.alongMetres + slope * from.radiusMetres;
  return {
    widthMetres,
    asideMetres,
    lengthMetres: (radii + widthMetres) * Math.sqrt(1 + slope * slope),
    firstMetres,
    secondMetres: firstMetres + slope * widthMetres,
  };
}

function alongSecond({ shiftMetres, cosine }: Crossing, firstMetres: number): number {
  return (firstMetres - shiftMetres) / cosine;
}

/** The way across the shared face, which a wall that stands on that face may bar. */
function addLineAcross(lines: SightLines, crossing: Crossing, from: Leg, to: Leg, placeMetres: number): void {
  const beside = ({ wedge }: Leg, metres: number): Vector3 =>
    pointOn(lineBeside(wedge, 0), Math.max(INSET_METRES, Math.min(wedge.lengthMetres - INSET_METRES, metres)));
  lines.add(beside(from, placeMetres), undefined, beside(to, alongSecond(crossing, placeMetres)));
}

/**
 * The formula is for endless edges. It gives the wave from the apex, and those from the ends are in the proportion that
 * they have at one edge between the two. That edge becomes the first where the second is just passed, and the reverse,
 * so each wave takes over from one that ends there.
 */
export function wavesOverTwoEdges(
  setting: Setting,
  crossing: Crossing,
  from: Leg,
  to: Leg,
  share: ComplexGain,
): Wave[] {
  const span = spanOf(crossing, from, to);
  const corners = [cornerOf(from, crossing.from.face), cornerOf(to, crossing.to.face)];
  const [firstNearness, secondNearness] = corners.map(({ wedgeIndex, radians }) =>
    Math.abs(cotangentOf(wedgeIndex, Math.PI - radians)),
  );
  const secondShare = firstNearness / (firstNearness + secondNearness);
  const inMetres = from.radiusMetres + secondShare * span.widthMetres;
  const outMetres = to.radiusMetres + (1 - secondShare) * span.widthMetres;
  const apex = span.firstMetres + secondShare * (span.secondMetres - span.firstMetres);
  const pointsAt = (first: number, second: number): Vector3[] => [
    pointOn(from.wedge, first),
    pointOn(to.wedge, alongSecond(crossing, second)),
  ];
  const [entry, exit] = pointsAt(span.firstMetres, span.secondMetres);
  const trueMetres = distance(from.viewpoint.image, entry) + distance(entry, exit) + distance(exit, to.viewpoint.image);
  // What the way gains where the edges are not parallel.
  const skewMetres = Math.max(-span.widthMetres, Math.min(span.widthMetres, trueMetres - span.lengthMetres));

  const beside = stretchesOf(to).map(({ fromMetres, toMetres, surface }) => {
    const ends = [fromMetres, toMetres].map((metres) => crossing.shiftMetres + crossing.cosine * metres);
    return { fromMetres: Math.min(...ends), toMetres: Math.max(...ends), surface };
  });
  const all = tailsOf(stretchesOf(from), beside, apex);
  for (const { nearestMetres } of all) addLineAcross(setting.lines, crossing, from, to, nearestMetres);
  const across = setting.lines.look();
  const tails = all.filter((_, index) => across[index] !== HIDDEN);
  if (tails.length === 0) return [];
  const parts = partsOf(setting, crossing, from, to, span);
  const proportionAt = tailProportions(setting, corners, secondShare, inMetres * outMetres, span.lengthMetres);
  return tails.map(({ end, placeMetres, factor, inward, outward }) => {
    const asideMetres = placeMetres - from.alongMetres;
    const metres = Math.hypot(inMetres, asideMetres) + Math.hypot(outMetres, span.asideMetres - asideMetres);
    const proportion = multiplyBy(proportionAt(metres), share, factor / 2);
    return {
      id: `E${crossing.from.wedge} E${crossing.to.wedge}${end}`,
      kind: "EE",
      from: { viewpoint: from.viewpoint, surface: inward },
      to: { viewpoint: to.viewpoint, surface: outward },
      points: end ? pointsAt(placeMetres, placeMetres) : [entry, exit],
      surfaces: [from.wedge.surfaces[1 - crossing.from.face], to.wedge.surfaces[1 - crossing.to.face]],
      lengthMetres: metres + skewMetres,
      parts: parts.map(({ image, isReflected, gain }) => ({
        image,
        isReflected,
        gain: multiplyGains(gain, proportion),
      })),
    };
  });
}

/** A function that gives T(R)/T(L) for a way that grazes the shared face, as a mean of the two corners'. */
function tailProportions(
  { decay }: Setting,
  corners: readonly Corner[],
  secondShare: number,
  radiiSquareMetres: number,
  shortestMetres: number,
): (pathMetres: number) => number[] {
  const each = corners.map(({ wedgeIndex, radians }, index) => {
    const cotangents = [Math.PI - radians, Math.PI + radians].map((angle) => cotangentOf(wedgeIndex, angle));
    const bend: Bend = { wedgeIndex, radiiSquareMetres, shortestMetres, cotangents };
    return { bend, whole: tailBeyond(bend, shortestMetres, decay)[0], share: index ? secondShare : 1 - secondShare };
  });
  return (pathMetres) =>
    sumOfGains(
      each.map(({ bend, whole, share }) => {
        const [tail] = tailBeyond(bend, pathMetres, decay);
        for (let at = 0; at < tail.length; at += 2) {
          const { re, im } = over(complex(tail[at], tail[at + 1]), complex(whole[at], whole[at + 1]));
          tail[at] = share * re || 0;
          tail[at + 1] = share * im || 0;
        }
        return tail;
      }),
    );
}

/** Each pair of terms is weighted so that it takes over from the single edge whose sight ends at its boundary. */
function partsOf(setting: Setting, crossing: Crossing, from: Leg, to: Leg, span: Span): Part[] {
  const [first, second] = [cornerOf(from, crossing.from.face), cornerOf(to, crossing.to.face)];
  const { speedMetresPerSecond } = setting.job.air;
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
    gain: setting.reflection(wedge.surfaces[face], cosine, span.lengthMetres),
  });
  const shared = faceOf(from, crossing.from.face, Math.max(firstCosine, secondCosine));
  const front = faceOf(from, 1 - crossing.from.face, firstCosine);
  const back = faceOf(to, 1 - crossing.to.face, secondCosine);
  const part = (faces: (typeof shared)[], terms: ComplexGain[]): Part => {
    const gain = sumOfGains(terms);
    for (const face of faces) multiplyBy(gain, face.gain);
    return partOf(
      setting,
      from.viewpoint,
      faces.map(({ plane }) => plane),
      to.viewpoint,
      gain,
    );
  };
  const incident = sumOfGains([top, top, before, before, behind, behind, both]);
  multiplyBy(incident, incidentShare(first.radians, front.gain, shared.gain));
  multiplyBy(incident, incidentShare(second.radians, shared.gain, back.gain));
  return [
    part([], [incident]),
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
