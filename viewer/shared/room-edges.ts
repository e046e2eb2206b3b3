import { cornersOf, cross, dot, normalise, subtract, type Vector3, vectorAt } from "../../base/vector.ts";
import type { RoomMesh } from "../../pipeline/formats/mesh.ts";

export interface Edge {
  from: Vector3;
  to: Vector3;
  /** The triangles that meet at it. */
  triangles: number[];
}

/** Faces that meet at less than about 20° belong to one curved surface. */
const SMOOTH_COSINE = 0.94;

/** The unit normal on the side from which the corners run anticlockwise. */
export function normalOf([a, b, c]: readonly Vector3[]): Vector3 {
  return normalise(cross(subtract(b, a), subtract(c, a)));
}

const edgesByMesh = new WeakMap<RoomMesh, Edge[]>();

/** The edges that a draughtsman would draw: corners, rims, and the borders between surfaces. */
export function drawnEdges(mesh: RoomMesh): readonly Edge[] {
  const edges = edgesByMesh.get(mesh) ?? findEdges(mesh);
  edgesByMesh.set(mesh, edges);
  return edges;
}

function findEdges(mesh: RoomMesh): Edge[] {
  const { positions, triangles, surfaceOfTriangle } = mesh;
  const vertexCount = positions.length / 3;
  const edges = new Map<number, Edge>();
  for (let corner = 0; corner < triangles.length; corner++) {
    const [from, to] = [triangles[corner], triangles[corner % 3 === 2 ? corner - 2 : corner + 1]];
    const key = Math.min(from, to) * vertexCount + Math.max(from, to);
    const edge = edges.get(key) ?? { from: vectorAt(positions, from), to: vectorAt(positions, to), triangles: [] };
    edge.triangles.push(Math.floor(corner / 3));
    edges.set(key, edge);
  }
  const normals = Array.from(surfaceOfTriangle, (_, triangle) => normalOf(cornersOf(mesh, triangle)));
  const isSeam = ([a, b]: number[]): boolean =>
    surfaceOfTriangle[a] === surfaceOfTriangle[b] && Math.abs(dot(normals[a], normals[b])) > SMOOTH_COSINE;
  return [...edges.values()].filter((edge) => edge.triangles.length !== 2 || !isSeam(edge.triangles));
}
