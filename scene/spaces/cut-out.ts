import type { Vector3 } from "../../base/vector.ts";
import { type Pieces, piecesInBox } from "../../geometry/air-space/upright-box.ts";
import { roomFromSoup } from "../../geometry/build-room.ts";
import { Soup } from "../../geometry/mesh/soup.ts";
import type { Room } from "../../geometry/room.ts";
import { type PreparedRoom, prepareRoom } from "../../tracing/prepare.ts";
import { type AirSample, BOX_GAP_METRES, boxAroundAir } from "../../tracing/probes/air.ts";
import { exploreAir } from "../../tracing/probes/explore.ts";
import { leakFraction } from "../../tracing/probes/leaks.ts";
import { touchedAreas } from "../../tracing/probes/touched.ts";

const WALK = { rayCount: 1024, segmentCount: 24 };
/** For the faces that no ray of the walk met. */
const SAMPLE_COUNT = 512;
/** Room for the corners that no ray went into, as a share of the space's size. */
const BOX_SLACK = 0.15;
/** Over twenty reflections, this loses as much as a coefficient of 0.00005. */
const HARMLESS_LEAK = 0.001;

/**
 * What sound from a point can meet, as a room of its own. A cut that loses more rays than the whole model has made a
 * hole, so the next wider one is taken: all within the space's box, and at last the whole.
 */
export function cutOut(whole: PreparedRoom, point: Vector3): PreparedRoom {
  const air = exploreAir(whole, [point], WALK);
  const pieces = piecesAround(whole.room, air);
  const wholeLeak = leakFraction(whole, [point]);
  // The leak is a share of random rays, so its error goes as its square root.
  const allowedLeak = wholeLeak + 0.05 * Math.sqrt(wholeLeak);
  let nearlyTight: PreparedRoom | undefined;
  for (const kept of [touchedPieces(whole, air, pieces), [...pieces.originals.keys()]]) {
    if (kept.length === 0) continue;
    const cut = prepareRoom(roomOfPieces(whole.room, pieces, kept));
    const excess = leakFraction(cut, [point]) - allowedLeak;
    if (excess <= 0) return cut;
    if (excess <= HARMLESS_LEAK) nearlyTight ??= cut;
  }
  return nearlyTight ?? whole;
}

export function piecesAround(room: Room, air: AirSample): Pieces {
  return piecesInBox(room, boxAroundAir(air, BOX_SLACK), 2 * BOX_GAP_METRES);
}

export function roomOfPieces(whole: Room, pieces: Pieces, kept: readonly number[]): Room {
  const soup = new Soup();
  for (const piece of kept) {
    const surface = whole.surfaceOfTriangle[pieces.originals[piece]];
    soup.addTriangles(surface, pieces.positions, pieces.triangles.subarray(3 * piece, 3 * piece + 3));
  }
  return { ...roomFromSoup(soup, whole.surfaceNames), warnings: whole.warnings };
}

/** All of a surface's pieces in one plane are kept if any is touched, since the others may show by a sliver. */
function touchedPieces(whole: PreparedRoom, air: AirSample, pieces: Pieces): number[] {
  const { planeOfTriangle, surfaceOfTriangle, surfaceNames } = whole.room;
  const keyOf = (plane: number, surface: number): number => plane * surfaceNames.length + surface;
  const met = new Set(air.contacts.map(({ plane, surface }) => keyOf(plane, surface)));
  const keys = Array.from(pieces.originals, (triangle) =>
    keyOf(planeOfTriangle[triangle], surfaceOfTriangle[triangle]),
  );
  const unmet = new Map<number, number[]>();
  for (const [piece, key] of keys.entries()) {
    if (!met.has(key) && !unmet.get(key)?.push(piece)) unmet.set(key, [piece]);
  }
  const areas = touchedAreas(whole, air, pieces, [...unmet.values()], SAMPLE_COUNT);
  for (const [group, key] of [...unmet.keys()].entries()) if (areas[group] > 0) met.add(key);
  return [...keys.keys()].filter((piece) => met.has(keys[piece]));
}
