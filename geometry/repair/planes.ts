import { clamp } from "../../base/clamp.ts";
import { advance, distance, dot, subtract, type Vector3 } from "../../base/vector.ts";
import { HashChains, hashOf, NONE } from "../mesh/hash-chains.ts";
import { type Mesh, sizeOf } from "../mesh/measure.ts";
import type { Bounds, Room } from "../room.ts";
import { Patches } from "./patches.ts";

/** How far rounded coordinates may tilt the normal of a patch, in radians. */
const TILT = 0.001;
/** The width of a hash cell, in units of that tilt. */
const CELL_TILTS = 8;
/** Shifts the hash grid, so that axis-aligned normals do not fall on a boundary between cells. */
const CELL_SHIFT = 0.4142;
/** No likely normal is square to this direction, so it tells a normal from its opposite. */
const FORWARD: Vector3 = [0.2673, 0.5791, 0.7702];
/** Shares of the tolerance: a patch flatter than the first needs no fit, and rounding explains up to the second. */
const EXACT = 1e-3;
const ROUNDING = 0.3;

// These three bound the work for each triangle. Past them a plane may be listed twice, which does little harm.
const MAX_VALENCE = 64;
const MAX_CANDIDATES = 64;
const MAX_REFITS = 12;

/**
 * Groups triangles into planes, with every vertex within `tolerance` of its plane.
 * Touching triangles are joined first, since a small triangle's own normal is too uncertain to look up.
 */
export function groupPlanes(
  mesh: Mesh,
  areas: Float64Array,
  bounds: Bounds,
  tolerance: number,
): Pick<Room, "planes" | "planeOfTriangle"> {
  const patches = new Patches(mesh, areas);
  const touching = growPatches(
    patches,
    largestFirst(
      new Uint32Array(areas.length).map((_, triangle) => triangle),
      areas,
    ),
    tolerance,
  );
  const merged = mergePatches(patches, largestFirst(touching, patches.areas), bounds, tolerance);
  const planes = new Float64Array(4 * merged.length);
  const planeOfTriangle = new Uint32Array(areas.length);
  merged.forEach((patch, plane) => {
    for (let part = 0; part < 4; part++) planes[4 * plane + part] = patches.planes[4 * patch + part];
    for (let triangle = patch; triangle !== NONE; triangle = patches.next[triangle]) planeOfTriangle[triangle] = plane;
  });
  return { planes, planeOfTriangle };
}

/** Sorts to within a factor of two, in linear time. */
function largestFirst(items: Uint32Array, areas: Float64Array): Uint32Array {
  const ranks = items.map((item) => clamp(48 - Math.floor(Math.log2(areas[item])), 0, 127));
  return groupByKey(ranks, 128).members.map((place) => items[place]);
}

/** A counting sort: the places that hold key k are `members[starts[k]]` up to `members[starts[k + 1]]`, in order. */
function groupByKey(keys: Uint32Array, keyCount: number): { starts: Uint32Array; members: Uint32Array } {
  const starts = new Uint32Array(keyCount + 1);
  for (let place = 0; place < keys.length; place++) starts[keys[place]]++;
  for (let key = 1; key <= keyCount; key++) starts[key] += starts[key - 1];
  const members = new Uint32Array(keys.length);
  for (let place = keys.length - 1; place >= 0; place--) members[--starts[keys[place]]] = place;
  return { starts, members };
}

/** Spreads from each seed across shared vertices. Each triangle is held to the patch's plane, never to its neighbour's. */
function growPatches(patches: Patches, seeds: Uint32Array, tolerance: number): Uint32Array {
  const { positions, triangles } = patches.mesh;
  const { starts, members: cornersByVertex } = groupByKey(triangles, positions.length / 3);
  const isTaken = new Uint8Array(seeds.length);
  const lastVisitor = new Int32Array(starts.length).fill(NONE);

  function grow(patch: number): void {
    let size = 1;
    let fittedSize = 1;
    let roughness = 0;
    for (let triangle = patch; triangle !== NONE; triangle = patches.next[triangle]) {
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        const vertex = triangles[corner];
        if (lastVisitor[vertex] === patch || starts[vertex + 1] - starts[vertex] > MAX_VALENCE) continue;
        lastVisitor[vertex] = patch;
        for (let at = starts[vertex]; at < starts[vertex + 1]; at++) {
          const neighbour = Math.floor(cornersByVertex[at] / 3);
          if (isTaken[neighbour]) continue;
          const deviation = patches.deviation(patch, neighbour, tolerance);
          if (deviation > tolerance) continue;
          isTaken[neighbour] = 1;
          patches.join(patch, neighbour);
          roughness = Math.max(roughness, deviation);
          size++;
        }
      }
      const isDue = size >= 4 * fittedSize || (patches.next[triangle] === NONE && size > fittedSize);
      if (isDue && roughness > EXACT * tolerance) {
        patches.refit([patch], tolerance);
        fittedSize = size;
      }
    }
  }

  return seeds.filter((seed) => {
    if (isTaken[seed]) return false;
    isTaken[seed] = 1;
    patches.begin(seed);
    grow(seed);
    return true;
  });
}

/** Joins patches that lie apart in one plane, found through a hash of normal and offset. Gives those that remain. */
function mergePatches(patches: Patches, order: Uint32Array, bounds: Bounds, tolerance: number): Uint32Array {
  const centre = advance(bounds.min, sizeOf(bounds), 0.5);
  const radius = distance(centre, bounds.max);
  const table = new HashChains(patches.areas.length);
  const refits = new Uint8Array(patches.areas.length);
  const cell = (value: number): number => Math.floor(value / (CELL_TILTS * TILT) + CELL_SHIFT);

  function tryJoin(host: number, patch: number): boolean {
    const { planes } = patches;
    let cosine = 0;
    for (let axis = 0; axis < 3; axis++) cosine += planes[4 * host + axis] * planes[4 * patch + axis];
    if (Math.abs(cosine) < 1 - 2 * TILT ** 2) return false;
    const deviation = patches.deviation(host, patch, tolerance);
    if (deviation > tolerance) {
      // The plane of a small host points only roughly at a distant patch, so see whether one plane suits both.
      const leverage = distance(patches.firstPoint(host), patches.firstPoint(patch)) / Math.sqrt(patches.areas[host]);
      if (deviation > ROUNDING * tolerance * 2 * leverage || refits[host] === MAX_REFITS) return false;
      refits[host]++;
      if (!patches.refit([host, patch], ROUNDING * tolerance)) return false;
    }
    patches.join(host, patch);
    return true;
  }

  function joinsAnyIn(hash: number, patch: number): boolean {
    let host = table.first(hash);
    for (let tried = 0; host !== NONE && tried < MAX_CANDIDATES; host = table.next[host], tried++) {
      if (tryJoin(host, patch)) return true;
    }
    return false;
  }

  function joinsAnyNear(x: number, y: number, z: number, offset: number, patch: number): boolean {
    for (let i = cell(x - TILT); i <= cell(x + TILT); i++) {
      for (let j = cell(y - TILT); j <= cell(y + TILT); j++) {
        for (let k = cell(z - TILT); k <= cell(z + TILT); k++) {
          for (let l = cell(offset - TILT); l <= cell(offset + TILT); l++) {
            if (joinsAnyIn(hashOf(i, j, k, l), patch)) return true;
          }
        }
      }
    }
    return false;
  }

  return order.filter((patch) => {
    const normal = patches.normal(patch);
    const sign = dot(normal, FORWARD) < 0 ? -1 : 1;
    const x = sign * normal[0];
    const y = sign * normal[1];
    const z = sign * normal[2];
    const offset = (sign * dot(normal, subtract(patches.firstPoint(patch), centre))) / radius;
    if (joinsAnyNear(x, y, z, offset, patch)) return false;
    table.add(hashOf(cell(x), cell(y), cell(z), cell(offset)), patch);
    return true;
  });
}
