import type { Vector3 } from "../../../base/vector.ts";
import { readModel } from "../../../geometry/read-model.ts";
import { checkScene } from "../../../scene/check-scene.ts";
import { makeTraceable } from "../../../scene/prepared-model.ts";
import { assembleScene } from "../../../scene/prepared-scene.ts";
import { type InitFlags, proposeScene } from "../../../workflows/setup/propose-scene.ts";
import { box, moved, type Polygon, toObj } from "../../tracing/shapes.ts";

export type Extent = [min: Vector3, max: Vector3];

/** A box whose faces are named floor, ceiling and wall0 to wall3, or all alike. */
export function block([min, max]: Extent, name?: string): Polygon[] {
  const faces = box(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
  return moved(faces, ([x, y, z]) => [min[0] + x, min[1] + y, min[2] + z]).map((face) => ({
    ...face,
    surface: name ?? face.surface,
  }));
}

/** The floor, the ceiling and the four walls round a room, each as a solid. */
// biome-ignore format: a solid to a line
export function solidsAround([[x0, y0, z0], [x1, y1, z1]]: Extent, t: number): Extent[] {
  return [
    [[x0 - t, y0 - t, z0 - t], [x1 + t, y1 + t, z0]],
    [[x0 - t, y0 - t, z1], [x1 + t, y1 + t, z1 + t]],
    [[x0 - t, y0 - t, z0], [x1 + t, y0, z1]],
    [[x0 - t, y1, z0], [x1 + t, y1 + t, z1]],
    [[x0 - t, y0, z0], [x0, y1, z1]],
    [[x1, y0, z0], [x1 + t, y1, z1]],
  ];
}

export const holds = ([min, max]: Extent, point: readonly number[]) =>
  point.every((value, axis) => value > min[axis] && value < max[axis]);

export interface TestModel {
  file: string;
  text: string;
}

export const objModel = (polygons: Polygon[]) => ({
  file: "a.obj",
  text: `# File units = meters\n# Z up\n${toObj(polygons)}`,
});

export async function load({ file, text }: TestModel, options = {}) {
  return { ...(await readModel(Buffer.from(text), file, options)), files: [{ path: file, sha256: "" }] };
}

export const propose = (model: TestModel, flags?: InitFlags) =>
  proposeScene((options) => load(model, options), model.file, flags);

/** The scene made ready to trace, with no file on disk. */
export function assemble(model: TestModel, scene: object) {
  const loaded = checkScene({ version: 1, model: model.file, ...scene }, { folder: ".", label: "scene.json" });
  const settings = loaded.scene.model;
  return assembleScene(loaded, {
    readModel: async () => ({ model: makeTraceable(await load(model, settings), settings.space), inputs: [] }),
    readFile: () => Promise.reject(new Error("the scene has no other file")),
  });
}

/** Writes IFC 4 in metres, with a box for every body. */
export class IfcWriter {
  private readonly lines: string[] = [];
  private readonly origin = this.add(`IFCAXIS2PLACEMENT3D(${this.add("IFCCARTESIANPOINT((0.,0.,0.))")},$,$)`);
  private readonly context = this.add(`IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,${this.origin},$)`);
  private readonly placement = this.add(`IFCLOCALPLACEMENT($,${this.origin})`);
  private readonly up = this.add("IFCDIRECTION((0.,0.,1.))");

  constructor() {
    const units = this.add(`IFCUNITASSIGNMENT((${this.add("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)")}))`);
    this.add(`IFCPROJECT(${this.globalId()},$,'P',$,$,$,$,(${this.context}),${units})`);
  }

  add(entity: string) {
    return `#${this.lines.push(`#${this.lines.length + 1}=${entity};`)}`;
  }

  globalId() {
    return `'${String(this.lines.length).padStart(22, "0")}'`;
  }

  solid([min, max]: Extent) {
    const [x, y] = [0, 1].map((axis) => ((min[axis] + max[axis]) / 2).toFixed(4));
    const [width, depth, height] = [0, 1, 2].map((axis) => (max[axis] - min[axis]).toFixed(4));
    const at = this.add(`IFCAXIS2PLACEMENT3D(${this.add(`IFCCARTESIANPOINT((${x},${y},${min[2].toFixed(4)}))`)},$,$)`);
    const profile = this.add(`IFCRECTANGLEPROFILEDEF(.AREA.,$,$,${width},${depth})`);
    return this.add(`IFCEXTRUDEDAREASOLID(${profile},${at},${this.up},${height})`);
  }

  /** Takes the items by their representation's identifier. */
  private shape(items: Record<string, string>) {
    const representations = Object.entries(items).map(([identifier, item]) =>
      this.add(`IFCSHAPEREPRESENTATION(${this.context},'${identifier}','SweptSolid',(${item}))`),
    );
    return `${this.placement},${this.add(`IFCPRODUCTDEFINITIONSHAPE($,$,(${representations}))`)}`;
  }

  space(number: string, name: string, body: Extent | string, type = "INTERNAL") {
    const shape = this.shape({ Body: typeof body === "string" ? body : this.solid(body) });
    return this.add(`IFCSPACE(${this.globalId()},$,'${number}',$,$,${shape},'${name}',.ELEMENT.,.${type}.,$)`);
  }

  element(kind: string, type: string, body: Extent | Record<string, string>) {
    const shape = this.shape(Array.isArray(body) ? { Body: this.solid(body) } : body);
    return this.add(`${kind}(${this.globalId()},$,$,$,'${type}',${shape},$,$)`);
  }

  model(): TestModel {
    const header = "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('IFC4'));";
    return {
      file: "a.ifc",
      text: `ISO-10303-21;\nHEADER;\n${header}\nENDSEC;\nDATA;\n${this.lines.join("\n")}\nENDSEC;\nEND-ISO-10303-21;\n`,
    };
  }
}

/** Rooms of 7 × 5 × 3 m, numbered "storey.row.column", between slabs and walls that run the length of the building. */
// biome-ignore format: a solid to a line
export function officeBlock(columns: number, rows: number, storeys: number): TestModel {
  const file = new IfcWriter();
  const [width, depth] = [7.2 * columns, 5.2 * rows];
  for (let storey = 0; storey <= storeys; storey++) {
    const z = 3.2 * storey;
    file.element("IFCSLAB", "Concrete", [[-0.2, -0.2, z - 0.2], [width, depth, z]]);
    if (storey === storeys) break;
    for (let i = 0; i <= columns; i++) file.element("IFCWALL", "Brick", [[7.2 * i - 0.2, -0.2, z], [7.2 * i, depth, z + 3]]);
    for (let j = 0; j <= rows; j++) file.element("IFCWALL", "Brick", [[-0.2, 5.2 * j - 0.2, z], [width, 5.2 * j, z + 3]]);
    for (let room = 0; room < columns * rows; room++) {
      const [i, j] = [room % columns, Math.floor(room / columns)];
      const [x, y, number] = [7.2 * i, 5.2 * j, `${storey}.${j}.${i}`];
      file.space(number, "Office", [[x, y, z], [x + 7, y + 5, z + 3]]);
      file.element("IFCFURNITURE", `Cupboard ${number}`, [[x, y, z], [x + 2, y + 0.5, z + 2]]);
    }
  }
  return file.model();
}
