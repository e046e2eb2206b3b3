import { advance, cross, dot, length, normalise, scale, type Vector3 } from "../../base/vector.ts";

export const FRONT: Vector3 = [1, 0, 0];
export const UP: Vector3 = [0, 0, 1];

const RADIANS_PER_DEGREE = Math.PI / 180;

/** The unit vector at an azimuth, anticlockwise from the front, and an elevation. */
export function directionAt(azimuthDegrees: number, elevationDegrees: number): Vector3 {
  const across = cosine(elevationDegrees);
  return [across * cosine(azimuthDegrees), across * sine(azimuthDegrees), sine(elevationDegrees)];
}

/** Exactly 0 at right angles, so that a sound on one axis leaves the others silent. */
function cosine(degrees: number): number {
  return Math.abs(degrees % 180) === 90 ? 0 : Math.cos(degrees * RADIANS_PER_DEGREE);
}

function sine(degrees: number): number {
  return degrees % 180 === 0 ? 0 : Math.sin(degrees * RADIANS_PER_DEGREE);
}

/** Where a point lies as the listener sees it. One at the listener's own place counts as in front. */
export function directionOf(position: Vector3): Vector3 {
  return length(position) > 1e-12 ? normalise(position) : FRONT;
}

/** Turns vectors of the room frame into the frame of a listener who looks along `facing` with level ears. */
export function listenerFrame(facing: Vector3): (vector: Vector3) => Vector3 {
  const [front, up] = [directionOf(facing), listenerUp(facing)];
  const left = cross(up, front);
  return (vector) => [dot(vector, front), dot(vector, left), dot(vector, up)];
}

/** The inverse of `listenerFrame`. */
export function roomFrame(facing: Vector3): (vector: Vector3) => Vector3 {
  const [front, up] = [directionOf(facing), listenerUp(facing)];
  const left = cross(up, front);
  return ([x, y, z]) => advance(advance(scale(front, x), left, y), up, z);
}

/** Where the top of that listener's head points. */
export function listenerUp(facing: Vector3): Vector3 {
  const front = directionOf(facing);
  const sideways = cross(UP, front);
  return cross(front, length(sideways) > 1e-9 ? normalise(sideways) : [0, 1, 0]);
}

/** The angles that `directionAt` takes. */
export function anglesOf([x, y, z]: Vector3): { azimuthDegrees: number; elevationDegrees: number } {
  return {
    azimuthDegrees: Math.atan2(y, x) / RADIANS_PER_DEGREE,
    elevationDegrees: Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE,
  };
}
