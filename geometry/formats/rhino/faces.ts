import type { Brep, BrepEdge, BrepFace, BrepLoop, Mesh, RhinoModule } from "rhino3dm";
import { dot, vectorAt } from "../../../base/vector.ts";
import type { Soup } from "../../mesh/soup.ts";

/** Straight pieces for each span of a curve. A full circle has four spans. */
const STEPS_PER_SPAN = 8;
const MAX_STEPS = 512;

export function addMesh(soup: Soup, surface: number, mesh: Mesh): void {
  const [vertices, faces] = [mesh.vertices(), mesh.faces()];
  const points = Array.from({ length: vertices.count }, (_, vertex) => vertices.point3dAt(vertex)).flat();
  for (let face = 0, count = faces.count; face < count; face++) {
    const corners = faces.get(face);
    soup.addFace(surface, points, corners[2] === corners[3] ? corners.slice(0, 3) : corners);
  }
}

/** Adds each face of a polysurface from its stored mesh, or else from its shape. Gives the number that it could not. */
export function addBrep(soup: Soup, surface: number, brep: Brep, rhino: RhinoModule): number {
  const faces = brep.faces();
  let skipped = 0;
  for (let at = 0; at < faces.count; at++) {
    const face = faces.get(at);
    const mesh = face.getMesh(rhino.MeshType.Any);
    if (mesh) addMesh(soup, surface, mesh);
    else if (isFlat(face)) addFlatFace(soup, surface, face, brep);
    else if (face.duplicateFace(false).isSurface) addUntrimmedFace(soup, surface, face);
    else skipped++;
  }
  return skipped;
}

/** Compares normals, since the library's `isPlanar` says yes to a cylinder. */
function isFlat(face: BrepFace): boolean {
  const [us, vs] = sampleParameters(face);
  const normals = us.flatMap((u) => vs.map((v) => vectorAt(face.normalAt(u, v), 0)));
  return normals.every((normal) => dot(normal, normals[0]) > 1 - 1e-8);
}

function sampleParameters(face: BrepFace): number[][] {
  return [0, 1].map((direction) => subdivide(face.getSpanVector(direction), face.degree(direction)));
}

/** The first loop of a face is its outline, and the others are holes. */
function addFlatFace(soup: Soup, surface: number, face: BrepFace, brep: Brep): void {
  const points: number[] = [];
  const { loops } = face;
  const [outline = [], ...holes] = Array.from({ length: loops.count }, (_, loop) =>
    loopPoints(loops.get(loop), brep).map((point) => points.push(...point) / 3 - 1),
  );
  soup.addFace(surface, points, outline, holes);
}

function loopPoints({ trims }: BrepLoop, brep: Brep): number[][] {
  const edges = brep.edges();
  return Array.from({ length: trims.count }, (_, at) => trims.get(at))
    .filter((trim) => trim.edgeIndex >= 0)
    .flatMap((trim) => {
      const points = edgePoints(edges.get(trim.edgeIndex));
      return (trim.isReversed ? points.reverse() : points).slice(1);
    });
}

function edgePoints(edge: BrepEdge): number[][] {
  const curve = edge.toNurbsCurve();
  const [start, end] = curve.domain;
  const knots = [...new Set(curve.knots().toList())].filter((knot) => knot >= start && knot <= end);
  return subdivide(knots, curve.degree).map((parameter) => curve.pointAt(parameter));
}

function addUntrimmedFace(soup: Soup, surface: number, face: BrepFace): void {
  const [us, vs] = sampleParameters(face);
  const points = us.flatMap((u) => vs.flatMap((v) => face.pointAt(u, v)));
  for (let row = 1; row < us.length; row++) {
    for (let column = 1; column < vs.length; column++) {
      const last = row * vs.length + column;
      soup.addFace(surface, points, [last - vs.length - 1, last - vs.length, last, last - 1]);
    }
  }
}

/** The parameters at which to sample a curve with these knots. One of degree 1 is straight between them. */
function subdivide(knots: number[], degree: number): number[] {
  const steps = degree === 1 ? 1 : Math.min(STEPS_PER_SPAN, Math.ceil(MAX_STEPS / knots.length));
  const between = (from: number, to: number): number[] =>
    Array.from({ length: steps }, (_, step) => from + ((to - from) * (step + 1)) / steps);
  return knots.flatMap((knot, at) => (at === 0 ? [knot] : between(knots[at - 1], knot)));
}
