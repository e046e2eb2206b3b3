// A space that a file declares, made of the building's elements around and in it.

import { advance, distance, dot, length, scale, type Vector3, vectorAt } from "../../base/vector.ts";
import { quote, quoteSome } from "../../base/wording.ts";
import { roomFromSoup } from "../../geometry/build-room.ts";
import { type Building, type DeclaredSpace, outwardNormals, shellHolds } from "../../geometry/building.ts";
import { pointInSquare, pointOnTriangle } from "../../geometry/mesh/sample.ts";
import { Soup } from "../../geometry/mesh/soup.ts";
import { RayList } from "../../tracing/cast.ts";
import { type PreparedRoom, prepareRoom } from "../../tracing/prepare.ts";
import { columnsOver, pointInColumn } from "../../tracing/probes/columns.ts";
import { cutOut } from "./cut-out.ts";
import { standsIn } from "./find-stands.ts";

const SAMPLES_PER_TRIANGLE = 8;
/** A lining may stand this far inside the face of the space. */
const LINING_METRES = 0.1;
/** A slab may lie this far under it, where the screed or the raised floor is not drawn. */
const DEEPEST_FLOOR_METRES = 0.5;
const STAND_LINE_COUNT = 128;

export interface BuiltSpace extends PreparedRoom {
  inside: Vector3;
  warnings: string[];
}

/** Where the file has no element at all beyond a side of the space, that side itself closes the room. */
export function buildSpace(building: Building, space: DeclaredSpace, point?: Vector3): BuiltSpace {
  const elements = building.elements && prepareRoom(building.elements);
  const soup = new Soup();
  const addBareSides = (one: DeclaredSpace): number[] => {
    const bare = elements ? bareTriangles(elements, one, building.spaces) : [...one.surfaceOfTriangle.keys()];
    for (const triangle of bare) {
      soup.addTriangles(one.surfaceOfTriangle[triangle], one.mesh.positions, vectorAt(one.mesh.triangles, triangle));
    }
    return bare;
  };
  const bare = addBareSides(space);
  if (bare.length < space.surfaceOfTriangle.length && !space.isZone) {
    for (const other of building.spaces) if (other !== space && !other.isZone && !other.isExternal) addBareSides(other);
  }
  if (elements) {
    const { positions, triangles, surfaceOfTriangle, surfaceNames } = elements.room;
    const numberByName = new Map(building.surfaceNames.map((name, surface) => [name, surface]));
    const numbers = surfaceNames.map((name) => numberByName.get(name) ?? 0);
    for (const [triangle, surface] of surfaceOfTriangle.entries()) {
      soup.addTriangles(numbers[surface], positions, vectorAt(triangles, triangle));
    }
  }
  const whole = prepareRoom(roomFromSoup(soup, building.surfaceNames));
  const inside = point ?? clearPoint(whole, space);
  const cut = cutOut(whole, inside);
  const sideNames = new Set(bare.map((triangle) => building.surfaceNames[space.surfaceOfTriangle[triangle]]));
  const used = cut.room.surfaceNames.filter((name) => sideNames.has(name));
  return { ...cut, inside, warnings: used.length > 0 ? [bareSidesWarning(space, used, elements !== undefined)] : [] };
}

function bareSidesWarning({ name }: DeclaredSpace, surfaces: string[], hasElements: boolean): string {
  return hasElements
    ? `The file has no element beyond ${quoteSome(surfaces)}, so the space's own faces close it there. ` +
        "If it is open there, list those surfaces in model.ignore."
    : `No building elements were read, so ${quote(name)} is its bare shape, without windows, doors or fittings.`;
}

/** The triangles of those flat sides of a space from most of which no element is to be seen outwards. */
function bareTriangles(elements: PreparedRoom, space: DeclaredSpace, spaces: readonly DeclaredSpace[]): number[] {
  const { mesh, isExternal } = space;
  const areaVectors = outwardNormals(mesh);
  const normals = areaVectors.map((vector) => scale(vector, 1 / (length(vector) || 1)));
  const rays = new RayList(elements, SAMPLES_PER_TRIANGLE * normals.length);
  for (let ray = 0; ray < rays.count; ray++) {
    const triangle = Math.floor(ray / SAMPLES_PER_TRIANGLE);
    rays.aim(ray, advance(pointOnTriangle(mesh, triangle, ray), normals[triangle], -LINING_METRES), normals[triangle]);
  }
  rays.cast();
  const corner = (triangle: number): Vector3 => vectorAt(mesh.positions, mesh.triangles[3 * triangle]);
  const sides = normals.map((normal, triangle) =>
    String([...normal, dot(normal, corner(triangle)) - dot(normal, corner(0))].map((value) => Math.round(50 * value))),
  );
  const balances = new Map<string, number>();
  for (let ray = 0; ray < rays.count; ray++) {
    const triangle = Math.floor(ray / SAMPLES_PER_TRIANGLE);
    const isBare = rays.isLost(ray) || (normals[triangle][2] < -0.5 && fallsIntoVoid(rays, ray, spaces));
    const vote = (isBare ? 1 : -1) * length(areaVectors[triangle]);
    balances.set(sides[triangle], (balances.get(sides[triangle]) ?? 0) + vote);
  }
  // An outdoor space's sides and top are open air, so only its floor is kept.
  return [...sides.keys()].filter(
    (triangle) => (balances.get(sides[triangle]) ?? 0) > 0 && (!isExternal || normals[triangle][2] < -0.5),
  );
}

/**
 * Where the slabs are in the engineer's file, a ray through the floor falls onto the ceiling of the storey below. In an
 * atrium it reaches the lower half of another space.
 */
function fallsIntoVoid(rays: RayList, ray: number, spaces: readonly DeclaredSpace[]): boolean {
  const metres = rays.distancesMetres[ray];
  if (metres < LINING_METRES + DEEPEST_FLOOR_METRES) return false;
  const end = advance(vectorAt(rays.origins, ray), vectorAt(rays.directions, ray), metres - DEEPEST_FLOOR_METRES);
  return !spaces.some((other) => end[2] < (other.bounds.min[2] + other.bounds.max[2]) / 2 && shellHolds(other, end));
}

/** The space's own middle may be within a column or a cupboard. */
function clearPoint(whole: PreparedRoom, space: DeclaredSpace): Vector3 {
  const { min, max } = space.bounds;
  const starts = Array.from({ length: STAND_LINE_COUNT }, (_, line): Vector3 => {
    const [u, v] = pointInSquare(line);
    return [min[0] + u * (max[0] - min[0]), min[1] + v * (max[1] - min[1]), min[2] - 0.5];
  });
  const columns = columnsOver(whole, starts, max[2]).filter((column) => shellHolds(space, pointInColumn(column, 1.5)));
  const scored = standsIn(whole, columns).map(({ point, clearanceMetres, heightMetres }) => ({
    point,
    score: Math.min(clearanceMetres, heightMetres / 2, 10) - 0.01 * distance(point, space.inside),
  }));
  return scored.sort((a, b) => b.score - a.score)[0]?.point ?? space.inside;
}
