import type { Random } from "../base/random.ts";
import { type Vector3, writeLattice } from "../base/vector.ts";
import { engineWith } from "./engine/tree.ts";
import {
  COLUMN_BYTES,
  DIRECTION_X,
  HIT_LEAF,
  LEAF_BYTES,
  LEAF_PLANES,
  LEAF_SURFACES,
  NONE,
  ORIGIN_X,
  OWN_PLANE,
  REACH,
  WAVE_BYTES,
  WAVE_SIZE,
} from "./kernel/layout.ts";
import type { PreparedRoom } from "./prepare.ts";

const COLUMN = COLUMN_BYTES / 4;
const UNLIMITED_METRES = 1e30;
const SPHERE_POINT_COUNT = 4096;
const lattices = new Map<number, Float64Array>();

/** The same few counts are asked for again and again. */
function latticeOf(count: number): Float64Array {
  const known = lattices.get(count);
  if (known) return known;
  const directions = new Float64Array(3 * count);
  writeLattice(directions, 0, count, count);
  lattices.set(count, directions);
  return directions;
}

/** Rays that are cast together and steered from here, in the room frame: for probing and back-tracing. */
export class RayList {
  readonly origins: Float64Array;
  /** Unit vectors. */
  readonly directions: Float64Array;
  /** To each ray's hit. It is Infinity once a ray has missed, and that ray is then left as it is. */
  readonly distancesMetres: Float64Array;
  /** What each ray hit last. A ray cannot hit the same plane twice running. */
  readonly planes: Int32Array;
  readonly surfaces: Int32Array;

  constructor(
    private readonly prepared: PreparedRoom,
    readonly count: number,
  ) {
    this.origins = new Float64Array(3 * count);
    this.directions = new Float64Array(3 * count);
    this.distancesMetres = new Float64Array(count);
    this.planes = new Int32Array(count).fill(NONE);
    this.surfaces = new Int32Array(count).fill(NONE);
  }

  /** Rays that cover the sphere evenly, leaving the given points in turn. */
  static allRound(prepared: PreparedRoom, origins: readonly Vector3[], count: number): RayList {
    const rays = new RayList(prepared, count);
    rays.directions.set(latticeOf(count));
    rays.origins.set(origins.slice(0, count).flat());
    for (let filled = 3 * origins.length; filled > 0 && filled < 3 * count; filled *= 2) {
      rays.origins.copyWithin(filled, 0, filled);
    }
    return rays;
  }

  aim(ray: number, origin: Vector3, direction: Vector3): void {
    for (let axis = 0; axis < 3; axis++) {
      this.origins[3 * ray + axis] = origin[axis];
      this.directions[3 * ray + axis] = direction[axis];
    }
  }

  isLost(ray: number): boolean {
    return this.distancesMetres[ray] === Infinity;
  }

  /** Finds each ray's nearest hit. */
  cast(): this {
    const { engine, leaves } = engineWith(this.prepared.tree);
    const wave = engine.kernel.SPARE_WAVE.value;
    const floats = engine.floats(wave, WAVE_BYTES / 4);
    const words = new Int32Array(engine.buffer, wave, WAVE_BYTES / 4);
    const leafWords = new Int32Array(engine.buffer, leaves, this.prepared.tree.leaves.length / 4);
    for (let first = 0; first < this.count; first += WAVE_SIZE) {
      const size = Math.min(WAVE_SIZE, this.count - first);
      this.writeWave(first, size, floats, words);
      engine.kernel.intersect(wave, size, false);
      this.readWave(first, size, floats, words, leafWords);
    }
    return this;
  }

  /** Moves each ray to just short of its hit. */
  moveToHits(): this {
    const { origins, directions, distancesMetres } = this;
    for (let ray = 0; ray < this.count; ray++) {
      if (this.isLost(ray)) continue;
      const stepMetres = Math.max(0, distancesMetres[ray] - this.prepared.tree.backOffMetres);
      for (let at = 3 * ray; at < 3 * ray + 3; at++) origins[at] += stepMetres * directions[at];
    }
    return this;
  }

  /** Reflects each ray's direction in the plane that it hit. */
  mirror(): this {
    const { directions } = this;
    const { planes } = this.prepared.room;
    for (let ray = 0; ray < this.count; ray++) {
      if (this.isLost(ray)) continue;
      const at = 3 * ray;
      const plane = 4 * this.planes[ray];
      const cosine = this.cosineAtHit(ray);
      for (let axis = 0; axis < 3; axis++) directions[at + axis] -= 2 * cosine * planes[plane + axis];
    }
    return this;
  }

  /** Sends each ray back from the plane that it hit by Lambert's law: along the normal plus a point of the unit sphere. */
  scatter(random: Random): this {
    const { directions } = this;
    const { planes } = this.prepared.room;
    const sphere = latticeOf(SPHERE_POINT_COUNT);
    for (let ray = 0; ray < this.count; ray++) {
      if (this.isLost(ray)) continue;
      const at = 3 * ray;
      const plane = 4 * this.planes[ray];
      const point = 3 * Math.floor(random() * SPHERE_POINT_COUNT);
      // A little over one normal, so that the sum is never zero.
      const side = this.cosineAtHit(ray) > 0 ? -1.001 : 1.001;
      const x = side * planes[plane] + sphere[point];
      const y = side * planes[plane + 1] + sphere[point + 1];
      const z = side * planes[plane + 2] + sphere[point + 2];
      const size = Math.sqrt(x * x + y * y + z * z);
      directions[at] = x / size;
      directions[at + 1] = y / size;
      directions[at + 2] = z / size;
    }
    return this;
  }

  /** Between a ray and the normal of the plane that it hit. It is negative on the side to which the normal points. */
  cosineAtHit(ray: number): number {
    const { directions } = this;
    const { planes } = this.prepared.room;
    const at = 3 * ray;
    const plane = 4 * this.planes[ray];
    return (
      directions[at] * planes[plane] + directions[at + 1] * planes[plane + 1] + directions[at + 2] * planes[plane + 2]
    );
  }

  private writeWave(first: number, size: number, floats: Float32Array, words: Int32Array): void {
    const { centre } = this.prepared.tree;
    for (let slot = 0, ray = first; slot < size; slot++, ray++) {
      for (let axis = 0; axis < 3; axis++) {
        floats[ORIGIN_X / 4 + axis * COLUMN + slot] = this.origins[3 * ray + axis] - centre[axis];
        floats[DIRECTION_X / 4 + axis * COLUMN + slot] = this.directions[3 * ray + axis];
      }
      floats[REACH / 4 + slot] = this.isLost(ray) ? 0 : UNLIMITED_METRES;
      words[OWN_PLANE / 4 + slot] = this.planes[ray];
    }
  }

  private readWave(first: number, size: number, floats: Float32Array, words: Int32Array, leafWords: Int32Array): void {
    for (let slot = 0, ray = first; slot < size; slot++, ray++) {
      const leaf = words[HIT_LEAF / 4 + slot];
      this.distancesMetres[ray] = leaf === NONE ? Infinity : floats[REACH / 4 + slot];
      if (leaf === NONE) continue;
      const lane = leaf * (LEAF_BYTES / 4) + (words[REACH / 4 + slot] & 3);
      this.planes[ray] = leafWords[lane + LEAF_PLANES / 4];
      this.surfaces[ray] = leafWords[lane + LEAF_SURFACES / 4];
    }
  }
}

export interface Hit {
  distanceMetres: number;
  plane: number;
  surface: number;
}

/** The nearest hit of a single ray, if it has one. */
export function castRay(prepared: PreparedRoom, origin: Vector3, unitDirection: Vector3): Hit | undefined {
  const rays = new RayList(prepared, 1);
  rays.aim(0, origin, unitDirection);
  if (rays.cast().isLost(0)) return undefined;
  return { distanceMetres: rays.distancesMetres[0], plane: rays.planes[0], surface: rays.surfaces[0] };
}
