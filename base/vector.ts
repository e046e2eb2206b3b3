/** A point in metres or a direction. The room frame has z up; the listener frame has x front, y left, z up. */
export type Vector3 = readonly [x: number, y: number, z: number];

export function add(a: Vector3, b: Vector3): Vector3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vector3, b: Vector3): Vector3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector3, factor: number): Vector3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

/** The point reached from `origin` after `steps` times `direction`. */
export function advance(origin: Vector3, direction: Vector3, steps: number): Vector3 {
  return [origin[0] + direction[0] * steps, origin[1] + direction[1] * steps, origin[2] + direction[2] * steps];
}

export function dot(a: Vector3, b: Vector3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Vector3): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector3, b: Vector3): number {
  return length(subtract(a, b));
}

export function normalise(a: Vector3): Vector3 {
  return scale(a, 1 / length(a));
}

/** The `index`th vector of a packed x, y, z array. */
export function vectorAt(packed: ArrayLike<number>, index: number): Vector3 {
  return [packed[3 * index], packed[3 * index + 1], packed[3 * index + 2]];
}

/** The three corners of one of a mesh's triangles. */
export function cornersOf(
  mesh: { positions: ArrayLike<number>; triangles: ArrayLike<number> },
  triangle: number,
): Vector3[] {
  return [0, 1, 2].map((corner) => vectorAt(mesh.positions, mesh.triangles[3 * triangle + corner]));
}

const GOLDEN_TURNS = 0.381966011250105;

/** The `index`th of `count` unit vectors that cover the sphere evenly (a spherical Fibonacci lattice). */
export function latticeDirection(index: number, count: number): Vector3 {
  const z = 1 - (2 * index + 1) / count;
  const radius = Math.sqrt(1 - z * z);
  const azimuthRadians = 2 * Math.PI * ((index * GOLDEN_TURNS) % 1);
  return [radius * Math.cos(azimuthRadians), radius * Math.sin(azimuthRadians), z];
}

/** Writes those directions from `first` up to `end`, as x, y and z in turn. Each is the last turned on, to save sines. */
export function writeLattice(target: Float64Array, first: number, end: number, count: number): void {
  const turnCosine = Math.cos(2 * Math.PI * GOLDEN_TURNS);
  const turnSine = Math.sin(2 * Math.PI * GOLDEN_TURNS);
  let cosine = Math.cos(2 * Math.PI * ((first * GOLDEN_TURNS) % 1));
  let sine = Math.sin(2 * Math.PI * ((first * GOLDEN_TURNS) % 1));
  for (let index = first, at = 0; index < end; index++, at += 3) {
    const z = 1 - (2 * index + 1) / count;
    const radius = Math.sqrt(1 - z * z);
    target[at] = radius * cosine;
    target[at + 1] = radius * sine;
    target[at + 2] = z;
    const turned = cosine * turnCosine - sine * turnSine;
    sine = cosine * turnSine + sine * turnCosine;
    cosine = turned;
  }
}
