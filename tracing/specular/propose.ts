import type { Vector3 } from "../../base/vector.ts";
import { RayList } from "../cast.ts";
import type { PreparedRoom } from "../prepare.ts";
import { radiusAt, type Sphere } from "../sphere.ts";
import { PROPOSAL_RAYS } from "../tuning.ts";
import type { Sequence } from "./images.ts";

/** The angle between neighbouring rays. A path whose beam is wider than this is sure to be proposed. */
const SPACING_RADIANS = Math.sqrt((4 * Math.PI) / PROPOSAL_RAYS);

export interface Search {
  source: Vector3;
  receivers: readonly Vector3[];
  fromOrder: number;
  toOrder: number;
  sphere: Sphere;
}

export interface Proposal {
  sequence: Sequence;
  receiver: number;
}

/**
 * Sends mirror rays all round the source, and gives, order by order, the planes met by each that passes near a
 * receiver (Vorländer, JASA 86(1), 1989). "Near" takes in the whole catching sphere: a path then has the same chance
 * of being examined whether its beam covers the receiver or only grazes the sphere, and leaving the examined paths
 * out of the rays' count biases nothing.
 */
export function* proposeSequences(prepared: PreparedRoom, search: Search): Iterable<Iterable<Proposal>> {
  const { source, receivers, fromOrder, toOrder, sphere } = search;
  if (fromOrder > toOrder) return;
  const rays = RayList.allRound(prepared, [source], PROPOSAL_RAYS);
  const { origins, directions, distancesMetres } = rays;
  const centres = Float64Array.from(receivers.flat());
  const travelledMetres = new Float64Array(PROPOSAL_RAYS);
  const planesByBounce: Int32Array[] = [];

  /** Pairs of a ray and a receiver that its present segment passes near. */
  function findNearMisses(): number[] {
    const pairs: number[] = [];
    for (let ray = 0, at = 0; ray < PROPOSAL_RAYS; ray++, at += 3) {
      // A ray that is lost on this segment still counts: it may be heard on its way out.
      if (travelledMetres[ray] === Infinity) continue;
      const originX = origins[at];
      const originY = origins[at + 1];
      const originZ = origins[at + 2];
      const dx = directions[at];
      const dy = directions[at + 1];
      const dz = directions[at + 2];
      const widestAtOrigin = sphere.greatestRadiusMetres + SPACING_RADIANS * travelledMetres[ray];
      for (let centre = 0; centre < centres.length; centre += 3) {
        const x = centres[centre] - originX;
        const y = centres[centre + 1] - originY;
        const z = centres[centre + 2] - originZ;
        const along = x * dx + y * dy + z * dz;
        const missSquared = x * x + y * y + z * z - along * along;
        // Most receivers are far from the ray.
        const widest = widestAtOrigin + SPACING_RADIANS * Math.abs(along);
        if (missSquared > widest * widest) continue;
        const pathMetres = travelledMetres[ray] + along;
        const near = radiusAt(sphere, pathMetres) + SPACING_RADIANS * pathMetres;
        const isNear = missSquared < near * near;
        if (isNear && along > -near && along < distancesMetres[ray] + near) pairs.push(ray, centre / 3);
      }
    }
    return pairs;
  }

  function* proposalsOf(pairs: number[]): Iterable<Proposal> {
    for (let at = 0; at < pairs.length; at += 2) {
      yield { sequence: planesByBounce.map((planes) => planes[pairs[at]]), receiver: pairs[at + 1] };
    }
  }

  for (let order = 0; order <= toOrder; order++) {
    rays.cast();
    if (order >= fromOrder) yield proposalsOf(findNearMisses());
    if (order === toOrder) return;
    for (let ray = 0; ray < PROPOSAL_RAYS; ray++) travelledMetres[ray] += distancesMetres[ray];
    planesByBounce.push(rays.planes.slice());
    rays.moveToHits().mirror();
  }
}
