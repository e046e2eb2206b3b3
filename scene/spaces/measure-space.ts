import { sum } from "../../base/statistics.ts";
import { advance, type Vector3 } from "../../base/vector.ts";
import { closedShellVolume } from "../../geometry/air-space/closed-shell.ts";
import type { Building } from "../../geometry/building.ts";
import { triangleAreas } from "../../geometry/mesh/measure.ts";
import type { Bounds } from "../../geometry/room.ts";
import { estimateVolume } from "../../geometry/volume.ts";
import { castRay } from "../../tracing/cast.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";
import { areInAir } from "../../tracing/probes/air.ts";
import { isRoofless, isWalledIn, topOfWalls } from "../../tracing/probes/columns.ts";
import { exploreAir } from "../../tracing/probes/explore.ts";
import { touchedAreas } from "../../tracing/probes/touched.ts";
import { declaredSpaceAt } from "./choose-space.ts";
import { piecesAround, roomOfPieces } from "./cut-out.ts";

/** The air that holds some points. */
export interface SpaceMeasures {
  /** Null if it is not enclosed. */
  volumeCubicMetres: number | null;
  /** By surface: as much of it as this air touches. A sheet counts once, though it has air on both sides. */
  surfaceAreasSquareMetres: number[];
  bounds: Bounds;
}

export interface SourcesSpace extends SpaceMeasures {
  /** If it was chosen, or the file declares it. */
  name?: string;
}

const WALK = { rayCount: 256, segmentCount: 24 };
const SAMPLE_COUNT = 2048;
/** A space whose box holds more of the model's area than this is measured in the model as it is. */
const WHOLE_MODEL_SHARE = 0.9;

export function sourcesSpace(
  model: PreparedRoom & { building?: Building; chosen?: { name: string } },
  sources: readonly Vector3[],
): SourcesSpace {
  const name = model.chosen?.name ?? declaredSpaceAt(model.building?.spaces ?? [], sources[0])?.name;
  return { ...measureSpace(model, sources), name };
}

export function measureSpace(prepared: PreparedRoom, points: readonly Vector3[]): SpaceMeasures {
  const { room } = prepared;
  const { surfaceAreasSquareMetres: drawn, bounds } = room;
  const exact = closedShellVolume(room);
  if (exact) return { volumeCubicMetres: exact, surfaceAreasSquareMetres: drawn, bounds };

  const isLidded = points.every((point) => isRoofless(prepared, point));
  const lidMetres = isLidded ? Math.max(...points.map((point) => topOfWalls(prepared, point))) : undefined;
  const staysIndoors = points.every(
    (point) => isWalledIn(prepared, point) || isWalledIn(prepared, underCeiling(prepared, point)),
  );
  const air = exploreAir(prepared, points, { ...WALK, lidMetres, staysIndoors });
  const pieces = piecesAround(room, air);
  const bySurface = room.surfaceNames.map((): number[] => []);
  for (const [piece, triangle] of pieces.originals.entries()) bySurface[room.surfaceOfTriangle[triangle]].push(piece);
  const boxedArea = triangleAreas(pieces).reduce((total, area) => total + area, 0);
  const isPart = boxedArea > 0 && boxedArea < WHOLE_MODEL_SHARE * sum(drawn);
  const part = isPart ? roomOfPieces(room, pieces, [...pieces.originals.keys()]) : room;
  const volumeCubicMetres = estimateVolume(part, points);
  // In the open, sound meets whatever is drawn.
  if (volumeCubicMetres === null) return { volumeCubicMetres, surfaceAreasSquareMetres: drawn, bounds };
  return {
    volumeCubicMetres,
    surfaceAreasSquareMetres: touchedAreas(prepared, air, pieces, bySurface, SAMPLE_COUNT),
    bounds: part.bounds,
  };
}

/** Where the walls run on over the widest window. */
function underCeiling(prepared: PreparedRoom, point: Vector3): Vector3 {
  return advance(point, [0, 0, 1], 0.95 * (castRay(prepared, point, [0, 0, 1])?.distanceMetres ?? 0));
}

/** For each point, whether sound from the origins can get there. */
export function areInSpace(prepared: PreparedRoom, origins: readonly Vector3[], points: readonly Vector3[]): boolean[] {
  const air = exploreAir(prepared, origins, { rayCount: 4 * WALK.rayCount, segmentCount: 2 * WALK.segmentCount });
  return areInAir(
    prepared,
    air,
    points.map((point) => [point]),
  );
}
