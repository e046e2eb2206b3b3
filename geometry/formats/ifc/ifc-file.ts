import * as ifc from "web-ifc";
import { InputError } from "../../../base/input-error.ts";
import type { Mesh } from "../../mesh/measure.ts";
import { compose, fromColumns, transformPoints, Y_UP_TO_Z_UP } from "../../mesh/transform.ts";

/** An entity's attributes by name, as the library gives them. */
export type Entity = Record<string, unknown>;

/** The value of a text, number, enumeration or reference; and the numbers of the entities that a list refers to. */
export const valueIn = (attribute: unknown): unknown => (attribute as { value?: unknown } | null | undefined)?.value;
export const textIn = (attribute: unknown): string => String(valueIn(attribute) ?? "");
export const referencesIn = (attribute: unknown): number[] =>
  [attribute ?? []].flat().map((item) => Number(valueIn(item)));

/** The library says this of optional references that are left out, such as a profile's position. */
const HARMLESS = "unexpected token type, expected REF";

/** An open file, behind the few calls that the reader needs. */
export class IfcFile {
  private constructor(
    readonly api: ifc.IfcAPI,
    readonly id: number,
    /** What the library has logged and nobody has taken yet. */
    private readonly log: string[],
  ) {}

  static async open(bytes: Uint8Array): Promise<IfcFile> {
    const api = new ifc.IfcAPI();
    const log: string[] = [];
    await withConsoleInto(log, () => api.Init());
    api.SetLogLevel(ifc.LogLevel.LOG_LEVEL_OFF);
    api.wasmModule.SetLogLevel(ifc.LogLevel.LOG_LEVEL_ERROR);
    const id = api.OpenModel(bytes, { CIRCLE_SEGMENTS: 24 });
    if (id < 0) throw new InputError("its IFC version is not known. Export it as IFC 2x3 or IFC 4.");
    return new IfcFile(api, id, log);
  }

  /** Subtypes included. */
  idsOf(type: number): number[] {
    const ids = this.api.GetLineIDsWithType(this.id, type, true);
    return Array.from({ length: ids.size() }, (_, at) => ids.get(at));
  }

  entity(id: number): Entity {
    return this.api.GetLine(this.id, id) ?? {};
  }

  /** The entity that an attribute refers to. It has no attributes if there is none. */
  follow(reference: unknown): Entity {
    return valueIn(reference) ? this.entity(Number(valueIn(reference))) : {};
  }

  /** Such as `IfcWall`. */
  classOf(id: number): string {
    return this.api.GetNameFromTypeCode(this.api.GetLineType(this.id, id));
  }

  /** Changes the attributes of an entity, by their places, and stores it under its own number or a new one. */
  rewrite(id: number, change: (attributes: unknown[]) => void, newId: number = id): void {
    const line = this.api.GetRawLineData(this.id, id);
    change(line.arguments);
    this.api.WriteRawLineData(this.id, { ...line, ID: newId });
  }

  /** A product's solids in the file's own unit with z up, and the library's complaints about them. */
  meshesOf(product: number): { meshes: Mesh[]; faults: string[] } {
    const meshes: Mesh[] = [];
    const keep = ({ geometries }: ifc.FlatMesh): void => {
      for (let at = 0; at < geometries.size(); at++) meshes.push(this.meshOf(geometries.get(at)));
    };
    this.log.length = 0;
    this.api.StreamMeshes(this.id, [product], keep, false);
    return {
      meshes: meshes.filter(({ triangles }) => triangles.length > 0),
      faults: this.log.map(faultIn).filter((fault) => fault !== HARMLESS),
    };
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
}

/** The library has no hook for its log, but keeps the console's functions as they are when it is started. */
function withConsoleInto<Result>(lines: string[], start: () => Result): Result {
  const { log, error } = console;
  const record = (line: unknown): void => void lines.push(String(line));
  Object.assign(console, { log: record, error: record });
  try {
    return start();
  } finally {
    Object.assign(console, { log, error });
  }
}

/** "unexpected mesh type", from "[WEB-IFC][error][GetMesh()] unexpected mesh type 123". */
function faultIn(line: string): string {
  return line.replace(/^.*\]\s*|[\s\d!]+$/g, "");
}
