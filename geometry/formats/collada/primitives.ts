import type { Soup } from "../../mesh/soup.ts";
import { fan, strip } from "../../mesh/triangulate.ts";
import { vertexNumberFault } from "../reader.ts";
import type { ColladaDocument } from "./document.ts";
import type { Element } from "./xml.ts";

export const FACE_PRIMITIVES = new Set(["triangles", "polylist", "polygons", "trifans", "tristrips"]);

/** The packed positions of a `<mesh>`. */
export function positionsOf(document: ColladaDocument, mesh: Element): number[] {
  const input = inputWith(document, document.childAt(mesh, "vertices") ?? mesh, "POSITION");
  const source = document.follow(input, "source", "source");
  const accessor = document.childAt(source, "technique_common", "accessor");
  const values = document.numbersIn(
    document.childAt(source, "float_array") ?? document.find(accessor, "source", "float_array"),
  );
  const offset = document.numberAttribute(accessor, "offset", 0);
  const stride = document.numberAttribute(accessor, "stride", 3);
  if (!(offset >= 0 && stride >= 3)) throw document.faultAt(source, "these positions do not have x, y and z");
  // A <param> with no name stands for a value to be passed over.
  const named = document
    .childrenOf(accessor, "param")
    .flatMap((param, at) => (document.attribute(param, "name") ? [at] : []));
  const [x, y, z] = named.length >= 3 ? named : [0, 1, 2];
  const points: number[] = [];
  for (let at = offset; at + z < values.length; at += stride)
    points.push(values[at + x], values[at + y], values[at + z]);
  if (!points.every(Number.isFinite)) throw document.faultAt(source, "a position is not a number");
  return points;
}

/** Adds the faces of one of the `FACE_PRIMITIVES`. */
export function addPrimitive(
  document: ColladaDocument,
  primitive: Element,
  points: number[],
  soup: Soup,
  surface: number,
): void {
  // Each corner has one number for each distinct offset among the inputs.
  const offsetOf = (input: Element): number => document.numberAttribute(input, "offset", 0);
  const stride =
    1 + document.childrenOf(primitive, "input").reduce((most, input) => Math.max(most, offsetOf(input)), 0);
  const offset = offsetOf(inputWith(document, primitive, "VERTEX"));
  if (!(Number.isInteger(stride) && offset >= 0)) throw document.faultAt(primitive, "an input's offset is not a count");
  function cornersIn(list: Element | undefined): number[] {
    const corners = document.numbersIn(list).filter((_, at) => at % stride === offset);
    const fault = vertexNumberFault(corners, points.length / 3);
    if (fault) throw document.faultAt(primitive, fault);
    return corners;
  }

  const kind = document.nameOf(primitive);
  for (const corners of document.childrenOf(primitive, "p").map(cornersIn)) {
    if (kind === "triangles" && corners.length % 3 !== 0)
      throw document.faultAt(primitive, "its last triangle is incomplete");
    if (kind === "triangles") soup.addTriangles(surface, points, corners);
    else if (kind === "trifans") soup.addTriangles(surface, points, fan(corners));
    else if (kind === "tristrips") soup.addTriangles(surface, points, strip(corners));
    else if (kind === "polygons") soup.addFace(surface, points, corners);
    else for (const face of splitByCounts(document, primitive, corners)) soup.addFace(surface, points, face);
  }
  for (const holed of document.childrenOf(primitive, "ph")) {
    soup.addFace(
      surface,
      points,
      cornersIn(document.childAt(holed, "p")),
      document.childrenOf(holed, "h").map(cornersIn),
    );
  }
}

function splitByCounts(document: ColladaDocument, polylist: Element, corners: number[]): number[][] {
  const counts = document.numbersIn(document.childAt(polylist, "vcount"));
  if (counts.some((count) => count < 0) || counts.reduce((sum, count) => sum + count, 0) !== corners.length) {
    throw document.faultAt(polylist, "the corners of this polylist do not match its vcount");
  }
  let end = 0;
  return counts.map((count) => {
    end += count;
    return corners.slice(end - count, end);
  });
}

function inputWith(document: ColladaDocument, parent: Element, semantic: string): Element {
  const input = document.childrenOf(parent, "input").find((one) => document.attribute(one, "semantic") === semantic);
  if (input === undefined) throw document.faultAt(parent, `<${document.nameOf(parent)}> has no ${semantic} input`);
  return input;
}
