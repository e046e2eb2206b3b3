import { seededRandom } from "../base/random.ts";
import { sum } from "../base/statistics.ts";
import type { Vector3 } from "../base/vector.ts";
import { closedShellVolume } from "../geometry/air-space/closed-shell.ts";
import { RayList } from "../tracing/cast.ts";
import type { PreparedRoom } from "../tracing/prepare.ts";
import type { Leaks } from "../tracing/probes/leaks.ts";
import type { SpaceMeasures } from "./spaces/measure-space.ts";

export interface SoundInSpace {
  model: PreparedRoom;
  sources: readonly { position: Vector3 }[];
  space: SpaceMeasures;
  leaks: Leaks;
}

const RAY_COUNT = 512;
/** The first segments tell more of where the rays began than of the room. */
const SEGMENTS = { passedOver: 4, counted: 28 };
/** A room that loses more of its rays has no diffuse field to count in. */
const MAX_LEAK_FRACTION = 0.5;
/** Hits that are within so many standard deviations of what the drawn area should get confirm that area. */
const CHANCE_DEVIATIONS = 4;

/**
 * The area of each surface that the sound meets, in m². The outer skin of a thick wall has none, and a hanging panel
 * has two sides. Scattered rays fall evenly on all that faces their air, whose area is 4V over their mean free path.
 */
export function exposedAreas({ model: prepared, sources, space, leaks }: SoundInSpace): readonly number[] {
  const { surfaceAreasSquareMetres: drawn, volumeCubicMetres } = space;
  if (!volumeCubicMetres || leaks.fraction > MAX_LEAK_FRACTION || closedShellVolume(prepared.room)) return drawn;
  const origins = sources.map(({ position }) => position);
  const { hits, pathMetres } = scatterRays(prepared, origins);
  if (sum(hits) === 0) return drawn;
  const hitsPerSquareMetre = pathMetres / (4 * volumeCubicMetres);
  return drawn.map((area, surface) => {
    const expected = area * hitsPerSquareMetre;
    const isAsDrawn = Math.abs(hits[surface] - expected) <= CHANCE_DEVIATIONS * Math.sqrt(expected);
    return isAsDrawn ? area : hits[surface] / hitsPerSquareMetre;
  });
}

/** The hits on each surface, and the whole length of the segments that ended in them. */
function scatterRays(prepared: PreparedRoom, origins: readonly Vector3[]): { hits: number[]; pathMetres: number } {
  const rays = RayList.allRound(prepared, origins, RAY_COUNT);
  const random = seededRandom(0);
  const hits = prepared.room.surfaceNames.map(() => 0);
  let pathMetres = 0;
  for (let segment = -SEGMENTS.passedOver; segment < SEGMENTS.counted; segment++) {
    rays.cast().moveToHits().scatter(random);
    for (let ray = 0; segment >= 0 && ray < RAY_COUNT; ray++) {
      if (rays.isLost(ray)) continue;
      hits[rays.surfaces[ray]]++;
      pathMetres += rays.distancesMetres[ray];
    }
  }
  return { hits, pathMetres };
}
