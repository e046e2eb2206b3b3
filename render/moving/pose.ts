import { stepAt } from "../../acoustics/parameters/echogram.ts";
import { advance, distance, dot, subtract, type Vector3 } from "../../base/vector.ts";
import { anglesOf, directionAt, directionOf } from "../layouts/listener-frame.ts";

/** A listener and one source at one moment, in the room frame. */
export interface Pose {
  listener: Vector3;
  facing: Vector3;
  source: Vector3;
  /** The source's axis, if it has a directivity. */
  aim?: Vector3;
}

export interface Place {
  position: Vector3;
  facing: Vector3;
}

export interface Waypoint {
  /** In seconds from the start of the playback. */
  time: number;
  position: Vector3;
  facing?: Vector3;
}

export type Trajectory = (seconds: number) => Place;

/**
 * Moves evenly from one waypoint to the next, and stands still before the first and after the last. It turns the
 * shorter way between those that have a facing. If none has, or there are none, `own` stands in.
 */
export function trajectoryOf(own: Place, waypoints: readonly Waypoint[] = []): Trajectory {
  const positions = waypoints.map(({ time, position }) => ({ time, value: position }));
  const facings = waypoints.flatMap(({ time, facing }) => (facing ? [{ time, value: facing }] : []));
  const positionAt = interpolate(positions, own.position, (from, to, share) =>
    advance(from, subtract(to, from), share),
  );
  const facingAt = interpolate(facings, own.facing, turn);
  return (seconds) => ({ position: positionAt(seconds), facing: facingAt(seconds) });
}

function interpolate(
  points: readonly { time: number; value: Vector3 }[],
  fallback: Vector3,
  between: (from: Vector3, to: Vector3, share: number) => Vector3,
): (seconds: number) => Vector3 {
  if (points.length === 0) return () => fallback;
  const times = Float64Array.from(points, ({ time }) => time);
  return (seconds) => {
    const step = stepAt(times, seconds);
    const [from, to] = [points[step], points[step + 1]];
    if (!to || seconds <= from.time || distance(from.value, to.value) === 0) return from.value;
    return between(from.value, to.value, (seconds - from.time) / (to.time - from.time));
  };
}

function turn(from: Vector3, to: Vector3, share: number): Vector3 {
  const [start, end] = [anglesOf(from), anglesOf(to)];
  const sidewaysDegrees = ((end.azimuthDegrees - start.azimuthDegrees + 540) % 360) - 180;
  return directionAt(
    start.azimuthDegrees + share * sidewaysDegrees,
    start.elevationDegrees + share * (end.elevationDegrees - start.elevationDegrees),
  );
}

/** Each round shrinks the error by the source's Mach number. */
const RETARDATION_ROUNDS = 12;

/** The listener now, and the source where it was when it sent the direct sound that is now heard. */
export function posesOf(
  listener: Trajectory,
  source: Trajectory,
  speedMetresPerSecond: number,
  isAimed: boolean,
): (seconds: number) => Pose {
  return (seconds) => {
    const { position, facing } = listener(seconds);
    let sender = source(seconds);
    for (let round = 0; round < RETARDATION_ROUNDS; round++) {
      sender = source(seconds - distance(sender.position, position) / speedMetresPerSecond);
    }
    return { listener: position, facing, source: sender.position, aim: isAimed ? sender.facing : undefined };
  };
}

export function degreesBetween(a: Vector3 | undefined, b: Vector3 | undefined): number {
  if (!a || !b || distance(a, b) === 0) return 0;
  return (Math.acos(Math.max(-1, Math.min(1, dot(directionOf(a), directionOf(b))))) * 180) / Math.PI;
}

/** Whether one trace serves both, which it does if only the listener's head has turned. */
export function isTracedAlike(a: Pose, b: Pose): boolean {
  return distance(a.listener, b.listener) + distance(a.source, b.source) + degreesBetween(a.aim, b.aim) === 0;
}
