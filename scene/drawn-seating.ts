import { cornersOf, distance, type Vector3 } from "../base/vector.ts";
import { boundsOf, triangleAreas } from "../geometry/mesh/measure.ts";
import { pointOnTriangle } from "../geometry/mesh/sample.ts";
import type { Bounds, Room } from "../geometry/room.ts";

interface Chair {
  surface: number;
  /** The height of its lowest point. */
  baseMetres: number;
}

/** Seating that is drawn chair by chair, or row by row, and not as a block. */
export interface DrawnSeating {
  /** Of the floor that it takes up, with the legroom between its rows. */
  floorAreaSquareMetres: number;
  bounds: Bounds;
  coversInPlan(x: number, y: number): boolean;
  /** The chair that stands on or beside a point of the floor. */
  chairOver(floor: Vector3): Chair | undefined;
}

/** A chair, a pew or a row is narrower than this in plan. A block of seating is wider. */
const WIDEST_ROW_METRES = 1.3;
const LEAST_PIECE_COUNT = 4;
/** Half of the gap between two rows. */
const LEGROOM_METRES = 0.25;
const CELL_METRES = 0.1;
/** Chairs over one another by more than this are on two levels. A seat without legs is less than half of it up. */
const STOREY_METRES = 1.6;

/** Undefined unless the surfaces are, within `bounds`, mostly small pieces that stand up from the floor. */
export function findDrawnSeating(
  room: Room,
  isSeating: readonly boolean[],
  { min, max }: Bounds = room.bounds,
): DrawnSeating | undefined {
  if (!isSeating.includes(true)) return undefined;
  const areas = triangleAreas(room);
  const areaOf = (triangles: number[]): number => triangles.reduce((total, triangle) => total + areas[triangle], 0);
  const isWithin = (point: Vector3): boolean => point.every((value, axis) => value >= min[axis] && value <= max[axis]);
  const pieces = connectedPieces(room, isSeating).filter(([first]) => cornersOf(room, first).some(isWithin));
  const chairs = pieces.filter((piece) => planWidth(room, piece) < WIDEST_ROW_METRES);
  const triangles = chairs.flat();
  const upright = triangles.filter((triangle) => Math.abs(room.planes[4 * room.planeOfTriangle[triangle] + 2]) < 0.5);
  const isDrawn =
    chairs.length >= LEAST_PIECE_COUNT &&
    areaOf(triangles) > 0.6 * areaOf(pieces.flat()) &&
    areaOf(upright) > 0.25 * areaOf(triangles);
  if (!isDrawn) return undefined;

  const cells = coveredCells(room, chairs, areas);
  const chairsAt = (x: number, y: number): Chair[] =>
    cells.get(`${Math.floor(x / CELL_METRES)} ${Math.floor(y / CELL_METRES)}`) ?? [];
  return {
    floorAreaSquareMetres: [...cells.values()].reduce((count, levels) => count + levels.length, 0) * CELL_METRES ** 2,
    bounds: boundsOf(Float64Array.from(triangles.flatMap((triangle) => cornersOf(room, triangle).flat()))),
    coversInPlan: (x, y) => chairsAt(x, y).length > 0,
    chairOver: ([x, y, z]) => chairsAt(x, y).find(({ baseMetres }) => Math.abs(baseMetres - z - 0.1) < 0.5),
  };
}

/** The triangles of the surfaces, grouped by union and find over the vertices that they share. */
function connectedPieces({ triangles, positions, surfaceOfTriangle }: Room, isSeating: readonly boolean[]): number[][] {
  const parents = Uint32Array.from({ length: positions.length / 3 }, (_, vertex) => vertex);
  const rootOf = (vertex: number): number => {
    let root = vertex;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  };
  const seating = [...surfaceOfTriangle.keys()].filter((triangle) => isSeating[surfaceOfTriangle[triangle]]);
  for (const triangle of seating) {
    for (const corner of [1, 2]) parents[rootOf(triangles[3 * triangle + corner])] = rootOf(triangles[3 * triangle]);
  }
  const pieces = new Map<number, number[]>();
  for (const triangle of seating) {
    const root = rootOf(triangles[3 * triangle]);
    if (!pieces.get(root)?.push(triangle)) pieces.set(root, [triangle]);
  }
  return [...pieces.values()];
}

/** The least extent in plan, among directions a few degrees apart. */
function planWidth({ positions, triangles }: Room, piece: readonly number[]): number {
  let width = Infinity;
  for (let angle = 0; angle < Math.PI && width >= WIDEST_ROW_METRES; angle += Math.PI / 60) {
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    let [least, most] = [Infinity, -Infinity];
    for (const triangle of piece) {
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        const along = cosine * positions[3 * triangles[corner]] + sine * positions[3 * triangles[corner] + 1];
        [least, most] = [Math.min(least, along), Math.max(most, along)];
      }
    }
    width = Math.min(width, most - least);
  }
  return width;
}

/** The cells of the plan that are within the legroom of a chair, with one chair for each level. */
function coveredCells(room: Room, chairs: readonly number[][], areas: Float64Array): Map<string, Chair[]> {
  const cells = new Map<string, Chair[]>();
  for (const piece of chairs) {
    const heights = piece.flatMap((triangle) => cornersOf(room, triangle).map((corner) => corner[2]));
    const chair = { surface: room.surfaceOfTriangle[piece[0]], baseMetres: heights.reduce((a, b) => Math.min(a, b)) };
    const near = new Set<string>();
    for (const [x, y] of pointsInPlan(room, piece, areas)) {
      const span = (middle: number): number[] =>
        [-1, 1].map((side) => Math.round((middle + side * LEGROOM_METRES) / CELL_METRES));
      const [[firstI, endI], [firstJ, endJ]] = [span(x), span(y)];
      for (let i = firstI; i < endI; i++) for (let j = firstJ; j < endJ; j++) near.add(`${i} ${j}`);
    }
    for (const key of near) {
      const levels = cells.get(key) ?? [];
      const level = levels.findIndex(({ baseMetres }) => Math.abs(baseMetres - chair.baseMetres) < STOREY_METRES);
      if (level < 0) cells.set(key, [...levels, chair]);
      else if (chair.baseMetres < levels[level].baseMetres) levels[level] = chair;
    }
  }
  return cells;
}

/** About one point of a piece for each cell that it covers. */
function pointsInPlan(room: Room, piece: readonly number[], areas: Float64Array): Iterable<Vector3> {
  const points = new Map<string, Vector3>();
  for (const triangle of piece) {
    const [a, b, c] = cornersOf(room, triangle);
    const count = Math.floor(
      areas[triangle] / CELL_METRES ** 2 + Math.max(distance(a, b), distance(a, c)) / CELL_METRES,
    );
    for (const point of [
      a,
      b,
      c,
      ...Array.from({ length: count }, (_, index) => pointOnTriangle(room, triangle, index)),
    ]) {
      const key = `${Math.round(point[0] / CELL_METRES)} ${Math.round(point[1] / CELL_METRES)}`;
      if (!points.has(key)) points.set(key, point);
    }
  }
  return points.values();
}
