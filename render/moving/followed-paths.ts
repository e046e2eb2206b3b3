import { type ComplexGain, energyOfGain } from "../../acoustics/complex-gain.ts";
import { type Arrival, type EdgePath, pressureOf } from "../../acoustics/sound-field.ts";
import { advance, distance, subtract, type Vector3 } from "../../base/vector.ts";
import { directionOf } from "../layouts/listener-frame.ts";
import type { Pose } from "./pose.ts";

/** So many paths are followed. The weaker ones are part of the rest. */
export const FOLLOWED_COUNT = 32;

/** Mirror paths of up to this order can be followed: finding higher ones takes several times as long. */
export const FOLLOWED_ORDER = 2;

/** Nor is a path followed that comes this long after the straight line's sound. */
export const FOLLOWED_SECONDS = 0.5;

/** One path as it was found at one pose, with what it takes to carry it on to poses nearby. */
export interface FollowedPath {
  id: string;
  isDirect: boolean;
  timeSeconds: number;
  lengthMetres: number;
  gain: ComplexGain;
  /** Where the listener hears the source, and where the source sends to. Both are as far off as the path is long. */
  sourceImage: Vector3;
  listenerImage: Vector3;
}

export interface NamedPaths {
  arrivals: readonly Arrival[];
  /** One for each arrival. */
  arrivalIds: readonly string[];
  edgePaths: readonly EdgePath[];
}

/** The direct sound and the strongest of the others, earliest first. */
export function pathsToFollow(
  { arrivals, arrivalIds, edgePaths }: NamedPaths,
  { listener, source }: Pose,
  speedMetresPerSecond: number,
): FollowedPath[] {
  const follow = (path: Arrival | EdgePath, id: string, points: readonly Vector3[]): FollowedPath => {
    const lengthMetres = distance(path.imagePosition, listener);
    return {
      id,
      isDirect: points.length === 0,
      timeSeconds: path.timeSeconds,
      lengthMetres,
      gain: pressureOf(path),
      sourceImage: path.imagePosition,
      listenerImage: advance(source, directionOf(subtract(points[0] ?? listener, source)), lengthMetres),
    };
  };
  const latestSeconds = distance(source, listener) / speedMetresPerSecond + FOLLOWED_SECONDS;
  return [
    ...arrivals.map((arrival, index) => follow(arrival, arrivalIds[index], arrival.reflectionPoints)),
    ...edgePaths.map((path) => follow(path, path.id, path.points)),
  ]
    .filter(({ timeSeconds }) => timeSeconds < latestSeconds)
    .map((path) => ({ path, energy: energyOfGain(path.gain).reduce((sum, energy) => sum + energy) }))
    .sort((a, b) => Number(b.path.isDirect) - Number(a.path.isDirect) || b.energy - a.energy)
    .slice(0, FOLLOWED_COUNT)
    .map(({ path }) => path)
    .sort((a, b) => a.timeSeconds - b.timeSeconds);
}
