import { roundPoint, roundTo } from "../../base/round.ts";
import { add, advance, cross, dot, length, normalise, scale, subtract, type Vector3 } from "../../base/vector.ts";

/** A panel as a person thinks of it. */
export interface Rectangle {
  centre: Vector3;
  /** Along its level edge. */
  widthMetres: number;
  /** Along the edge that tilts. */
  depthMetres: number;
  /** Of the tilting edge in plan, anticlockwise from x. */
  turnDegrees: number;
  /** 0 is level and 90 upright. */
  tiltDegrees: number;
}

type Corner = [number, number, number];

const RADIANS_PER_DEGREE = Math.PI / 180;
const TOLERANCE_METRES = 0.004;

/** To a tenth of a millimetre. */
function rounded(point: Vector3): Corner {
  return roundPoint(point, 4);
}

export function centreOf(corners: readonly Vector3[]): Vector3 {
  return scale(corners.reduce(add), 1 / corners.length);
}

/** The centre and the half-edges are rounded before they are added, so that the corners lie in one plane exactly. */
export function cornersOfRectangle({
  centre,
  widthMetres,
  depthMetres,
  turnDegrees,
  tiltDegrees,
}: Rectangle): Corner[] {
  const [turn, tilt] = [turnDegrees * RADIANS_PER_DEGREE, tiltDegrees * RADIANS_PER_DEGREE];
  const slope: Vector3 = [Math.cos(turn) * Math.cos(tilt), Math.sin(turn) * Math.cos(tilt), Math.sin(tilt)];
  const along = rounded(scale(slope, depthMetres / 2));
  const across = rounded(scale([-Math.sin(turn), Math.cos(turn), 0], widthMetres / 2));
  return [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([forwards, sideways]) => rounded(advance(advance(rounded(centre), along, forwards), across, sideways)));
}

/** Undefined for any shape but a rectangle with a level edge. */
export function rectangleOf(corners: readonly Vector3[]): Rectangle | undefined {
  if (corners.length !== 4) return undefined;
  const [first, second] = [subtract(corners[1], corners[0]), subtract(corners[3], corners[0])];
  const [along, across] = Math.abs(second[2]) < TOLERANCE_METRES ? [first, second] : [second, first];
  const faults = [across[2], dot(along, normalise(across)), length(subtract(add(corners[1], second), corners[2]))];
  if (!faults.every((metres) => Math.abs(metres) < TOLERANCE_METRES)) return undefined;
  const turn = Math.atan2(-across[0], across[1]);
  const tilt = Math.atan2(along[2], along[0] * Math.cos(turn) + along[1] * Math.sin(turn));
  const [turnDegrees, tiltDegrees] = [turn, tilt].map((radians) => roundTo(radians / RADIANS_PER_DEGREE, 1));
  const [widthMetres, depthMetres] = [across, along].map((edge) => roundTo(length(edge), 3));
  return { centre: rounded(centreOf(corners)), widthMetres, depthMetres, turnDegrees, tiltDegrees };
}

export function movedTo(corners: readonly Vector3[], centre: Vector3): Corner[] {
  const shift = rounded(subtract(centre, centreOf(corners)));
  return corners.map((corner) => rounded(add(corner, shift)));
}

function normalOf(corners: readonly Vector3[]): Vector3 {
  const spokes = corners.map((corner) => subtract(corner, corners[0]));
  return normalise(spokes.map((spoke, index) => cross(spoke, spokes[(index + 1) % spokes.length])).reduce(add));
}

/** The source as it is seen in a flat panel. */
export function imageIn(corners: readonly Vector3[], source: Vector3): Vector3 {
  const normal = normalOf(corners);
  return advance(source, normal, -2 * dot(subtract(source, corners[0]), normal));
}

/** Whether the mirror reflection off a convex panel reaches a point, if nothing stands in its way. */
export function reflectsTo(corners: readonly Vector3[], source: Vector3, point: Vector3): boolean {
  const [image, normal] = [imageIn(corners, source), normalOf(corners)];
  const path = subtract(point, image);
  const share = dot(subtract(corners[0], image), normal) / dot(path, normal);
  const hit = advance(image, path, share);
  const isLeftOfEdge = (corner: Vector3, index: number): boolean =>
    dot(cross(subtract(corners[(index + 1) % corners.length], corner), subtract(hit, corner)), normal) >= 0;
  return share > 0 && share < 1 && corners.every(isLeftOfEdge);
}
