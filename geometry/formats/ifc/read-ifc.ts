import * as ifc from "web-ifc";
import { InputError } from "../../../base/input-error.ts";
import { decodeText, narrowText } from "../../../base/text.ts";
import { length, vectorAt } from "../../../base/vector.ts";
import { quoteSome } from "../../../base/wording.ts";
import { type DrawnSpace, outwardNormals, signedVolume } from "../../building.ts";
import { checkDocumentSize } from "../../limits.ts";
import type { Mesh } from "../../mesh/measure.ts";
import { Soup } from "../../mesh/soup.ts";
import { tidyName } from "../../names.ts";
import { Counter, cutOff, type Drawing, damaged, type ReadContext } from "../reader.ts";
import { type Entity, IfcFile, textIn } from "./ifc-file.ts";
import { externalSpaces, hiddenLayers, materialNames, metresPerUnit } from "./relations.ts";
import { keepOnlyBody, resolvePointIndices } from "./shapes.ts";

/** A face is a floor or a ceiling if it slopes less than 60°. */
const LEAST_LEVEL_COSINE = 0.5;

interface Product {
  id: number;
  /** Such as `IfcWall`. */
  kind: string;
  entity: Entity;
  meshes: Mesh[];
}

/** IFC 2x3 and 4: its spaces, and its building elements if it has no spaces or they are asked for. */
export async function readIfc(content: Uint8Array, context: ReadContext): Promise<Drawing> {
  checkDocumentSize(content, "IFC");
  const bytes = narrowText(content);
  if (!decodeText(bytes.subarray(0, 1024)).includes("ISO-10303-21")) {
    throw new InputError("it is not an IFC file in STEP form. Export it as plain IFC, not as XML or ZIP.");
  }
  if (!decodeText(bytes.subarray(-65536)).includes("END-ISO-10303-21")) throw cutOff("it has no END-ISO-10303-21");
  try {
    return new IfcReader(await IfcFile.open(bytes), context).read();
  } catch (error) {
    // The library throws whatever a broken entity leads it into.
    throw error instanceof InputError ? error : damaged("its entities are not valid IFC");
  }
}

class IfcReader {
  private readonly soup = new Soup();
  private readonly finishNames = new Map<string, string>();
  private readonly leftOut = new Counter();
  private readonly faulty = new Counter();

  constructor(
    private readonly file: IfcFile,
    private readonly context: ReadContext,
  ) {}

  read(): Drawing {
    const { file, soup, finishNames } = this;
    resolvePointIndices(file);
    const spaceIds = file.idsOf(ifc.IFCSPACE);
    const external = externalSpaces(file, new Set(spaceIds));
    const spaces = [...this.products(spaceIds)].map((space) => this.spaceOf(space, external.has(space.id)));
    const { withElements, surfaces } = this.context;
    if (spaces.length === 0 || (!surfaces.ignore.has("IfcElement") && withElements))
      this.addElements(spaces.length > 0);
    return { soup, spaces, finishNames, metresPerUnit: metresPerUnit(file), up: "z", warnings: this.warnings() };
  }

  /** Those that are not ignored, and have a body. */
  private *products(ids: number[]): Generator<Product> {
    const { file, context } = this;
    for (const id of ids) {
      const [kind, entity] = [file.classOf(id), file.entity(id)];
      const names = [kind, textIn(entity.Name), textIn(entity.LongName), textIn(entity.GlobalId)];
      if (names.some((name) => name !== "" && context.surfaces.ignore.has(name))) continue;
      // A stair or a curtain wall has no shape where its parts have theirs.
      if (!entity.Representation && kind !== "IfcSpace") continue;
      if (/^PROVISIONFOR/i.test(textIn(entity.PredefinedType) + textIn(entity.ObjectType))) continue;
      if (!keepOnlyBody(file, entity)) {
        this.leftOut.add(`${kind} (no 3D body)`);
        continue;
      }
      const { meshes, faults } = file.meshesOf(id);
      if (meshes.length === 0) this.leftOut.add(`${kind} (${faults[0] ?? "its body gives no faces"})`);
      else {
        if (faults.length > 0) this.faulty.add(`${kind} (${faults[0]})`);
        yield { id, kind, entity, meshes };
      }
    }
  }

  /** Names each face of a space as floor, ceiling or walls, by the way in which it faces. */
  private spaceOf({ entity, meshes }: Product, isSaidExternal: boolean): DrawnSpace {
    const number = tidyName(textIn(entity.Name)) || undefined;
    const name = tidyName(textIn(entity.LongName)) || number || "space";
    const type = textIn(entity.PredefinedType ?? entity.InteriorOrExteriorSpace);
    const mesh = joinOutwards(meshes);
    const surfaceOfTriangle = outwardNormals(mesh).map((normal) => {
      const level = normal[2] > 0 ? "ceiling" : "floor";
      const part = Math.abs(normal[2]) > LEAST_LEVEL_COSINE * length(normal) ? level : "walls";
      // A space's name is its use, and says nothing of its finish.
      this.finishNames.set(`${name} ${part}`, part);
      return this.context.surfaces.numberOf(`${name} ${part}`);
    });
    const isExternal = type === "EXTERNAL" || isSaidExternal;
    return { name, number, id: textIn(entity.GlobalId), isExternal, isZone: type === "GFA", mesh, surfaceOfTriangle };
  }

  /** In a room, one slab is the floor and its twin the ceiling, so `hasSoffits` names their undersides apart. */
  private addElements(hasSoffits: boolean): void {
    const { file, soup } = this;
    const immaterial = new Set([...file.idsOf(ifc.IFCFEATUREELEMENT), ...file.idsOf(ifc.IFCVIRTUALELEMENT)]);
    const ids = [...file.idsOf(ifc.IFCELEMENT), ...file.idsOf(ifc.IFCPROXY)].filter((id) => !immaterial.has(id));
    const materials = materialNames(file);
    for (const element of this.products(ids)) {
      const surfaceAs = (role: string | undefined): number => {
        const name = tidyName(elementName(element, role));
        const material = materials.get(element.id);
        if (material && !this.finishNames.has(name)) this.finishNames.set(name, `${name} ${material}`);
        return this.context.surfaces.numberOf(name);
      };
      const role = /^(FLOOR|FLOORING|ROOF|CEILING)$/.exec(textIn(element.entity.PredefinedType))?.[0].toLowerCase();
      const surface = surfaceAs(role);
      const underside = hasSoffits && /^IfcSlab/.test(element.kind) && role !== "roof" ? surfaceAs("soffit") : surface;
      for (const mesh of element.meshes) {
        if (underside === surface) soup.addTriangles(surface, mesh.positions, mesh.triangles);
        else {
          for (const [triangle, normal] of outwardNormals(mesh).entries()) {
            const facesDown = normal[2] < -LEAST_LEVEL_COSINE * length(normal);
            soup.addTriangles(facesDown ? underside : surface, mesh.positions, vectorAt(mesh.triangles, triangle));
          }
        }
      }
    }
  }

  private warnings(): string[] {
    const advice = "Export them as meshes, as the IFC 4 Reference View does.";
    const hidden = hiddenLayers(this.file);
    return [
      this.leftOut.counts.size > 0 && `Left out, as they could not be meshed: ${this.leftOut}. ${advice}`,
      this.faulty.counts.size > 0 &&
        `Meshed with faults, so faces may be missing or misplaced: ${this.faulty}. ${advice}`,
      hidden.length > 0 &&
        `Hidden layers were read too: ${quoteSome(hidden)}. To leave their elements out, list those in model.ignore.`,
    ].filter((warning) => warning !== false);
  }
}

/** One mesh, with every solid's normals pointing out of it. */
function joinOutwards(meshes: readonly Mesh[]): Mesh {
  const soup = new Soup();
  for (const mesh of meshes) {
    soup.addTriangles(0, mesh.positions, signedVolume(mesh) < 0 ? mesh.triangles.toReversed() : mesh.triangles);
  }
  const positions = soup.corners.view().slice();
  return { positions, triangles: Uint32Array.from({ length: positions.length / 3 }, (_, corner) => corner) };
}

/** "Wall", "Slab floor", or with the type that the designer chose, "Wall: Brick 200". */
function elementName({ kind, entity }: Product, role: string | undefined): string {
  const type = textIn(entity.ObjectType);
  return `${kind.replace(/^Ifc|StandardCase$/gi, "")}${role ? ` ${role}` : ""}${type ? `: ${type}` : ""}`;
}
