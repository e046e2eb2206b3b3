import { InputError } from "../base/input-error.ts";
import { length, type Vector3 } from "../base/vector.ts";
import { MAX_COORDINATE } from "./limits.ts";
import { boundsOf, sizeOf, triangleAreas } from "./mesh/measure.ts";
import { Soup, SurfaceTable } from "./mesh/soup.ts";
import { dropFaces } from "./repair/drop-faces.ts";
import { groupPlanes } from "./repair/planes.ts";
import { weld } from "./repair/weld.ts";
import type { Bounds, Room } from "./room.ts";

/** A face of any shape, in metres with z up. */
export interface Polygon {
  surface: string;
  vertices: readonly Vector3[];
}

const WELD_METRES = 1e-4;
const LEAST_WIDTH_METRES = 1e-6;
const PLANE_METRES = 5e-4;
/** Below this size the tolerances shrink with the model, so that one read in the wrong unit keeps its shape. */
const FULL_SIZE_METRES = 2;

export function roomFromPolygons(polygons: readonly Polygon[]): Room {
  const surfaces = new SurfaceTable();
  const soup = new Soup();
  for (const { surface, vertices } of polygons) {
    soup.addFace(surfaces.numberOf(surface), vertices.flat(), [...vertices.keys()]);
  }
  return roomFromSoup(soup, surfaces.names);
}

/** Repairs triangles that are already in metres with z up, and groups them into planes. */
export function roomFromSoup(soup: Soup, surfaceNames: string[]): Room {
  const corners = soup.corners.view();
  const shrink = toleranceFactor(boundsOf(corners));
  const welded = weld(corners, WELD_METRES * shrink);
  const surfaceOfTriangle = new Uint32Array(soup.surfaces.view());
  const mesh = dropFaces({ ...welded, surfaceNames, surfaceOfTriangle }, LEAST_WIDTH_METRES * shrink);
  if (mesh.triangles.length === 0) throw noArea();

  const bounds = boundsOf(mesh.positions);
  const areas = triangleAreas(mesh);
  const surfaceAreasSquareMetres = mesh.surfaceNames.map(() => 0);
  for (let triangle = 0; triangle < areas.length; triangle++) {
    surfaceAreasSquareMetres[mesh.surfaceOfTriangle[triangle]] += areas[triangle];
  }
  return { ...mesh, ...groupPlanes(mesh, areas, bounds, PLANE_METRES * shrink), bounds, surfaceAreasSquareMetres };
}

function toleranceFactor(bounds: Bounds): number {
  if (bounds.min[0] === Infinity) throw noArea();
  const reachMetres = Math.max(...bounds.min.map(Math.abs), ...bounds.max.map(Math.abs));
  if (!(reachMetres <= MAX_COORDINATE)) {
    throw new InputError(
      `a vertex is not a number, or lies past the limit of ${MAX_COORDINATE.toExponential()} m from the origin. ` +
        "Delete stray objects, and export the model again.",
    );
  }
  // The lower bounds keep the tolerances above what double precision can tell apart out there.
  return Math.max(Math.min(1, length(sizeOf(bounds)) / FULL_SIZE_METRES), reachMetres * 1e-9, 1e-9);
}

function noArea(): InputError {
  return new InputError("no face of the model has any area. Export the room's surfaces as a mesh.");
}
