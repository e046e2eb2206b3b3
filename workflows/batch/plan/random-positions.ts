import { InputError } from "../../../base/input-error.ts";
import { type Random, randomDirection, seededRandom } from "../../../base/random.ts";
import { roundPoint } from "../../../base/round.ts";
import { advance, distance, scale, type Vector3 } from "../../../base/vector.ts";
import { quote } from "../../../base/wording.ts";
import { UP } from "../../../render/layouts/listener-frame.ts";
import type { LoadedScene } from "../../../scene/check-scene.ts";
import type { PreparedModel } from "../../../scene/prepared-model.ts";
import { listSpaces } from "../../../scene/spaces/list-spaces.ts";
import { castRay } from "../../../tracing/cast.ts";
import type { PreparedRoom } from "../../../tracing/prepare.ts";
import { isInside } from "../../../tracing/probes/locate.ts";
import { findNearest } from "../../../tracing/probes/nearest.ts";
import type { JobScene } from "./job.ts";

type SeededPlacement = NonNullable<JobScene["placement"]>;

/** Enough to forget the start in a room twenty times as long as it is wide. */
const WALK_STEPS = 400;
const MAX_TRIES = 300;
/** A walk stays this far from every surface, where single precision could let it through. */
const WALK_MARGIN_METRES = 0.005;

/** The scene with its sources, receivers or both at seeded random places, spread evenly through the room's air. */
export function placeAtRandom(loaded: LoadedScene, room: PreparedModel, placement: SeededPlacement): LoadedScene {
  const scene = structuredClone(loaded.scene);
  const fixed = [...(placement.sources ? [] : scene.sources), ...(placement.receivers ? [] : scene.receivers)];
  const start =
    fixed.find(({ position }) => isInside(room, position))?.position ??
    room.chosen?.inside ??
    listSpaces(room).find(({ kind }) => kind !== "outdoors")?.inside;
  if (!start) {
    throw new InputError(
      `${loaded.label}: place finds no inside to the model. Close it, or list the positions in vary.`,
    );
  }
  const placeAll = (items: { name: string; position: Vector3 }[], others: readonly Vector3[], kind: number): void => {
    for (const [index, item] of items.entries()) {
      const position = findPlace(room, start, others, placement, seededRandom(placement.seed, kind, index));
      if (!position) throw noRoom(loaded.label, item.name, placement);
      item.position = position;
    }
  };
  const positionsOf = (items: readonly { position: Vector3 }[]): Vector3[] => items.map(({ position }) => position);
  if (placement.sources) placeAll(scene.sources, positionsOf(fixed), 0);
  if (placement.receivers) placeAll(scene.receivers, positionsOf(scene.sources), 1);
  return { ...loaded, scene };
}

function noRoom(label: string, name: string, { clearance, separation, height }: SeededPlacement): InputError {
  return new InputError(
    `${label}: place finds no room for ${quote(name)} that is ${clearance} m from every surface` +
      `${height ? `, ${height.join(" to ")} m over the floor` : ""} and keeps sources ${separation} m from receivers. ` +
      "Ask for less, or check the model's units.",
  );
}

function findPlace(
  room: PreparedRoom,
  start: Vector3,
  others: readonly Vector3[],
  { clearance, separation, height }: SeededPlacement,
  random: Random,
): Vector3 | undefined {
  for (let tried = 0; tried < MAX_TRIES; tried++) {
    const reached = walk(room, start, random);
    const raised = height ? overFloor(room, reached, height[0] + random() * (height[1] - height[0])) : reached;
    const point = raised && roundPoint(raised, 3);
    if (!point || others.some((other) => distance(other, point) < separation)) continue;
    if (isInside(room, point) && findNearest(room.room, point).distanceMetres >= clearance) return point;
  }
  return undefined;
}

/**
 * The hit-and-run walk: each step goes to a random point of a random chord, so its end is uniform over the air that
 * can be reached. Points drawn in the bounding box would also fall within columns, seating blocks and sealed voids.
 */
function walk(room: PreparedRoom, start: Vector3, random: Random): Vector3 {
  let point = start;
  for (let step = 0; step < WALK_STEPS; step++) {
    const direction = randomDirection(random);
    const [ahead, behind] = [1, -1].map((sign) => castRay(room, point, scale(direction, sign))?.distanceMetres);
    if (ahead === undefined || behind === undefined) continue;
    const metres = random() * (ahead + behind) - behind;
    if (Math.min(ahead - metres, behind + metres) > WALK_MARGIN_METRES) point = advance(point, direction, metres);
  }
  return point;
}

/** The point at that height over whatever is under `point`, if there is headroom. */
function overFloor(room: PreparedRoom, point: Vector3, heightMetres: number): Vector3 | undefined {
  const below = castRay(room, point, scale(UP, -1));
  if (!below) return undefined;
  const riseMetres = heightMetres - below.distanceMetres;
  return riseMetres < (castRay(room, point, UP)?.distanceMetres ?? Infinity)
    ? advance(point, UP, riseMetres)
    : undefined;
}
