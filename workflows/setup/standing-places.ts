import { roundPoint } from "../../base/round.ts";
import { advance, type Vector3 } from "../../base/vector.ts";
import type { UprightBox } from "../../geometry/air-space/upright-box.ts";
import { shellHolds } from "../../geometry/building.ts";
import { IDENTITY } from "../../geometry/mesh/transform.ts";
import { findDrawnSeating } from "../../scene/drawn-seating.ts";
import { surfaceNameTest } from "../../scene/materials/name-meanings.ts";
import { clearanceMetres } from "../../scene/positions.ts";
import { standsIn } from "../../scene/spaces/find-stands.ts";
import { castRay } from "../../tracing/cast.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";
import { boxAroundAir } from "../../tracing/probes/air.ts";
import { columnsOfAir, pointInColumn } from "../../tracing/probes/columns.ts";
import { exploreAir } from "../../tracing/probes/explore.ts";
import { isInside } from "../../tracing/probes/locate.ts";
import type { Inspection } from "./inspect-model.ts";

/** The heights over the floor that ISO 3382-1 gives. */
const SOURCE_HEIGHT_METRES = 1.5;
const EAR_HEIGHT_METRES = 1.2;

const LEAST_CLEARANCE_METRES = 0.02;
const LINE_COUNT = 400;
/** How far from the middle of an open-air model people are put. */
const OPEN_AIR_REACH_METRES = 30;

/** A place where someone could stand or sit. */
export interface Place {
  floor: Vector3;
  ears: Vector3;
  mouth: Vector3;
  headroomMetres: number;
  /** To the nearest wall. */
  clearanceMetres: number;
  isStage: boolean;
  isSeating: boolean;
  isOnFurniture: boolean;
}

/** Places spread evenly over all the floors of the inspected space. */
export function findPlaces(inspection: Inspection): Place[] {
  const { prepared, airPoint, isEnclosed, space } = inspection;
  const lidMetres = space?.kind === "roofless" ? airPoint[2] + 0.3 : undefined;
  const air = exploreAir(prepared, [airPoint], {
    rayCount: 256,
    segmentCount: 12,
    lidMetres,
    staysIndoors: isEnclosed,
  });
  const declared = prepared.chosen?.declared;
  const box = declared ? padded(declared.bounds) : isEnclosed ? boxAroundAir(air, 0.02) : openAirBox(inspection);
  const { columns } = columnsOfAir(prepared, air, box, LINE_COUNT);

  const isNamed = surfaceNameTest(prepared);
  const isSeats = prepared.room.surfaceNames.map(
    (_, surface) => isNamed(surface, "seats", "audience", "pews") && !isNamed(surface, "wall", "ceiling"),
  );
  const chairs = findDrawnSeating(prepared.room, isSeats);
  return standsIn(prepared, columns).flatMap((stand): Place[] => {
    const [ears, mouth] = [EAR_HEIGHT_METRES, SOURCE_HEIGHT_METRES].map((metres) =>
      roundPoint(pointInColumn(stand, metres), 2),
    );
    const isClear = (point: Vector3): boolean =>
      clearanceMetres(prepared, point) >= LEAST_CLEARANCE_METRES &&
      (!isEnclosed || isInside(prepared, point)) &&
      (!declared || shellHolds(declared, point));
    if (!isClear(ears) || !isClear(mouth)) return [];
    const { foot: floor, surface, heightMetres: headroomMetres } = stand;
    const isOnChair = chairs !== undefined && isSeats[surface];
    return [
      {
        floor,
        ears,
        mouth,
        headroomMetres,
        clearanceMetres: Math.min(stand.clearanceMetres, OPEN_AIR_REACH_METRES),
        isStage: isNamed(surface, "stage") && !isNamed(surface, "wall", "ceiling"),
        isSeating: chairs ? chairs.chairOver(floor) !== undefined : isSeats[surface],
        isOnFurniture:
          isOnChair || isNamed(surface, "furniture", "ceiling", "surroundings") || isRaised(prepared, floor),
      },
    ];
  });
}

/** A floor's finish may lie a little under the space that a file declares. */
function padded({ min, max }: Inspection["measures"]["bounds"]): UprightBox {
  return { toBox: IDENTITY, min: [min[0], min[1], min[2] - 0.5], max };
}

function openAirBox({ prepared, airPoint: [x, y] }: Inspection): UprightBox {
  const { min, max } = prepared.room.bounds;
  const reach = OPEN_AIR_REACH_METRES;
  return {
    toBox: IDENTITY,
    min: [Math.max(min[0], x - reach), Math.max(min[1], y - reach), min[2]],
    max: [Math.min(max[0], x + reach), Math.min(max[1], y + reach), max[2] + 2 * SOURCE_HEIGHT_METRES],
  };
}

/** Whether the floor falls away on two opposite sides, as from a table and not from a step or a stage's edge. */
function isRaised(prepared: PreparedRoom, floor: Vector3): boolean {
  const above = advance(floor, [0, 0, 1], 0.05);
  const fallsAway = (direction: Vector3, metres: number): boolean => {
    const isBlocked = (castRay(prepared, above, direction)?.distanceMetres ?? Infinity) < Math.abs(metres);
    const dropMetres = castRay(prepared, advance(above, direction, metres), [0, 0, -1])?.distanceMetres ?? 0;
    return !isBlocked && dropMetres > 0.35;
  };
  const falls = Array.from({ length: 8 }, (_, turn) => {
    const angle = (Math.PI * turn) / 4;
    return [0.7, 1.4].some((metres) => fallsAway([Math.cos(angle), Math.sin(angle), 0], metres));
  });
  return falls.some((here, turn) => here && falls[(turn + 4) % 8]);
}
