import { bandOfOctave, type ComplexGain, GAIN_COUNT } from "../../acoustics/complex-gain.ts";
import { advance } from "../../base/vector.ts";
import { pointOn, type Wedge } from "../../geometry/edges/wedge.ts";
import { type Bend, cotangentOf, tailBeyond } from "./edge-integral.ts";
import { multiplyBy, zeroGain } from "./gains.ts";
import { type About, type Leg, locate } from "./leg.ts";
import { hears, type Pair } from "./pair.ts";
import { stretchesOf, tailsOf } from "./sight.ts";
import { partOf, type Wave } from "./waves.ts";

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
export function wavesOverEdge(pair: Pair, name: string, approach: Leg, departure: Leg, share: ComplexGain): Wave[] {
  const { setting } = pair;
  const wedge = nearerCorner(approach, departure);
  const from = movedTo(wedge, approach);
  const to = movedTo(wedge, departure);
  const tails = tailsOf(stretchesOf(from), stretchesOf(to), apexOf(from, to));
  if (tails.length === 0) return [];
  const bend = bendOf(pair, wedge, from, to);

  // At a face's boundary this is the cosine of its mirror path's angle of incidence.
  const cosine =
    (Math.abs(Math.cos((from.radians - to.radians) / 2)) * (from.radiusMetres + to.radiusMetres)) / bend.shortestMetres;
  const first = setting.reflection(wedge.surfaces[0], cosine, bend.shortestMetres);
  const second = setting.reflection(wedge.surfaces[1], cosine, bend.shortestMetres);
  const factors = [
    incidentShare(Math.abs(from.radians - to.radians), first, second),
    first.slice(),
    second.slice(),
  ].map((factor, part) =>
    partOf(setting, from.viewpoint, part ? [wedge.planes[part - 1]] : [], to.viewpoint, multiplyBy(factor, share)),
  );
  const surfaces = [wedge.surfaces[Number(from.radians > wedge.angleRadians / 2)]];

  return tails.map(({ end, placeMetres, factor, inward, outward }) => {
    const lengthMetres = end ? metresTo(from, placeMetres) + metresTo(to, placeMetres) : bend.shortestMetres;
    const gains = tailBeyond(bend, lengthMetres, setting.decay);
    return {
      id: name + end,
      kind: "E",
      from: { viewpoint: from.viewpoint, surface: inward },
      to: { viewpoint: to.viewpoint, surface: outward },
      points: [pointOn(wedge, placeMetres)],
      surfaces,
      lengthMetres,
      parts: factors.map(({ image, isReflected, gain }, part) => ({
        image,
        isReflected,
        gain: multiplyBy(gains[part], gain, factor),
      })),
    };
  });
}

/**
 * A factor on the incident wave's terms. They make the shadow whatever the faces are, but an edge sends no more back
 * than its faces reflect, or the wedges of an anechoic room would echo. `turnRadians` is π straight ahead.
 */
export function incidentShare(turnRadians: number, firstFace: ComplexGain, secondFace: ComplexGain): number[] {
  const forward = turnRadians < Math.PI ? Math.max(0, -Math.cos(turnRadians)) ** 2 : 1;
  const share = zeroGain();
  for (let octave = 0; octave < GAIN_COUNT; octave++) {
    const at = 2 * bandOfOctave(octave) + 2;
    const energy = Math.max(firstFace[at] ** 2 + firstFace[at + 1] ** 2, secondFace[at] ** 2 + secondFace[at + 1] ** 2);
    share[2 * octave] = forward + (1 - forward) * Math.sqrt(Math.min(1, energy));
  }
  return share;
}

function movedTo(wedge: Wedge, leg: Leg): Leg {
  if (wedge === leg.wedge) return leg;
  const moved = { ...leg };
  locate(moved, wedge, leg.viewpoint.image);
  return moved;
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
  const doubtMetres = DOUBT_METRES + wedge.thicknessMetres + 8 * pair.setting.prepared.tree.backOffMetres;
  // A term jumps at its boundary by the mirror path that ends there, so back-tracing says which side this is.
  const term = (turnRadians: number, planes: number[]): number => {
    const radians = Math.PI - turnRadians;
    const isInDoubt = Math.abs(radians) < Math.min(0.5, doubtMetres / leverMetres);
    const isHeard = isInDoubt ? hears(pair, from.viewpoint, planes, to.viewpoint) : undefined;
    if (isHeard === undefined) return cotangentOf(wedgeIndex, radians);
    return cotangentOf(wedgeIndex, isHeard ? Math.max(radians, HAIR_RADIANS) : Math.min(radians, -HAIR_RADIANS));
  };
  const between = Math.abs(from.radians - to.radians);
  const together = from.radians + to.radians;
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
