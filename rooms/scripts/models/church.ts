import type { Vector3 } from "../../../base/vector.ts";
import {
  bothSides,
  crossWall,
  extrude,
  type Face,
  face,
  loft,
  neighbours,
  type Point,
  sideWall,
} from "../drawing/faces.ts";
import { level, mirrored, type Profile, pointedArch, roundArch } from "../drawing/profiles.ts";
import { type Recess, strip, wall } from "../drawing/walls.ts";
import { series } from "../series.ts";

// In metres. x runs from the mouth of the apse to the west wall.
const BAYS = 6;
const BAY_LENGTH = 5;
const LENGTH = BAYS * BAY_LENGTH;
const NAVE_Y = 4.5;
/** Of the arcade's wall, and of the columns that carry it. */
const THICKNESS = 0.9;
const AISLE_Y = NAVE_Y + THICKNESS;
const OUTER_Y = 9;
const CAPITAL_Z = 4.6;
const CLERESTORY_Z = 8.4;
const VAULT_SPRINGING_Z = 12;
const AISLE_SPRINGING_Z = 7.8;
const APSE = { radius: 3.6, springingZ: 8, facets: 8 };

const NAVE_VAULT = pointedArch(0, VAULT_SPRINGING_Z, NAVE_Y, 6);
const AISLE_VAULT = roundArch((AISLE_Y + OUTER_Y) / 2, AISLE_SPRINGING_Z, (OUTER_Y - AISLE_Y) / 2, 6);
/** Seen from the apse, so that depth is x. */
const SECTION = crossWall(0, 1);

const BAY_CENTRES = series(BAYS, (bay) => (bay + 0.5) * BAY_LENGTH);

/** A basilica: a vaulted nave with a clerestory, two aisles behind arcades on columns, and an apse. */
export function drawChurch(): Face[] {
  const columns = series(BAYS - 1, (index) => column((index + 1) * BAY_LENGTH)).flat();
  return [
    ...extrude("FLOOR", SECTION, level(-OUTER_Y, OUTER_Y, 0), 0, LENGTH),
    ...extrude("NAVE-VAULT", SECTION, NAVE_VAULT, 0, LENGTH),
    ...bothSides([...aisle(), ...arcade(), ...columns]),
    ...endWalls(),
    ...apse(),
  ];
}

function along(z: number): Profile {
  return level(0, LENGTH, z);
}

function lancet(centreU: number, sillV: number, springingV: number, halfWidth: number): Recess {
  return { sillV, head: pointedArch(centreU, springingV, halfWidth, 2), depth: 0.4, backLayer: "WINDOWS" };
}

function aisle(): Face[] {
  const windows = BAY_CENTRES.map((x) => lancet(x, 2.6, 5.4, 0.8));
  return [
    ...wall("AISLE-WALLS", sideWall(OUTER_Y), along(0), along(AISLE_SPRINGING_Z), windows),
    ...extrude("AISLE-VAULTS", SECTION, AISLE_VAULT, 0, LENGTH),
  ];
}

function arcade(): Face[] {
  const arches = BAY_CENTRES.flatMap((x) => pointedArch(x, CAPITAL_Z, (BAY_LENGTH - THICKNESS) / 2, 3));
  const underside: Profile = [[0, CAPITAL_Z], ...arches, [LENGTH, CAPITAL_Z]];
  const windows = BAY_CENTRES.map((x) => lancet(x, CLERESTORY_Z + 0.5, 10.5, 0.7));
  return [
    ...extrude("ARCADES", sideWall(NAVE_Y), underside, 0, THICKNESS),
    ...strip("ARCADES", sideWall(AISLE_Y), underside, along(AISLE_SPRINGING_Z)),
    ...strip("ARCADES", sideWall(NAVE_Y), underside, along(CLERESTORY_Z)),
    ...wall("NAVE-WALLS", sideWall(NAVE_Y), along(CLERESTORY_Z), along(VAULT_SPRINGING_Z), windows),
  ];
}

function column(x: number): Face[] {
  const octagon = (z: number): Vector3[] =>
    series(9, (index) => {
      const angleRadians = (Math.PI / 4) * (index + 0.5);
      const radius = THICKNESS / 2;
      return [x + radius * Math.cos(angleRadians), NAVE_Y + radius * (1 + Math.sin(angleRadians)), z];
    });
  return loft("COLUMNS", octagon(0), octagon(CAPITAL_Z));
}

function apseArch(): Profile {
  return roundArch(0, APSE.springingZ, APSE.radius, APSE.facets);
}

function endWalls(): Face[] {
  const underArcade = level(NAVE_Y, AISLE_Y, CAPITAL_Z);
  const roof = mirrored([...NAVE_VAULT.slice(NAVE_VAULT.length >> 1), ...underArcade, ...AISLE_VAULT]);
  const floor = level(-OUTER_Y, OUTER_Y, 0);
  const aroundApse = [...level(-OUTER_Y, -APSE.radius, 0), ...apseArch(), ...level(APSE.radius, OUTER_Y, 0)];
  return [
    ...strip("END-WALLS", crossWall(0, -1), aroundApse, roof),
    ...wall("END-WALLS", crossWall(LENGTH, 1), floor, roof, [lancet(0, 6, 11.5, 2)]),
  ];
}

/** Half a drum under half a dome: one side of its arch, turned about the upright through the arch's crown. */
function apse(): Face[] {
  const meridian: Point[] = [...apseArch().slice(APSE.facets / 2), [APSE.radius, 0]];
  const meridians = series(APSE.facets + 1, (index) => {
    const angleRadians = (Math.PI * index) / APSE.facets;
    return meridian.map(
      ([radius, z]): Vector3 => [-radius * Math.sin(angleRadians), radius * Math.cos(angleRadians), z],
    );
  });
  return neighbours(meridians).flatMap(([from, to]) => [
    ...loft("APSE", from, to),
    ...face("FLOOR", [0, 0, 0], from[from.length - 1], to[to.length - 1]),
  ]);
}
