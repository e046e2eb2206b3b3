import { add, cross, length, normalise, scale, subtract, type Vector3 } from "../../../base/vector.ts";
import type { Soup } from "../../mesh/soup.ts";
import { type Transform, transformPoint } from "../../mesh/transform.ts";
import { FLAGS, objectAxesOf, type PolylineMesh } from "./entities.ts";
import type { Records } from "./records.ts";

// Flat entities, and the faces that they sweep when they have a thickness. Codes are those of the DXF Reference.
export const THICKNESS = 39;
const [ELEVATION, START_WIDTH, END_WIDTH, BULGE, CONSTANT_WIDTH] = [38, 40, 41, 42, 43];
const [CLOSED, SPLINE_FRAME] = [1, 16];
/** As for the curves of a Rhino file. */
const STEPS_PER_TURN = 32;
/** The longest mitre of a wide polyline, in widths. */
const MITRE_LIMIT = 4;

/** The faces that one entity sweeps along its own z axis. Points are in its own coordinate system. */
class Sweep {
  private readonly axes: Transform;
  private readonly rise: Vector3;

  constructor(
    records: Records,
    private readonly soup: Soup,
    private readonly surface: number,
  ) {
    this.axes = objectAxesOf(records);
    this.rise = [0, 0, records.number(THICKNESS)];
  }

  addWalls(path: Vector3[], isClosed: boolean): void {
    if (this.rise[2] === 0) return;
    for (let at = isClosed ? 0 : 1; at < path.length; at++) {
      const [from, to] = [path[(at + path.length - 1) % path.length], path[at]];
      if (length(subtract(to, from)) > 0) this.addFace([from, to, add(to, this.rise), add(from, this.rise)]);
    }
  }

  addLids(outline: Vector3[]): void {
    this.addFace(outline);
    if (this.rise[2] !== 0) this.addFace(outline.map((point) => add(point, this.rise)));
  }

  private addFace(corners: Vector3[]): void {
    const points = corners.flatMap((corner) => transformPoint(this.axes, corner));
    this.soup.addFace(this.surface, points, [...corners.keys()]);
  }
}

/** A SOLID or TRACE. Its corners are listed in a zigzag, and a triangle repeats the third. */
export function readFill(records: Records, soup: Soup, surface: number): void {
  const outline = withoutRepeats([10, 11, records.has(13) ? 13 : 12, 12].map((code) => records.point(code)));
  const sweep = new Sweep(records, soup, surface);
  sweep.addLids(outline);
  sweep.addWalls(outline, true);
}

/** Unlike the others, a LINE has its ends in world coordinates. */
export function readThickLine(records: Records, soup: Soup, surface: number): void {
  const rise = scale(objectAxesOf(records).z, records.number(THICKNESS));
  const [from, to] = [records.point(10), records.point(11)];
  soup.addFace(surface, [...from, ...to, ...add(to, rise), ...add(from, rise)], [0, 1, 2, 3]);
}

/** An ARC, or a CIRCLE, which AutoCAD shows as a cylinder with both ends closed. */
export function readThickArc(records: Records, soup: Soup, surface: number): void {
  const isCircle = records.type === "CIRCLE";
  const startDegrees = records.number(50);
  const spanDegrees = (((records.number(51) - startDegrees) % 360) + 360) % 360 || 360;
  const [start, span] = [startDegrees, spanDegrees].map((degrees) => (degrees * Math.PI) / 180);
  const path = arcPoints(records.point(10), records.number(40), start, span);
  const sweep = new Sweep(records, soup, surface);
  sweep.addWalls(isCircle ? path.slice(1) : path, isCircle);
  if (isCircle) sweep.addLids(path.slice(1));
}

interface PathVertex {
  point: Vector3;
  /** The tangent of a quarter of the angle of the arc that starts here. */
  bulge: number;
  widths: [start: number, end: number];
}

/** Adds an LWPOLYLINE. `onTaper` is told if its width varies, in which case its centre line is used. */
export function readThickPolyline(records: Records, soup: Soup, surface: number, onTaper: () => void): void {
  const { sequence } = records;
  const [elevation, width] = [records.number(ELEVATION), records.number(CONSTANT_WIDTH)];
  const vertices: Record<number, number>[] = [];
  for (let at = 0; at < sequence.length; at += 2) {
    if (sequence[at] === 10) vertices.push({});
    if (vertices.length > 0) vertices[vertices.length - 1][sequence[at]] = sequence[at + 1];
  }
  const path = vertices.map(
    (groups): PathVertex => ({
      point: [groups[10], groups[20], elevation],
      bulge: groups[BULGE] ?? 0,
      widths: [groups[START_WIDTH] || width, groups[END_WIDTH] || width],
    }),
  );
  if (!path.every(({ point, bulge }) => [...point, bulge].every(Number.isFinite))) {
    throw records.fault("a vertex of this LWPOLYLINE is not a number");
  }
  addPolyline(new Sweep(records, soup, surface), path, Boolean(records.number(FLAGS) & CLOSED), onTaper);
}

/** The same for a 2D POLYLINE, whose vertices are the records that follow it. */
export function beginThickPolyline(header: Records, soup: Soup, surface: number, onTaper: () => void): PolylineMesh {
  const sweep = new Sweep(header, soup, surface);
  const [elevation, startWidth, endWidth] = [30, START_WIDTH, END_WIDTH].map((code) => header.number(code));
  const isClosed = Boolean(header.number(FLAGS) & CLOSED);
  const path: PathVertex[] = [];
  return {
    addVertex(records): void {
      if (records.number(FLAGS) & SPLINE_FRAME) return;
      path.push({
        point: [records.number(10), records.number(20), elevation],
        bulge: records.number(BULGE),
        widths: [records.number(START_WIDTH, startWidth), records.number(END_WIDTH, endWidth)],
      });
    },
    finish: () => addPolyline(sweep, path, isClosed, onTaper),
  };
}

function addPolyline(sweep: Sweep, vertices: PathVertex[], isClosed: boolean, onTaper: () => void): void {
  const starts = isClosed ? vertices : vertices.slice(0, -1);
  if (starts.length === 0) return;
  const points = starts.flatMap((start, at) => segmentPoints(start, vertices[(at + 1) % vertices.length].point));
  const path = withoutRepeats([vertices[0].point, ...points]);
  if (isClosed) path.pop();
  const widths = new Set(starts.flatMap((start) => start.widths));
  if (widths.size > 1) onTaper();
  const [width] = widths;
  if (widths.size === 1 && width > 0 && path.length > 1) addWideWall(sweep, path, isClosed, width);
  else sweep.addWalls(path, isClosed);
}

/** A wall with two sides, a top and a bottom, mitred at its corners. */
function addWideWall(sweep: Sweep, path: Vector3[], isClosed: boolean, width: number): void {
  const segmentCount = isClosed ? path.length : path.length - 1;
  const next = (at: number): number => (at + 1) % path.length;
  const normals = path
    .slice(0, segmentCount)
    .map((from, at) => normalise(cross([0, 0, 1], subtract(path[next(at)], from))));
  const offsets = path.map((_, at) => {
    const before = normals.at(isClosed ? at - 1 : Math.max(at - 1, 0)) as Vector3;
    const bisector = add(before, normals[at] ?? before);
    return scale(bisector, width / Math.max(length(bisector), 1 / MITRE_LIMIT) ** 2);
  });
  const [left, right] = [add, subtract].map((move) => path.map((point, at) => move(point, offsets[at])));
  for (const outline of isClosed ? [left, right] : [[...left, ...right.toReversed()]]) sweep.addWalls(outline, true);
  for (let at = 0; at < segmentCount; at++) sweep.addLids([left[at], left[next(at)], right[next(at)], right[at]]);
}

/** The points after a segment's start, up to its end. */
function segmentPoints({ point: from, bulge }: PathVertex, to: Vector3): Vector3[] {
  if (Math.abs(bulge) < 1e-6) return [to];
  const chord = subtract(to, from);
  const centre = add(add(from, scale(chord, 0.5)), scale(cross([0, 0, 1], chord), (1 - bulge ** 2) / (4 * bulge)));
  const radial = subtract(from, centre);
  const arc = arcPoints(centre, length(radial), Math.atan2(radial[1], radial[0]), 4 * Math.atan(bulge));
  return [...arc.slice(1, -1), to];
}

function arcPoints(centre: Vector3, radius: number, startRadians: number, spanRadians: number): Vector3[] {
  const steps = Math.ceil((STEPS_PER_TURN * Math.abs(spanRadians)) / (2 * Math.PI));
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = startRadians + (spanRadians * step) / steps;
    return add(centre, [radius * Math.cos(angle), radius * Math.sin(angle), 0]);
  });
}

function withoutRepeats(points: Vector3[]): Vector3[] {
  return points.filter((point, at) => at === 0 || length(subtract(point, points[at - 1])) > 0);
}
