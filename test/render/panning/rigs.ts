import type { Vector3 } from "../../../base/vector.ts";
import type { Layout } from "../../../render/layouts/layout.ts";
import { directionAt } from "../../../render/layouts/listener-frame.ts";

export function rigAt(positions: Vector3[], weights: number[] = []): Layout {
  const channels = positions.map((position, index) => ({
    name: `${index}`,
    loudspeaker: { position, weight: weights[index] ?? 1, gain: 1 },
  }));
  return { name: "rig", channels, channelMask: 0, virtualDirections: [] };
}

/** From pairs of azimuth and elevation. */
export const rigFacing = (...angles: number[][]) => rigAt(angles.map(([azimuth, up = 0]) => directionAt(azimuth, up)));

export const CUBE = [1, -1].flatMap((x) => [1, -1].flatMap((y) => [1, -1].map((z): Vector3 => [x, y, z])));
