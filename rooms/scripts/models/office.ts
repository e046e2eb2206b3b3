import type { Vector3 } from "../../../base/vector.ts";
import { type Face, face, loft } from "../drawing/faces.ts";

// In metres. x runs along the room from the talker's end, and the windows are at its greatest y.
const [LENGTH, WIDTH, HEIGHT] = [20, 10, 3.2];
const SCREEN = { height: 1.6, thickness: 0.04, length: 3.6 };
const DESK = { height: 0.72, thickness: 0.03, depth: 0.8, gap: 0.1 };
const SCREENS_X = [4, 10, 16];
const SCREENS_Y = [0.8, 5.6];
const COLUMN_SIDE = 0.5;

/** An open-plan office: six islands of desks, each divided by a screen, with two columns in the aisle. */
export function drawOffice(): Face[] {
  const [floor, ceiling] = [0, HEIGHT].map((z) => outline(0, 0, LENGTH, WIDTH, z));
  const walls = sides("WALLS", floor, ceiling);
  return [
    ...face("FLOOR", ...floor),
    ...face("CEILING", ...ceiling),
    ...walls.map((wall) => (wall.corners.every(([, y]) => y === WIDTH) ? { ...wall, layer: "WINDOWS" } : wall)),
    ...SCREENS_X.flatMap((x) => SCREENS_Y.flatMap((y) => island(x, y))),
    ...[7, 13].flatMap(column),
  ];
}

function island(x: number, y: number): Face[] {
  const screen = (z: number): Vector3[] => outline(x - SCREEN.thickness / 2, y, SCREEN.thickness, SCREEN.length, z);
  const desks = [x - DESK.gap - DESK.depth, x + DESK.gap].flatMap((fromX) => {
    const [under, top] = [DESK.height - DESK.thickness, DESK.height].map((z) =>
      outline(fromX, y, DESK.depth, SCREEN.length, z),
    );
    return [...face("DESKS", ...under), ...face("DESKS", ...top), ...sides("DESKS", under, top)];
  });
  return [
    ...sides("SCREENS", screen(0), screen(SCREEN.height)),
    ...face("SCREENS", ...screen(SCREEN.height)),
    ...desks,
  ];
}

function column(x: number): Face[] {
  const at = (z: number): Vector3[] =>
    outline(x - COLUMN_SIDE / 2, (WIDTH - COLUMN_SIDE) / 2, COLUMN_SIDE, COLUMN_SIDE, z);
  return sides("COLUMNS", at(0), at(HEIGHT));
}

function outline(x: number, y: number, alongX: number, alongY: number, z: number): Vector3[] {
  return [
    [x, y, z],
    [x + alongX, y, z],
    [x + alongX, y + alongY, z],
    [x, y + alongY, z],
  ];
}

function sides(layer: string, lower: Vector3[], upper: Vector3[]): Face[] {
  return loft(layer, [...lower, lower[0]], [...upper, upper[0]]);
}
