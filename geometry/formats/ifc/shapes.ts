// Mends, before the library meshes them, the entities that it would misread.

import * as ifc from "web-ifc";
import { damaged } from "../reader.ts";
import { type Entity, type IfcFile, referencesIn, textIn, valueIn } from "./ifc-file.ts";

/** The identifiers of representations that are not matter (IFC 4, IfcShapeRepresentation). */
const IMMATERIAL = /^(Annotation|Axis|Boundary|Box|Clearance|CoG|FootPrint|Lighting|Plan|Profile|WalkingLine)$/i;

/** Leaves a product only its body, since the library meshes every representation. Says whether it has one. */
export function keepOnlyBody(file: IfcFile, product: Entity): boolean {
  const all = referencesIn(file.follow(product.Representation).Representations);
  const identifiers = all.map((id) => textIn(file.entity(id).RepresentationIdentifier));
  const having = (test: (identifier: string) => boolean): number[] => all.filter((_, at) => test(identifiers[at]));
  const bodies = having((identifier) => /^Body$/i.test(identifier));
  const kept = bodies.length > 0 ? bodies : having((identifier) => !IMMATERIAL.test(identifier));
  if (kept.length > 0 && kept.length < all.length) {
    file.rewrite(Number(valueIn(product.Representation)), (attributes) => {
      attributes[2] = kept.map((value) => ({ type: ifc.REF, value }));
    });
  }
  return kept.length > 0;
}

/** Rewrites the faces of each face set that numbers its points through a `PnIndex`, to number them directly. */
export function resolvePointIndices(file: IfcFile): void {
  let freeId = file.api.GetMaxExpressID(file.id) + 1;
  for (const faceSet of [...file.idsOf(ifc.IFCTRIANGULATEDFACESET), ...file.idsOf(ifc.IFCPOLYGONALFACESET)]) {
    const isPolygonal = file.classOf(faceSet) === "IfcPolygonalFaceSet";
    const place = isPolygonal ? 3 : 4;
    const indices: unknown = file.api.GetRawLineData(file.id, faceSet).arguments[place];
    // The first edition of IFC 4 has lists of normals' numbers in that place.
    if (!Array.isArray(indices) || indices.length === 0 || Array.isArray(indices[0])) continue;
    const lookUp = (corners: unknown): unknown => {
      if (Array.isArray(corners)) return corners.map(lookUp);
      const index = indices[Number(valueIn(corners)) - 1];
      if (index === undefined) throw damaged("a face uses a point that its PnIndex lacks", `#${faceSet}`);
      return index;
    };
    // Another face set may share a face, so each gets a copy.
    const copyOf = (face: number): unknown => {
      file.rewrite(face, (rings) => rings.splice(0, rings.length, ...rings.map(lookUp)), freeId);
      return { type: ifc.REF, value: freeId++ };
    };
    file.rewrite(faceSet, (own) => {
      own[place - 1] = isPolygonal ? referencesIn(own[place - 1]).map(copyOf) : lookUp(own[place - 1]);
      own[place] = null;
    });
  }
}
