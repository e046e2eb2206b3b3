import { counted, quote } from "../../base/wording.ts";
import { HashChains, hashOf, NONE } from "../mesh/hash-chains.ts";
import { type Mesh, triangleAreas } from "../mesh/measure.ts";
import { DEFAULT_SURFACE } from "../mesh/soup.ts";

export interface NamedMesh extends Mesh {
  surfaceNames: string[];
  surfaceOfTriangle: Uint32Array;
}

/** What exporters call the side of a face that nobody painted. */
const UNPAINTED = new RegExp(`^(${DEFAULT_SURFACE}|0|Layer0|FrontColor|BackColor|material(_\\d+)?)$`, "i");

/**
 * Drops triangles no wider than `leastWidth` and all but one of those that share their three vertices,
 * and then the vertices and surfaces that nothing uses.
 */
export function dropFaces(mesh: NamedMesh, leastWidth: number): NamedMesh & { warnings: string[] } {
  const { triangles, surfaceNames } = mesh;
  const surfaceOfTriangle = mesh.surfaceOfTriangle.slice();
  const areas = triangleAreas(mesh);
  const findTwin = twinFinder(triangles);
  const isUnpainted = surfaceNames.map((name) => UNPAINTED.test(name));
  const kept = new Uint32Array(areas.length);
  let [keptCount, duplicates, clash] = [0, 0, ""];
  for (let triangle = 0; triangle < areas.length; triangle++) {
    if (2 * areas[triangle] <= leastWidth * longestSpan(mesh, triangle)) continue;
    const twin = findTwin(triangle);
    if (twin === NONE) {
      kept[keptCount++] = triangle;
      continue;
    }
    duplicates++;
    const [earlier, later] = [surfaceOfTriangle[twin], surfaceOfTriangle[triangle]];
    if (earlier === later || isUnpainted[later]) continue;
    if (isUnpainted[earlier]) surfaceOfTriangle[twin] = later;
    else
      clash ||= ` Where two surfaces coincide the first is kept, as ${quote(surfaceNames[earlier])} is over ${quote(surfaceNames[later])}.`;
  }
  const warnings = duplicates > 0 ? [`Dropped ${counted(duplicates, "duplicate triangle")}.${clash}`] : [];
  return { ...keepOnly({ ...mesh, surfaceOfTriangle }, kept.subarray(0, keptCount)), warnings };
}

/** The triangle's greatest extent along an axis, which is within √3 of its longest edge. */
function longestSpan({ positions, triangles }: Mesh, triangle: number): number {
  let span = 0;
  for (let axis = 0; axis < 3; axis++) {
    const a = positions[3 * triangles[3 * triangle] + axis];
    const b = positions[3 * triangles[3 * triangle + 1] + axis];
    const c = positions[3 * triangles[3 * triangle + 2] + axis];
    span = Math.max(span, Math.max(a, b, c) - Math.min(a, b, c));
  }
  return span;
}

/** Gives a function that finds an earlier triangle on the same vertices, or else remembers this one. */
function twinFinder(triangles: Uint32Array): (triangle: number) => number {
  const table = new HashChains(triangles.length / 3);
  const uses = (triangle: number, vertex: number): boolean =>
    triangles[3 * triangle] === vertex ||
    triangles[3 * triangle + 1] === vertex ||
    triangles[3 * triangle + 2] === vertex;
  return (triangle) => {
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    const hash = hashOf(Math.min(a, b, c), Math.max(a, b, c), a + b + c);
    for (let other = table.first(hash); other !== NONE; other = table.next[other]) {
      if (uses(other, a) && uses(other, b) && uses(other, c)) return other;
    }
    table.add(hash, triangle);
    return NONE;
  };
}

function keepOnly(mesh: NamedMesh, kept: Uint32Array): NamedMesh {
  const triangles = new Uint32Array(3 * kept.length);
  const surfaceOfTriangle = new Uint32Array(kept.length);
  for (let triangle = 0; triangle < kept.length; triangle++) {
    surfaceOfTriangle[triangle] = mesh.surfaceOfTriangle[kept[triangle]];
    for (let corner = 0; corner < 3; corner++) {
      triangles[3 * triangle + corner] = mesh.triangles[3 * kept[triangle] + corner];
    }
  }
  const vertices = renumber(triangles, mesh.positions.length / 3);
  const positions = new Float64Array(3 * vertices.length);
  for (let vertex = 0; vertex < vertices.length; vertex++) {
    for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = mesh.positions[3 * vertices[vertex] + axis];
  }
  const surfaces = renumber(surfaceOfTriangle, mesh.surfaceNames.length);
  const surfaceNames = Array.from(surfaces, (surface) => mesh.surfaceNames[surface]);
  return { positions, triangles, surfaceNames, surfaceOfTriangle };
}

/** Renumbers `references` in place, by order of first use, and gives the old number of each new one. */
function renumber(references: Uint32Array, count: number): Uint32Array {
  const newNumbers = new Int32Array(count).fill(NONE);
  const oldNumbers = new Uint32Array(count);
  let used = 0;
  for (let at = 0; at < references.length; at++) {
    const old = references[at];
    if (newNumbers[old] === NONE) {
      newNumbers[old] = used;
      oldNumbers[used++] = old;
    }
    references[at] = newNumbers[old];
  }
  return oldNumbers.subarray(0, used);
}
