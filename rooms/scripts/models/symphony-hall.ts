import type { Vector3 } from "../../../base/vector.ts";
import { bothSides, crossWall, extrude, type Face, loft, neighbours, type Sheet, sideWall } from "../drawing/faces.ts";
import { heightAt, level, type Profile, profile, roundArch } from "../drawing/profiles.ts";
import { type Recess, strip, wall } from "../drawing/walls.ts";
import { series } from "../series.ts";

// In metres. x runs from the front of the stage to the rear wall, and z = 0 is the floor at the front of the stalls.
// The first three are those published for Boston Symphony Hall. The rest are our own.
const LENGTH = 38.1;
const HALF_WIDTH = 22.9 / 2;
const HEIGHT = 18.6;

const STAGE = { depth: 10.2, floorZ: 1.35, frontHalfWidth: 8.6, backHalfWidth: 6.8, frontTopZ: 14.6, backTopZ: 12.8 };
const STALLS_FLOOR = profile([0, 16, LENGTH], [0, 0, 1.3]);
const SEATS_HEIGHT = 0.5;

const SIDE_BALCONY_FRONT_Y = 8.85;
const SIDE_BALCONY_RISE = 0.7;
/** Behind the last row of each balcony. It leaves about 0.4 m² of the house for each of 2,625 seats. */
const GANGWAY_WIDTH = 0.9;
const LAST_ROW_Y = HALF_WIDTH - GANGWAY_WIDTH;
const PARAPET = { height: 0.9, thickness: 0.2, cornerRadius: 2.5 };
const SLAB_THICKNESS = 0.4;

interface Balcony {
  layer: string;
  /** At its front row. */
  floorZ: number;
  /** Where the part that faces the stage starts and ends, and how far it climbs. */
  frontX: number;
  backX: number;
  rise: number;
}

const FIRST_BALCONY: Balcony = { layer: "AUDIENCE-FIRST-BALCONY", floorZ: 5, frontX: 31, backX: LENGTH, rise: 2.1 };
/** It runs back over the foyer, and the ceiling with it. */
const SECOND_BALCONY: Balcony = { layer: "AUDIENCE-SECOND-BALCONY", floorZ: 10, frontX: 32.4, backX: 41.4, rise: 3.6 };

const SIDE_WALL = sideWall(HALF_WIDTH);
const FRONT_WALL = crossWall(0, -1);

/** Only what bounds the air is drawn, so the walls go up a storey at a time, between the balconies. */
export function drawSymphonyHall(): Face[] {
  const doors = [6, 16, 26].map((x) => door(x, FIRST_BALCONY.floorZ + SIDE_BALCONY_RISE));
  const niches = series(8, (index) => niche(3.45 * (index + 1.5)));
  return [
    ...stageHouse(),
    ...bothSides([
      ...stalls(),
      ...stallsWalls(),
      ...balcony(FIRST_BALCONY),
      ...wallsAbove("WALLS", FIRST_BALCONY, soffitZ(SECOND_BALCONY), doors),
      ...balcony(SECOND_BALCONY),
      ...wallsAbove("UPPER-WALLS", SECOND_BALCONY, HEIGHT, niches),
    ]),
    ...cofferedCeiling(),
  ];
}

function door(centreU: number, sillV: number): Recess {
  return { sillV, head: level(centreU - 0.9, centreU + 0.9, sillV + 2.4), depth: 0.15, backLayer: "DOORS" };
}

function niche(centreU: number): Recess {
  return { sillV: 13, head: roundArch(centreU, 15.9, 0.95, 4), depth: 0.7, backLayer: "NICHES", sideLayer: "NICHES" };
}

function soffitZ({ floorZ }: Balcony): number {
  return floorZ - SLAB_THICKNESS;
}

/** The walls splay and the ceiling rises towards the hall, and the orchestra sits on risers before the organ. */
function stageHouse(): Face[] {
  const { depth, floorZ, frontHalfWidth, backHalfWidth, frontTopZ, backTopZ } = STAGE;
  const plan = profile([-depth, 0], [backHalfWidth, frontHalfWidth]);
  const top = profile([-depth, 0], [backTopZ, frontTopZ]);
  const riserHeights = [0.6, 0.6, 0.3, 0.3, 0, 0].map((height) => floorZ + height);
  const risers = profile([-depth, -8, -8, -6, -6, -2.5], riserHeights);
  const apron = level(-2.5, 0, floorZ);
  const splayedWall: Sheet = (x, z, into) => [x, heightAt(plan, x) + into, z];
  const wallToWall = (layer: string, line: Profile): Face[] => {
    const edge = (side: number): Vector3[] => line.map(([x, z]) => [x, side * heightAt(plan, x), z]);
    return loft(layer, edge(-1), edge(1));
  };
  const acrossBack = (z: number): Profile => level(-backHalfWidth, backHalfWidth, z);
  const acrossFront = (z: number): Profile => level(-frontHalfWidth, frontHalfWidth, z);
  const organ = [-4.4, -2.2, 0, 2.2, 4.4].map(
    (y): Recess => ({ sillV: 5, head: roundArch(y, 11 - 0.4 * Math.abs(y), 0.9, 4), depth: 0.4, backLayer: "ORGAN" }),
  );
  return [
    ...wallToWall("ORCHESTRA", risers),
    ...wallToWall("STAGE-FLOOR", apron),
    ...wallToWall("STAGE-WALLS", top),
    ...bothSides(wall("STAGE-WALLS", splayedWall, [...risers, ...apron], top, [door(-4.2, floorZ)])),
    ...wall("STAGE-WALLS", crossWall(-depth, -1), acrossBack(riserHeights[0]), acrossBack(backTopZ), organ),
    ...strip("STAGE-FLOOR", FRONT_WALL, acrossFront(0), acrossFront(floorZ)),
    ...strip("UPPER-WALLS", FRONT_WALL, acrossFront(frontTopZ), acrossFront(HEIGHT)),
  ];
}

/** Blocks of seating between the aisles. The front half of the floor is level, and the back half raked. */
function stalls(): Face[] {
  const floor: Sheet = (y, x, depth) => [x, y, heightAt(STALLS_FLOOR, x) - depth];
  const across = (x: number): Profile => level(0, HALF_WIDTH, x);
  const blocks = (frontX: number, backX: number): Recess[] =>
    [level(0.6, 5.2, backX), level(6.1, 10.5, backX)].map((head) => ({
      sillV: frontX,
      head,
      depth: -SEATS_HEIGHT,
      backLayer: "AUDIENCE-STALLS",
      sideLayer: "AUDIENCE-STALLS",
    }));
  return [
    ...wall("FLOOR", floor, across(0), across(16), blocks(1.8, 15.2)),
    ...wall("FLOOR", floor, across(16), across(LENGTH), blocks(16.8, 36.9)),
  ];
}

function stallsWalls(): Face[] {
  const topZ = soffitZ(FIRST_BALCONY);
  const backZ = heightAt(STALLS_FLOOR, LENGTH);
  const across = (z: number): Profile => level(0, HALF_WIDTH, z);
  const besideStage = (z: number): Profile => level(STAGE.frontHalfWidth, HALF_WIDTH, z);
  return [
    ...wall("WALLS", SIDE_WALL, STALLS_FLOOR, level(0, LENGTH, topZ), [door(2.5, 0), door(14.5, 0)]),
    ...wall("WALLS", crossWall(LENGTH, 1), across(backZ), across(topZ), [door(5.65, backZ)]),
    ...strip("WALLS", FRONT_WALL, besideStage(0), besideStage(topZ)),
  ];
}

/** A line in plan from the front wall along the side, round the corner and in to the centre line. */
function horseshoe(x: number, y: number, cornerRadius: number, z: number): Vector3[] {
  const corner = series(4, (index): Vector3 => {
    const angleRadians = (Math.PI / 2) * (index / 3);
    return [x - cornerRadius * (1 - Math.sin(angleRadians)), y - cornerRadius * (1 - Math.cos(angleRadians)), z];
  });
  return [[0, y, z], ...corner, [x, 0, z]];
}

/** Where the rear rake is as high as the back row at the sides. */
function rakesMeetX({ frontX, backX, rise }: Balcony): number {
  const firstRowX = frontX + PARAPET.thickness;
  return firstRowX + ((backX - GANGWAY_WIDTH - firstRowX) * SIDE_BALCONY_RISE) / rise;
}

/** A balcony's floor where it meets the side wall: level, then climbing with the rear rake, then level again. */
function gangwayProfile(tier: Balcony): Profile {
  const { floorZ, backX, rise } = tier;
  const [sideZ, backZ] = [floorZ + SIDE_BALCONY_RISE, floorZ + rise];
  return [...level(0, rakesMeetX(tier), sideZ), ...level(backX - GANGWAY_WIDTH, backX, backZ)];
}

function balcony(tier: Balcony): Face[] {
  const { layer, floorZ, frontX } = tier;
  const parapet = (setBack: number, z: number): Vector3[] =>
    horseshoe(frontX + setBack, SIDE_BALCONY_FRONT_Y + setBack, PARAPET.cornerRadius + setBack, z);
  const underside = parapet(0, soffitZ(tier));
  const firstRow = parapet(PARAPET.thickness, floorZ);
  const railZ = floorZ + PARAPET.height;
  const front = [underside, parapet(0, railZ), parapet(PARAPET.thickness, railZ), firstRow];
  const gangway = gangwayProfile(tier);
  return [
    ...loft("SOFFITS", horseshoe(LENGTH, HALF_WIDTH, 0, soffitZ(tier)), underside),
    ...neighbours(front).flatMap(([from, to]) => loft("BALCONY-FRONTS", from, to)),
    ...loft(layer, firstRow, horseshoe(rakesMeetX(tier), LAST_ROW_Y, 0, floorZ + SIDE_BALCONY_RISE)),
    ...extrude(layer, sideWall(0), gangway.slice(1, 3), 0, LAST_ROW_Y),
    ...extrude("FLOOR", sideWall(0), gangway.slice(2), 0, LAST_ROW_Y),
    ...extrude("FLOOR", sideWall(0), gangway, LAST_ROW_Y, HALF_WIDTH),
  ];
}

function wallsAbove(layer: string, tier: Balcony, topZ: number, sideRecesses: Recess[]): Face[] {
  const { floorZ, backX, rise } = tier;
  const [railZ, sideZ] = [floorZ + PARAPET.height, floorZ + SIDE_BALCONY_RISE];
  const [outerY, innerY] = [SIDE_BALCONY_FRONT_Y, SIDE_BALCONY_FRONT_Y + PARAPET.thickness];
  const section = profile(
    [STAGE.frontHalfWidth, outerY, outerY, innerY, innerY, LAST_ROW_Y, HALF_WIDTH],
    [soffitZ(tier), soffitZ(tier), railZ, railZ, floorZ, sideZ, sideZ],
  );
  const across = (z: number): Profile => level(0, HALF_WIDTH, z);
  return [
    ...wall(layer, SIDE_WALL, gangwayProfile(tier), level(0, backX, topZ), sideRecesses),
    ...wall(layer, crossWall(backX, 1), across(floorZ + rise), across(topZ), [door(5.65, floorZ + rise)]),
    ...strip(layer, FRONT_WALL, section, level(STAGE.frontHalfWidth, HALF_WIDTH, topZ)),
  ];
}

function cofferedCeiling(): Face[] {
  const [rows, columns, ribWidth, depth] = [12, 6, 0.7, 0.6];
  const rowPitch = SECOND_BALCONY.backX / rows;
  const columnPitch = (2 * HALF_WIDTH - ribWidth) / columns;
  const ceiling: Sheet = (y, x, into) => [x, y, HEIGHT + into];
  const across = (x: number): Profile => level(-HALF_WIDTH, HALF_WIDTH, x);
  return series(rows, (row) => {
    const [frontX, backX] = [row * rowPitch, (row + 1) * rowPitch];
    const coffers = series(columns, (column): Recess => {
      const leftY = ribWidth - HALF_WIDTH + column * columnPitch;
      const head = level(leftY, leftY + columnPitch - ribWidth, backX - ribWidth / 2);
      return { sillV: frontX + ribWidth / 2, head, depth, backLayer: "COFFERS", sideLayer: "COFFERS" };
    });
    return wall("CEILING", ceiling, across(frontX), across(backX), coffers);
  }).flat();
}
