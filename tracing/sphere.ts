import { clamp } from "../base/clamp.ts";
import type { Vector3 } from "../base/vector.ts";
import { RayList } from "./cast.ts";
import { RADIUS_STEPS } from "./kernel/layout.ts";
import type { PreparedRoom } from "./prepare.ts";
import {
  SPHERE_GROWTH,
  SPHERE_MAX_LEAST_RADIUS_METRES,
  SPHERE_PROBE_RAYS,
  SPHERE_RADIUS_RATIO,
  SPHERE_SHARE_OF_FREE_PATH,
} from "./tuning.ts";

/**
 * The sphere that catches mirrored rays at a receiver. A larger one is less noisy, but averages over more of the
 * room. Early sound changes quickly from place to place and late sound slowly, so the sphere grows with time. It grows
 * sideways only, and is cut off at its least radius above and below: over an audience, even late sound changes with
 * height.
 */
export interface Sphere {
  leastRadiusMetres: number;
  greatestRadiusMetres: number;
  /** Metres of radius for each metre of path. */
  growth: number;
}

export function sphereFor(meanFreePathMetres: number): Sphere {
  const leastRadiusMetres = Math.min(SPHERE_MAX_LEAST_RADIUS_METRES, SPHERE_SHARE_OF_FREE_PATH * meanFreePathMetres);
  return { leastRadiusMetres, greatestRadiusMetres: SPHERE_RADIUS_RATIO * leastRadiusMetres, growth: SPHERE_GROWTH };
}

export function radiusAt(sphere: Sphere, pathMetres: number): number {
  return clamp(sphere.growth * pathMetres, sphere.leastRadiusMetres, sphere.greatestRadiusMetres);
}

export interface Surroundings {
  /** The share of the sphere's volume that is not cut off and that its centre can see, at each step of radius. */
  visibleShares: number[];
  /** To the nearest surface. */
  clearanceMetres: number;
}

export function surroundingsOf(prepared: PreparedRoom, centre: Vector3, sphere: Sphere): Surroundings {
  const { leastRadiusMetres, greatestRadiusMetres } = sphere;
  const { distancesMetres, directions } = RayList.allRound(prepared, [centre], SPHERE_PROBE_RAYS).cast();
  const extents = distancesMetres.map((metres, ray) =>
    Math.min(metres, leastRadiusMetres / Math.abs(directions[3 * ray + 2])),
  );
  const visibleShares = Array.from({ length: RADIUS_STEPS + 1 }, (_, step) => {
    const radiusMetres = leastRadiusMetres + (step / RADIUS_STEPS) * (greatestRadiusMetres - leastRadiusMetres);
    let sum = 0;
    for (let ray = 0; ray < extents.length; ray++) {
      const share = Math.min(1, extents[ray] / radiusMetres);
      sum += share * share * share;
    }
    return sum / SPHERE_PROBE_RAYS;
  });
  return { visibleShares, clearanceMetres: Math.min(...distancesMetres) };
}
