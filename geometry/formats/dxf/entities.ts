import { cross, length, normalise, type Vector3 } from "../../../base/vector.ts";
import type { Placement } from "../../mesh/assembly.ts";
import type { Soup } from "../../mesh/soup.ts";
import { compose, IDENTITY, rotation, scaling, type Transform, translation } from "../../mesh/transform.ts";
import type { Records } from "./records.ts";

// Group codes and flags are those of the ENTITIES section of Autodesk's DXF Reference.
export const FLAGS = 70;
const POLYLINE = { closedInM: 1, smoothed: 4, polygonMesh: 16, closedInN: 32, polyface: 64 };
const VERTEX = { fitted: 8, onMesh: 64, ofPolyface: 128 };

const TRIANGLE = [0, 1, 2];
const QUADRILATERAL = [0, 1, 2, 3];

export function readFace(records: Records, soup: Soup, surface: number): void {
  const cornerCount = records.has(13) ? 4 : 3;
  const points: number[] = [];
  for (let code = 10; code < 10 + cornerCount; code++) {
    points.push(records.number(code), records.number(code + 10), records.number(code + 20));
  }
  const repeatsThird = points[9] === points[6] && points[10] === points[7] && points[11] === points[8];
  soup.addFace(surface, points, cornerCount === 3 || repeatsThird ? TRIANGLE : QUADRILATERAL);
}

/** A POLYLINE that has faces. It gathers the VERTEX records that follow it. */
export interface PolylineMesh {
  addVertex(records: Records): void;
  finish(records: Records): void;
}

/** Undefined if the POLYLINE is only a line. `surfaceOfFace` is asked at each face record of a polyface mesh. */
export function beginPolyline(
  records: Records,
  soup: Soup,
  surface: number,
  surfaceOfFace: () => number,
): PolylineMesh | undefined {
  const flags = records.number(FLAGS);
  if (flags & POLYLINE.polyface) return beginPolyface(soup, surfaceOfFace);
  return flags & POLYLINE.polygonMesh ? beginPolygonMesh(records, soup, surface) : undefined;
}

function beginPolyface(soup: Soup, surfaceOfFace: () => number): PolylineMesh {
  const points: number[] = [];
  const faces: { surface: number; corners: number[] }[] = [];
  return {
    addVertex(records): void {
      const flags = records.number(FLAGS);
      if (flags & VERTEX.onMesh || !(flags & VERTEX.ofPolyface || records.has(71))) {
        points.push(records.number(10), records.number(20), records.number(30));
        return;
      }
      // Corners count from 1, a minus sign hides the edge that follows, and 0 ends the list.
      const corners: number[] = [];
      for (let code = 71; code <= 74; code++) {
        const corner = Math.abs(records.number(code)) - 1;
        if (corner >= 0 && corner !== corners.at(-1)) corners.push(corner);
      }
      faces.push({ surface: surfaceOfFace(), corners });
    },
    finish(records): void {
      for (const { surface, corners } of faces) {
        checkCorners(records, corners, points);
        soup.addFace(surface, points, corners);
      }
    },
  };
}

function beginPolygonMesh(header: Records, soup: Soup, surface: number): PolylineMesh {
  const flags = header.number(FLAGS);
  const drawn = { rows: header.number(71), columns: header.number(72), points: [] as number[] };
  const fitted = { rows: header.number(73), columns: header.number(74), points: [] as number[] };
  return {
    addVertex(records): void {
      const isFitted = flags & POLYLINE.smoothed && records.number(FLAGS) & VERTEX.fitted;
      (isFitted ? fitted : drawn).points.push(...records.point(10));
    },
    finish(records): void {
      const { rows, columns, points } = fitted.points.length > 0 ? fitted : drawn;
      const isGrid = [rows, columns].every((count) => Number.isInteger(count) && count > 0);
      if (!isGrid || 3 * rows * columns !== points.length) {
        throw records.fault(`a polygon mesh of ${rows} × ${columns} has ${points.length / 3} vertices`);
      }
      const at = (row: number, column: number): number => (row % rows) * columns + (column % columns);
      for (let row = 0; row < (flags & POLYLINE.closedInM ? rows : rows - 1); row++) {
        for (let column = 0; column < (flags & POLYLINE.closedInN ? columns : columns - 1); column++) {
          soup.addFace(surface, points, [
            at(row, column),
            at(row, column + 1),
            at(row + 1, column + 1),
            at(row + 1, column),
          ]);
        }
      }
    },
  };
}

/** Adds the faces of a MESH as they were before any smoothing, and says whether it is smoothed. */
export function readMesh(records: Records, soup: Soup, surface: number): { isSmoothed: boolean } {
  const { sequence } = records;
  const points: number[] = [];
  const faceList: number[] = [];
  let [smoothing, faceListSize] = [0, Number.POSITIVE_INFINITY];
  // Codes 90 to 92 come again after the face list, with other meanings.
  for (let at = 0; at < sequence.length && faceList.length < faceListSize && sequence[at] !== 94; at += 2) {
    const code = sequence[at];
    const value = sequence[at + 1];
    if (code === 91) smoothing = value;
    else if (code === 10) points.push(value, 0, 0);
    else if ((code === 20 || code === 30) && points.length > 0) points[points.length - 4 + code / 10] = value;
    else if (code === 93) faceListSize = value;
    else if (code === 90 && faceListSize < Number.POSITIVE_INFINITY) faceList.push(value);
  }
  if (!points.every(Number.isFinite)) throw records.fault("a vertex of this MESH is not a number");
  for (let at = 0; at < faceList.length; at += faceList[at] + 1) {
    const corners = faceList.slice(at + 1, at + 1 + faceList[at]);
    if (corners.length !== faceList[at]) throw records.fault("the face list of this MESH stops short");
    checkCorners(records, corners, points);
    soup.addFace(surface, points, corners);
  }
  return { isSmoothed: smoothing > 0 };
}

function checkCorners(records: Records, corners: number[], points: number[]): void {
  if (corners.every((corner) => points[3 * corner] !== undefined && Number.isInteger(corner))) return;
  throw records.fault("a face of this mesh uses a vertex that the mesh does not have");
}

/** The copies that an INSERT makes: one, or an array whose spacing is turned but not scaled. */
export function readInsert(records: Records): Pick<Placement, "copies" | "transformOf"> {
  const [columns, rows] = [70, 71].map((code) => Math.max(1, Math.floor(records.number(code))));
  const [columnSpacing, rowSpacing] = [records.number(44), records.number(45)];
  const placed = compose(
    objectAxesOf(records),
    translation(records.point(10)),
    rotation([0, 0, 1], records.number(50)),
  );
  const scaled = scaling([records.number(41, 1), records.number(42, 1), records.number(43, 1)]);
  return {
    copies: columns * rows,
    transformOf: (copy) =>
      compose(
        placed,
        translation([(copy % columns) * columnSpacing, Math.floor(copy / columns) * rowSpacing, 0]),
        scaled,
      ),
  };
}

/** An entity's own coordinate system, by the DXF Reference's arbitrary axis algorithm. */
export function objectAxesOf(records: Records): Transform {
  const extrusion: Vector3 = [records.number(210), records.number(220), records.number(230, 1)];
  if (length(extrusion) === 0) return IDENTITY;
  const z = normalise(extrusion);
  const isNearVertical = Math.abs(z[0]) < 1 / 64 && Math.abs(z[1]) < 1 / 64;
  const x = normalise(cross(isNearVertical ? [0, 1, 0] : [0, 0, 1], z));
  return { ...IDENTITY, x, y: cross(z, x), z };
}
