import { type Random, randomDirection, seededRandom } from "../../../base/random.ts";
import { add, advance, cornersOf, cross, dot, scale, subtract, type Vector3 } from "../../../base/vector.ts";
import { planeNormal } from "../../../geometry/mesh/measure.ts";
import { RayList } from "../../../tracing/cast.ts";
import type { PreparedRoom } from "../../../tracing/prepare.ts";
import type { DisplayMesh, Occupants } from "./types.ts";

const WALKER_COUNT = 4096;
const BOUNCE_COUNT = 8;
const PROBES_PER_SIDE = 3;

/** A side with fewer hits than this share of the other's was reached only through a leak. */
const LEAST_SHARE = 0.1;

/** Hits on the front and the back of each sheet, which is all that one surface has in one plane. */
class HitCounts {
  private readonly hits = new Map<number, [front: number, back: number]>();
  private readonly surfaceCount: number;

  constructor(surfaceCount: number) {
    this.surfaceCount = surfaceCount;
  }

  on(plane: number, surface: number): [front: number, back: number] {
    const sheet = plane * this.surfaceCount + surface;
    const hits = this.hits.get(sheet) ?? [0, 0];
    this.hits.set(sheet, hits);
    return hits;
  }
}

/**
 * The model with a note of which sides of its triangles face the room's air. A face that is drawn from those sides
 * alone vanishes when it stands between the eye and the room. Winding cannot tell, so rays do.
 */
export function displayMesh(prepared: PreparedRoom, { sources, receivers, scene }: Occupants): DisplayMesh {
  const { positions, triangles, surfaceNames, surfaceOfTriangle, planeOfTriangle } = prepared.room;
  const random = seededRandom(1);
  const walked = walkFrom(
    [...sources, ...receivers].map(({ position }) => position),
    prepared,
    random,
  );
  const missed = [...planeOfTriangle.keys()].filter((triangle) =>
    walked.on(planeOfTriangle[triangle], surfaceOfTriangle[triangle]).every((hits) => hits === 0),
  );
  const probed = probeFrom(missed, walked, prepared, random);
  const airSides = Uint8Array.from(planeOfTriangle, (plane, triangle) => {
    const [[walkedFront, walkedBack], [probedFront, probedBack]] = [walked, probed].map((counts) =>
      counts.on(plane, surfaceOfTriangle[triangle]),
    );
    const hits = [walkedFront + probedFront, walkedBack + probedBack];
    const [a, b, c] = cornersOf(prepared.room, triangle);
    const [front, back] =
      dot(cross(subtract(b, a), subtract(c, a)), planeNormal(prepared.room.planes, plane)) > 0 ? hits : hits.reverse();
    // In the open air, what no ray reaches is still part of the scene.
    if (front + back === 0) return scene.model.open ? 3 : 0;
    return Number(front > LEAST_SHARE * back) + 2 * Number(back > LEAST_SHARE * front);
  });
  return { positions, triangles, surfaceNames, surfaceOfTriangle, airSides };
}

/** Lets rays wander from points that are known to be in the air. */
function walkFrom(origins: readonly Vector3[], prepared: PreparedRoom, random: Random): HitCounts {
  const counts = new HitCounts(prepared.room.surfaceNames.length);
  const rays = RayList.allRound(prepared, origins, WALKER_COUNT);
  for (let bounce = 0; bounce < BOUNCE_COUNT; bounce++) {
    rays.cast();
    for (let ray = 0; ray < rays.count; ray++) {
      if (!rays.isLost(ray)) counts.on(rays.planes[ray], rays.surfaces[ray])[sideHit(rays, ray)]++;
    }
    rays.moveToHits().scatter(random);
  }
  return counts;
}

/** A small face that the walk missed is in the air on the side from which it sees what the walk hit. */
function probeFrom(triangles: readonly number[], walked: HitCounts, prepared: PreparedRoom, random: Random): HitCounts {
  const { planeOfTriangle, surfaceOfTriangle, surfaceNames } = prepared.room;
  const counts = new HitCounts(surfaceNames.length);
  for (let probe = 0; probe < 2 * PROBES_PER_SIDE; probe++) {
    const side = probe % 2;
    const rays = new RayList(prepared, triangles.length);
    for (const [ray, triangle] of triangles.entries()) {
      const outwards = scale(planeNormal(prepared.room.planes, planeOfTriangle[triangle]), side === 0 ? 1 : -1);
      const centre = scale(cornersOf(prepared.room, triangle).reduce(add), 1 / 3);
      rays.aim(ray, advance(centre, outwards, prepared.tree.backOffMetres), directionAbout(outwards, random));
      rays.planes[ray] = planeOfTriangle[triangle];
    }
    rays.cast();
    for (const [ray, triangle] of triangles.entries()) {
      const seesAir = !rays.isLost(ray) && walked.on(rays.planes[ray], rays.surfaces[ray])[sideHit(rays, ray)] > 0;
      if (seesAir) counts.on(planeOfTriangle[triangle], surfaceOfTriangle[triangle])[side]++;
    }
  }
  return counts;
}

/** 0 for the side to which the plane's normal points, and 1 for the other. */
function sideHit(rays: RayList, ray: number): number {
  return Number(rays.cosineAtHit(ray) > 0);
}

function directionAbout(outwards: Vector3, random: Random): Vector3 {
  const direction = randomDirection(random);
  return dot(direction, outwards) > 0 ? direction : scale(direction, -1);
}
