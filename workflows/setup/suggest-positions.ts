import { median } from "../../base/statistics.ts";
import { advance, distance, latticeDirection, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import { UP } from "../../render/layouts/listener-frame.ts";
import { clearanceMetres, roundPoint } from "../../scene/positions.ts";
import { castRay } from "../../tracing/cast.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";
import { isInside } from "../../tracing/probes/locate.ts";
import type { Inspection } from "./inspect-model.ts";

/** The heights over the floor that ISO 3382-1 gives. */
const SOURCE_HEIGHT_METRES = 1.5;
const EAR_HEIGHT_METRES = 1.2;

const LEAST_CLEARANCE_METRES = 0.02;
const CANDIDATE_COUNT = 300;
const DOWN: Vector3 = [0, 0, -1];
const STAGE = /stage|podium|platform|altar|chancel|b(ü|ue)hne|sc[eè]ne|舞台|ステージ/i;
const SEATING = /seat|audience|chair|pew|bench|stalls|publi|客席/i;

/** A place where someone could stand. */
interface Candidate {
  floor: Vector3;
  surface: string;
  ears: Vector3;
  mouth: Vector3;
  clearanceMetres: number;
}

export interface Positions {
  source: Vector3;
  /** The nearest first. */
  receivers: Vector3[];
}

/** A source on the stage or towards one end of the room, and two listeners who can see it. Undefined without room for them. */
export function suggestPositions(inspection: Inspection): Positions | undefined {
  const { prepared } = inspection;
  const found = findCandidates(inspection);
  if (found.length < 2) return undefined;
  const usualClearanceMetres = median(found.map((candidate) => candidate.clearanceMetres));
  const clear = found.filter((candidate) => candidate.clearanceMetres >= 0.8 * usualClearanceMetres);
  // The tops of reflectors and lamps are no floor.
  const usualLevel = median(clear.map((candidate) => candidate.floor[2]));
  const candidates = preferring(clear, (candidate) => candidate.floor[2] <= usualLevel + EAR_HEIGHT_METRES);

  const source = sourceCandidate(candidates).mouth;
  const apart = candidates.filter((candidate) => distance(candidate.ears, source) > 0.1 && candidate.mouth !== source);
  const inSight = preferring(apart, (candidate) => canSee(prepared, source, candidate.ears));
  const seats = preferring(inSight, (candidate) => SEATING.test(candidate.surface));
  seats.sort((a, b) => distance(a.ears, source) - distance(b.ears, source));
  if (seats.length === 0) return undefined;
  const receivers = [0.35, 0.85].map((share) => seats[Math.floor(share * seats.length)].ears);
  return { source, receivers: [...new Set(receivers)] };
}

/** Those that pass the test, unless there are too few to choose from. */
function preferring(candidates: Candidate[], test: (candidate: Candidate) => boolean): Candidate[] {
  const preferred = candidates.filter(test);
  return preferred.length >= 3 ? preferred : candidates;
}

/** The floor under points that the air point can see, so that all of them share its air space. */
function findCandidates({ prepared, airPoint, isEnclosed }: Inspection): Candidate[] {
  const { room } = prepared;
  const reachMetres = distance(room.bounds.min, room.bounds.max) / 3;
  return Array.from({ length: CANDIDATE_COUNT }, (_, index): Candidate[] => {
    // Rooms are wider than they are high, so the directions are flattened.
    const [x, y, z] = latticeDirection(index, CANDIDATE_COUNT);
    const direction = normalise([x, y, (z - 0.5) / 4]);
    const freeMetres = castRay(prepared, airPoint, direction)?.distanceMetres ?? reachMetres;
    const point = advance(airPoint, direction, freeMetres * (0.3 + 0.1 * (index % 7)));
    const below = castRay(prepared, point, DOWN);
    if (!below) return [];
    const floor = advance(point, DOWN, below.distanceMetres);
    const headroomMetres = below.distanceMetres + (castRay(prepared, point, UP)?.distanceMetres ?? Infinity);
    const at = (heightMetres: number): Vector3 =>
      roundPoint(advance(floor, UP, Math.min(heightMetres, 0.6 * headroomMetres)), 2);
    const [ears, mouth] = [at(EAR_HEIGHT_METRES), at(SOURCE_HEIGHT_METRES)];
    const clearance = Math.min(clearanceMetres(prepared, ears), clearanceMetres(prepared, mouth));
    const isIndoors = isInside(prepared, ears) && isInside(prepared, mouth);
    if (clearance < LEAST_CLEARANCE_METRES || (isEnclosed && !isIndoors)) return [];
    return [{ floor, surface: room.surfaceNames[below.surface], ears, mouth, clearanceMetres: clearance }];
  }).flat();
}

/** The middle of the stage, or else a candidate near the lower end of the room's longer side. */
function sourceCandidate(candidates: readonly Candidate[]): Candidate {
  const middleOf = (some: readonly Candidate[]): Candidate => {
    const [x, y, z] = [0, 1, 2].map((axis) => median(some.map((candidate) => candidate.floor[axis])));
    return some.toSorted((a, b) => distance(a.floor, [x, y, z]) - distance(b.floor, [x, y, z]))[0];
  };
  const onStage = candidates.filter((candidate) => STAGE.test(candidate.surface));
  if (onStage.length > 0) return middleOf(onStage);
  const [alongX, alongY] = [0, 1].map((axis) => candidates.toSorted((a, b) => a.floor[axis] - b.floor[axis]));
  const span = (sorted: Candidate[], axis: number): number =>
    sorted[sorted.length - 1].floor[axis] - sorted[0].floor[axis];
  const along = span(alongX, 0) >= span(alongY, 1) ? alongX : alongY;
  const count = Math.ceil(along.length / 8);
  const [first, last] = [middleOf(along.slice(0, count)), middleOf(along.slice(-count))];
  return last.floor[2] < first.floor[2] - 0.1 ? last : first;
}

function canSee(prepared: PreparedRoom, from: Vector3, to: Vector3): boolean {
  const hit = castRay(prepared, from, normalise(subtract(to, from)));
  return !hit || hit.distanceMetres > distance(from, to);
}
