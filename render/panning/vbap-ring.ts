import { clamp } from "../../base/clamp.ts";
import { advance, cross, dot, length, normalise, type Vector3 } from "../../base/vector.ts";
import { FRONT, UP } from "../layouts/listener-frame.ts";
import { convexHull } from "./hull.ts";
import { type Panner, type PanningLaw, withUnitPower } from "./panner.ts";

const TURN_RADIANS = 2 * Math.PI;

/** Loudspeakers within 3° of the horizon are a level ring that was measured with care. */
const MAX_LEVEL_HEIGHT = Math.sin((3 * Math.PI) / 180);

/** Two loudspeakers half a turn apart, or more, cannot place a sound between them. */
const MAX_PAIR_RADIANS = 0.995 * Math.PI;
const MAX_CROSSFADE_RADIANS = TURN_RADIANS / 3;

/** The normal of a plane that holds the listener and all these directions, if there is one. */
export function ringAxis(directions: readonly Vector3[]): Vector3 | undefined {
  const liesAround = (axis: Vector3, tolerance: number): boolean =>
    directions.every((direction) => Math.abs(dot(direction, axis)) <= tolerance);
  const isStacked = (a: Vector3, b: Vector3): boolean => a !== b && Math.hypot(a[0] - b[0], a[1] - b[1]) < 0.01;
  const isLevel = liesAround(UP, MAX_LEVEL_HEIGHT) && !directions.some((a) => directions.some((b) => isStacked(a, b)));
  if (isLevel || liesAround(UP, 1e-9)) return UP;
  // Two opposite loudspeakers span no plane by themselves.
  const normals = [...directions, FRONT, UP].map((other) => cross(directions[0], other));
  const axis = normalise(normals.find((normal) => length(normal) > 1e-3) ?? UP);
  return liesAround(axis, 1e-6) ? axis : undefined;
}

/** VBAP between neighbours on a ring. A sound is panned by its angle about the axis; on the axis, all share it. */
export function ringPanner(directions: readonly Vector3[], axis: Vector3, law: PanningLaw): Panner {
  const zero = normalise(advance(directions[0], axis, -dot(directions[0], axis)));
  const quarter = cross(axis, zero);
  const angleOf = (direction: Vector3): number => Math.atan2(dot(direction, quarter), dot(direction, zero));
  const ring = directions.map((direction, index) => ({ index, radians: angleOf(direction) }));
  ring.sort((a, b) => a.radians - b.radians);

  function gains(direction: Vector3): number[] {
    if (length(cross(direction, axis)) < 1e-9) return withUnitPower(directions.map(() => 1));
    const radians = angleOf(direction);
    const before = ring.findLastIndex((loudspeaker) => loudspeaker.radians <= radians);
    const [from, to] = [ring.at(before) ?? ring[0], ring[(before + 1) % ring.length]];
    const past = (angle: number): number => (angle - from.radians + TURN_RADIANS) % TURN_RADIANS;
    const result = directions.map(() => 0);
    [result[from.index], result[to.index]] = pairGains(past(radians) - past(to.radians) / 2, past(to.radians), law);
    return result;
  }
  return { gains, hull: convexHull(directions) };
}

/**
 * The gains of two loudspeakers at ∓φ₀ for a sound at φ: tan φ / tan φ₀ = (g₂ − g₁)/(g₂ + g₁), or the same with
 * sines. Across a gap, a virtual pair in its middle stands in for them, so stereo mirrors the back onto the front.
 */
function pairGains(fromMiddleRadians: number, apartRadians: number, law: PanningLaw): number[] {
  const isGap = apartRadians > MAX_PAIR_RADIANS;
  const halfRadians = (isGap ? Math.min(TURN_RADIANS - apartRadians, MAX_CROSSFADE_RADIANS) : apartRadians) / 2;
  const curve = law === "sine" ? Math.sin : Math.tan;
  const balance = curve(clamp(fromMiddleRadians, -halfRadians, halfRadians)) / curve(halfRadians);
  return withUnitPower([1 - balance, 1 + balance].map((gain) => (gain < 1e-12 ? 0 : gain)));
}
