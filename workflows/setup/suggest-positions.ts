import { median } from "../../base/statistics.ts";
import { distance, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import { middleOf } from "../../scene/spaces/list-spaces.ts";
import { castRay } from "../../tracing/cast.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";
import type { Inspection } from "./inspect-model.ts";
import { findPlaces, type Place } from "./standing-places.ts";

const STANDING_HEADROOM_METRES = 2;
/** A place is on the main floor if it is no higher than this over most others. */
const MAIN_FLOOR_METRES = 1.2;
/** Far enough from a wall, even in the largest hall. */
const AMPLE_CLEARANCE_METRES = 1.5;

export interface Positions {
  source: Vector3;
  /** The nearest first. */
  receivers: Vector3[];
}

/** A source on the stage or towards one end of the room, and two listeners who can see it. Undefined without room for them. */
export function suggestPositions(inspection: Inspection): Positions | undefined {
  const found = findPlaces(inspection);
  if (found.length < 2) return undefined;
  const upright = preferring(found, ({ headroomMetres }) => headroomMetres >= STANDING_HEADROOM_METRES);
  const onFloor = preferring(upright, ({ isOnFurniture }) => !isOnFurniture);
  // The tops of reflectors and lamps are no floor.
  const usualLevel = median(onFloor.map(({ floor }) => floor[2]));
  const low = preferring(
    onFloor,
    (place) => place.isStage || place.isSeating || place.floor[2] <= usualLevel + MAIN_FLOOR_METRES,
  );
  const wantedMetres = Math.min(AMPLE_CLEARANCE_METRES, median(low.map(({ clearanceMetres }) => clearanceMetres)));
  const places = preferring(low, ({ clearanceMetres }) => clearanceMetres >= wantedMetres);

  const source = sourcePlace(places).mouth;
  const apart = places.filter(({ ears, mouth }) => distance(ears, source) > 0.1 && mouth !== source);
  const inSight = preferring(apart, ({ ears }) => canSee(inspection.prepared, source, ears));
  const offStage = preferring(inSight, ({ isStage }) => !isStage);
  const seats = preferring(offStage, ({ isSeating }) => isSeating);
  seats.sort((a, b) => distance(a.ears, source) - distance(b.ears, source));
  if (seats.length === 0) return undefined;
  const receivers = [0.35, 0.85].map((share) => seats[Math.floor(share * seats.length)].ears);
  return { source, receivers: [...new Set(receivers)] };
}

/** Those that pass the test, unless there are too few to choose from. */
function preferring(places: Place[], test: (place: Place) => boolean): Place[] {
  const preferred = places.filter(test);
  return preferred.length >= 3 ? preferred : places;
}

/** The middle of the stage, or else one end of the room's longer side: the lower, or the one with fewer seats. */
function sourcePlace(places: readonly Place[]): Place {
  const middle = (some: readonly Place[]): Place => middleOf(some, ({ floor }) => floor);
  const onStage = places.filter(({ isStage }) => isStage);
  if (onStage.length > 0) return middle(onStage);
  const [alongX, alongY] = [0, 1].map((axis) => places.toSorted((a, b) => a.floor[axis] - b.floor[axis]));
  const span = (sorted: Place[], axis: number): number => sorted[sorted.length - 1].floor[axis] - sorted[0].floor[axis];
  const sides = span(alongX, 0) >= span(alongY, 1) ? [alongX, alongY] : [alongY, alongX];
  const count = Math.ceil(places.length / 8);
  const ends = sides.flatMap((sorted) => [sorted.slice(0, count), sorted.slice(-count)]);
  const seatCounts = ends.map((end) => end.filter(({ isSeating }) => isSeating).length);
  const emptiest = ends.filter((_, index) => seatCounts[index] === Math.min(...seatCounts));
  const [first, last = first] = emptiest.map((end) => middle(preferring(end, ({ isSeating }) => !isSeating)));
  return last.floor[2] < first.floor[2] - 0.1 ? last : first;
}

function canSee(prepared: PreparedRoom, from: Vector3, to: Vector3): boolean {
  const hit = castRay(prepared, from, normalise(subtract(to, from)));
  return !hit || hit.distanceMetres > distance(from, to);
}
