import { add, cross, dot, scale, type Vector3 } from "../../base/vector.ts";

/** An affine map, as the images of the three axes and of the origin. */
export interface Transform {
  x: Vector3;
  y: Vector3;
  z: Vector3;
  origin: Vector3;
}

export const IDENTITY: Transform = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1], origin: [0, 0, 0] };

/** (x, y, z) goes to (x, −z, y). */
export const Y_UP_TO_Z_UP: Transform = { ...IDENTITY, y: [0, 0, 1], z: [0, -1, 0] };

export function translation(origin: Vector3): Transform {
  return { ...IDENTITY, origin };
}

export function scaling([x, y, z]: Vector3): Transform {
  return { ...IDENTITY, x: [x, 0, 0], y: [0, y, 0], z: [0, 0, z] };
}

/** The rotation by a quaternion, which need not have unit length. */
export function quaternionRotation(x: number, y: number, z: number, w: number): Transform {
  const s = 2 / (x * x + y * y + z * z + w * w || 1);
  return {
    x: [1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)],
    y: [s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)],
    z: [s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)],
    origin: IDENTITY.origin,
  };
}

/** Anticlockwise, seen from the tip of `axis`. */
export function rotation(axis: Vector3, degrees: number): Transform {
  const halfRadians = (degrees * Math.PI) / 360;
  return quaternionRotation(...scale(axis, Math.sin(halfRadians) / (Math.hypot(...axis) || 1)), Math.cos(halfRadians));
}

/** From a 4 × 4 matrix stored column by column. */
export function fromColumns(m: ArrayLike<number>): Transform {
  return { x: [m[0], m[1], m[2]], y: [m[4], m[5], m[6]], z: [m[8], m[9], m[10]], origin: [m[12], m[13], m[14]] };
}

/** From a 4 × 4 matrix stored row by row. */
export function fromRows(m: ArrayLike<number>): Transform {
  return { x: [m[0], m[4], m[8]], y: [m[1], m[5], m[9]], z: [m[2], m[6], m[10]], origin: [m[3], m[7], m[11]] };
}

/** The matrix product: the last transform is applied first. */
export function compose(...transforms: Transform[]): Transform {
  return transforms.reduce(multiply, IDENTITY);
}

function multiply(outer: Transform, inner: Transform): Transform {
  return {
    x: turn(outer, inner.x),
    y: turn(outer, inner.y),
    z: turn(outer, inner.z),
    origin: transformPoint(outer, inner.origin),
  };
}

function turn({ x, y, z }: Transform, v: Vector3): Vector3 {
  return [
    x[0] * v[0] + y[0] * v[1] + z[0] * v[2],
    x[1] * v[0] + y[1] * v[1] + z[1] * v[2],
    x[2] * v[0] + y[2] * v[1] + z[2] * v[2],
  ];
}

export function transformPoint(transform: Transform, point: Vector3): Vector3 {
  return add(turn(transform, point), transform.origin);
}

/** Transforms packed points in place, from the value at `start` up to that at `end`. */
export function transformPoints(transform: Transform, points: Float64Array, start = 0, end = points.length): void {
  const { x, y, z, origin } = transform;
  for (let at = start; at < end; at += 3) {
    const u = points[at];
    const v = points[at + 1];
    const w = points[at + 2];
    points[at] = x[0] * u + y[0] * v + z[0] * w + origin[0];
    points[at + 1] = x[1] * u + y[1] * v + z[1] * w + origin[1];
    points[at + 2] = x[2] * u + y[2] * v + z[2] * w + origin[2];
  }
}

/** The map that gives a point's dot product with each of three vectors. */
export function projection(a: Vector3, b: Vector3, c: Vector3): Transform {
  return { ...IDENTITY, x: [a[0], b[0], c[0]], y: [a[1], b[1], c[1]], z: [a[2], b[2], c[2]] };
}

export function invert({ x, y, z, origin }: Transform): Transform {
  const factor = 1 / dot(x, cross(y, z));
  const linear = projection(scale(cross(y, z), factor), scale(cross(z, x), factor), scale(cross(x, y), factor));
  return compose(linear, translation(scale(origin, -1)));
}
