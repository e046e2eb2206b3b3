import * as ifc from "web-ifc";
import { InputError } from "../../base/input-error.ts";
import { decodeText, narrowText } from "../../base/text.ts";
import { length, vectorAt } from "../../base/vector.ts";
import { counted } from "../../base/wording.ts";
import { checkDocumentSize } from "../limits.ts";
import { doubleAreaVector, type Mesh } from "../mesh/measure.ts";
import { Soup, type SurfaceTable } from "../mesh/soup.ts";
import { compose, fromColumns, transformPoints, Y_UP_TO_Z_UP } from "../mesh/transform.ts";
import { cutOff, type Drawing, damaged, type ReadContext } from "./reader.ts";

const PREFIXES: Record<string, number> = { MICRO: 1e-6, MILLI: 1e-3, CENTI: 0.01, DECI: 0.1, KILO: 1000 };
/** A face of a space is a floor or a ceiling if it slopes less than 60°. */
const LEAST_LEVEL_COSINE = 0.5;

interface Product {
  /** Such as `IfcWall`. */
  kind: string;
  line: Partial<Record<"Name" | "LongName" | "ObjectType" | "PredefinedType", { value?: unknown } | null>>;
}

/** IFC 2x3 and 4. If the file has spaces, they are the rooms; otherwise its building elements are. */
export async function readIfc(file: Uint8Array, { surfaces }: ReadContext): Promise<Drawing> {
  checkDocumentSize(file, "IFC");
  const bytes = narrowText(file);
  if (!decodeText(bytes.subarray(0, 1024)).includes("ISO-10303-21")) {
    throw new InputError("it is not an IFC file in STEP form. Export it as plain IFC, not as XML or ZIP.");
  }
  if (!decodeText(bytes.subarray(-65536)).includes("END-ISO-10303-21")) throw cutOff("it has no END-ISO-10303-21");
  const api = new ifc.IfcAPI();
  await api.Init();
  api.SetLogLevel(ifc.LogLevel.LOG_LEVEL_OFF);
  try {
    const id = api.OpenModel(bytes, { CIRCLE_SEGMENTS: 24 });
    if (id < 0) throw new InputError("its IFC version is not known. Export it as IFC 2x3 or IFC 4.");
    return new IfcModel(api, id, surfaces).read();
  } catch (error) {
    // The library throws whatever a broken entity leads it into.
    throw error instanceof InputError ? error : damaged("its entities are not valid IFC");
  }
}

class IfcModel {
  private readonly soup = new Soup();

  constructor(
    private readonly api: ifc.IfcAPI,
    private readonly id: number,
    private readonly surfaces: SurfaceTable,
  ) {}

  read(): Drawing {
    const warnings: string[] = [];
    const spaces = this.forEachMesh(this.idsOf(ifc.IFCSPACE), (mesh, space) => this.addSpace(mesh, space));
    if (spaces > 0) {
      warnings.push(
        `Read ${counted(spaces, "IfcSpace")} as the room, without windows, doors or fittings. ` +
          'To read the building elements instead, add "IfcSpace" to model.ignore.',
      );
    } else {
      const immaterial = new Set([...this.idsOf(ifc.IFCFEATUREELEMENT), ...this.idsOf(ifc.IFCVIRTUALELEMENT)]);
      const elements = this.idsOf(ifc.IFCELEMENT).filter((element) => !immaterial.has(element));
      this.forEachMesh(elements, (mesh, element) => {
        this.soup.addTriangles(this.surfaces.numberOf(elementName(element)), mesh.positions, mesh.triangles);
      });
    }
    return { soup: this.soup, metresPerUnit: this.metresPerUnit(), up: "z", warnings };
  }

  private idsOf(type: number): number[] {
    const ids = this.api.GetLineIDsWithType(this.id, type, true);
    return Array.from({ length: ids.size() }, (_, at) => ids.get(at));
  }

  /** Visits the meshes of the products that are not ignored, and counts the products that had any. */
  private forEachMesh(ids: number[], visit: (mesh: Mesh, product: Product) => void): number {
    const { api, id } = this;
    let count = 0;
    for (const productId of ids) {
      const product: Product = {
        kind: api.GetNameFromTypeCode(api.GetLineType(id, productId)),
        line: api.GetLine(id, productId),
      };
      const names = [product.kind, textOf(product, "Name"), textOf(product, "LongName")];
      if (names.some((name) => name !== "" && this.surfaces.ignore.has(name))) continue;
      const meshes: Mesh[] = [];
      const keep = ({ geometries }: ifc.FlatMesh): void => {
        for (let at = 0; at < geometries.size(); at++) meshes.push(this.meshOf(geometries.get(at)));
      };
      api.StreamMeshes(id, [productId], keep, false);
      for (const mesh of meshes) visit(mesh, product);
      if (meshes.length > 0) count++;
    }
    return count;
  }

  /** The library gives a position and a normal for each vertex, and turns the model so that y is up. */
  private meshOf(placed: ifc.PlacedGeometry): Mesh {
    const geometry = this.api.GetGeometry(this.id, placed.geometryExpressID);
    const vertices = this.api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
    const triangles = this.api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
    geometry.delete();
    const positions = new Float64Array(vertices.filter((_, at) => at % 6 < 3));
    transformPoints(compose(Y_UP_TO_Z_UP, fromColumns(placed.flatTransformation)), positions);
    return { positions, triangles };
  }

  /** Names each face of a space as floor, ceiling or walls, by the way in which it faces. */
  private addSpace(mesh: Mesh, space: Product): void {
    const name = textOf(space, "LongName") || textOf(space, "Name") || "space";
    const normals = Array.from({ length: mesh.triangles.length / 3 }, (_, triangle) =>
      doubleAreaVector(mesh, triangle),
    );
    // By the divergence theorem, this has the sign of the normals: positive if they point outwards.
    const outwards = Math.sign(normals.reduce((sum, normal, at) => sum + normal[2] * centreHeight(mesh, at), 0));
    normals.forEach((normal, triangle) => {
      const rise = (outwards * normal[2]) / length(normal);
      const level = rise > 0 ? "ceiling" : "floor";
      const surface = this.surfaces.numberOf(`${name} ${Math.abs(rise) > LEAST_LEVEL_COSINE ? level : "walls"}`);
      this.soup.addTriangles(surface, mesh.positions, mesh.triangles.subarray(3 * triangle, 3 * triangle + 3));
    });
  }

  private metresPerUnit(): number | undefined {
    const [projectId] = this.idsOf(ifc.IFCPROJECT);
    const assignment = projectId && this.api.GetLine(this.id, projectId).UnitsInContext;
    const units: Unit[] = assignment ? this.api.GetLine(this.id, assignment.value, true).Units : [];
    const unit = units.find((candidate) => candidate.UnitType?.value === "LENGTHUNIT");
    return unit && metresIn(unit);
  }
}

/** An SI unit with its prefix, or one that is defined as a multiple of another. */
interface Unit {
  UnitType?: { value: string };
  Prefix?: { value: string } | null;
  ConversionFactor?: { ValueComponent: { value: number }; UnitComponent: Unit };
}

function metresIn({ Prefix, ConversionFactor }: Unit): number {
  if (ConversionFactor) return ConversionFactor.ValueComponent.value * metresIn(ConversionFactor.UnitComponent);
  return Prefix ? PREFIXES[Prefix.value] : 1;
}

function centreHeight({ positions, triangles }: Mesh, triangle: number): number {
  return [0, 1, 2].reduce((sum, corner) => sum + vectorAt(positions, triangles[3 * triangle + corner])[2] / 3, 0);
}

function textOf({ line }: Product, attribute: keyof Product["line"]): string {
  return String(line[attribute]?.value ?? "");
}

/** "Wall", "Slab floor", or with the type that the designer chose, "Wall: Brick 200". */
function elementName(element: Product): string {
  const kind = element.kind.replace(/^Ifc|StandardCase$/gi, "");
  const role = textOf(element, "PredefinedType")
    .match(/^(FLOOR|FLOORING|ROOF|CEILING)$/)?.[0]
    .toLowerCase();
  const type = textOf(element, "ObjectType");
  return `${kind}${role ? ` ${role}` : ""}${type ? `: ${type}` : ""}`;
}
