import rhino3dm, {
  type File3dm,
  type GeometryBase,
  type ObjectAttributes,
  type RhinoModule,
  type Transform as RhinoTransform,
} from "rhino3dm";
import { InputError } from "../../../base/input-error.ts";
import { checkDocumentSize } from "../../limits.ts";
import { assemble, INHERITED, Part } from "../../mesh/assembly.ts";
import { DEFAULT_SURFACE, IGNORED, type SurfaceTable } from "../../mesh/soup.ts";
import { IDENTITY, type Transform } from "../../mesh/transform.ts";
import { HIDDEN_OBJECTS, hiddenWarnings } from "../hidden.ts";
import { Counter, cutOff, type Drawing, damaged, dataViewOf, hasTextAt, type ReadContext } from "../reader.ts";
import { addBrep, addMesh } from "./faces.ts";

const METRES = {
  ...{ Microns: 1e-6, Millimeters: 1e-3, Centimeters: 0.01, Decimeters: 0.1, Meters: 1, Dekameters: 10 },
  ...{
    Hectometers: 100,
    Kilometers: 1000,
    Mils: 2.54e-5,
    Inches: 0.0254,
    Feet: 0.3048,
    Yards: 0.9144,
    Miles: 1609.344,
  },
};
const END_OF_FILE_CHUNK = 0x7fff;
const HOW_TO_MESH = "In Rhino, show them in a shaded view and save without Save Small, or run Mesh on them.";

/** Rhino 3DM. A face's surface is its layer. */
export async function readRhino(bytes: Uint8Array, { surfaces }: ReadContext): Promise<Drawing> {
  checkDocumentSize(bytes, "3DM");
  if (!hasTextAt(bytes, "3D Geometry File Format")) throw damaged("it does not begin as a Rhino file does");
  if (!hasEndMark(bytes)) throw cutOff("it has no end mark");
  // A new instance for each file, so that all of its memory goes when the file is done with.
  const rhino = await rhino3dm({ print() {}, printErr() {} });
  try {
    return new RhinoReader(rhino, rhino.File3dm.fromByteArray(bytes), surfaces).read();
  } catch (error) {
    // The library gives null, or traps, where a file is broken.
    throw error instanceof InputError ? error : damaged("it cannot be opened as a Rhino file");
  }
}

/** The last chunk is its code, its length and the file's length. Those two have 8 bytes from Rhino 5 on, and 4 before. */
function hasEndMark(bytes: Uint8Array): boolean {
  return [20, 12].some((size) => dataViewOf(bytes).getUint32(bytes.length - size, true) === END_OF_FILE_CHUNK);
}

/** Entry by entry, since the library's `toFloatArray` rounds to single precision. */
function transformOf(m: RhinoTransform): Transform {
  return {
    x: [m.m00, m.m10, m.m20],
    y: [m.m01, m.m11, m.m21],
    z: [m.m02, m.m12, m.m22],
    origin: [m.m03, m.m13, m.m23],
  };
}

class RhinoReader {
  private readonly root = new Part();
  private readonly blocks = new Map<string, Part>();
  private readonly blockOfObject = new Map<string, Part>();
  private readonly surfaceOfLayer = new Map<number, number>();
  private readonly hiddenLayers = new Set<string>();
  private readonly skipped = new Counter();

  constructor(
    private readonly rhino: RhinoModule,
    private readonly file: File3dm,
    private readonly surfaces: SurfaceTable,
  ) {}

  read(): Drawing {
    this.readLayers();
    this.readBlocks();
    const objects = this.file.objects();
    for (let at = 0, count = objects.count; at < count; at++) {
      const object = objects.get(at);
      this.addObject(object.geometry(), object.attributes());
    }
    const assembly = assemble(this.root, this.surfaces.numberOf(DEFAULT_SURFACE));
    const skipped =
      this.skipped.counts.size > 0 ? [`Skipped what has no stored mesh: ${this.skipped}. ${HOW_TO_MESH}`] : [];
    const warnings = [...skipped, ...hiddenWarnings(assembly, this.surfaces, this.hiddenLayers)];
    const metresPerUnit = this.metresPerUnit();
    if (!metresPerUnit && this.file.settings().modelUnitSystem !== this.rhino.UnitSystem.None) {
      warnings.push(
        "The model's unit is a custom or unusual one, which is not read. Check its size, or set model.units.",
      );
    }
    return { soup: assembly.soup, metresPerUnit, up: "z", warnings };
  }

  private readLayers(): void {
    const layers = this.file.layers();
    const switchedOff: string[] = [];
    for (let at = 0; at < layers.count; at++) {
      const { index, fullPath, visible } = layers.get(at);
      const isIgnored = fullPath.split("::").some((name) => this.surfaces.ignore.has(name));
      this.surfaceOfLayer.set(index, isIgnored ? IGNORED : this.surfaces.numberOf(fullPath));
      if (!visible) switchedOff.push(fullPath);
    }
    for (const name of this.surfaces.names) {
      if (switchedOff.some((layer) => name === layer || name.startsWith(`${layer}::`))) this.hiddenLayers.add(name);
    }
  }

  private readBlocks(): void {
    const definitions = this.file.instanceDefinitions();
    for (let at = 0; at < definitions.count; at++) {
      const definition = definitions.get(at);
      const block = new Part(definition.name);
      const members = definition.getObjectIds() as string[];
      if (members.length === 0 && definition.sourceArchive) this.skipped.add("linked block");
      this.blocks.set(definition.id, block);
      for (const id of members) this.blockOfObject.set(id, block);
    }
  }

  private addObject(geometry: GeometryBase, attributes: ObjectAttributes): void {
    const { rhino } = this;
    const owner = attributes.isInstanceDefinitionObject ? this.blockOfObject.get(attributes.id) : this.root;
    const layer = this.surfaceOfLayer.get(attributes.layerIndex) ?? INHERITED;
    const isOnPaper = attributes.activeSpace === rhino.ActiveSpace.PageSpace;
    if (!owner || isOnPaper || layer === IGNORED || (attributes.name && this.surfaces.ignore.has(attributes.name)))
      return;
    const takesParents =
      owner !== this.root && attributes.materialSource === rhino.ObjectMaterialSource.MaterialFromParent;
    const surface = takesParents ? INHERITED : layer;
    const isHidden = !attributes.visible || attributes.mode === rhino.ObjectMode.Hidden;
    if (isHidden && this.surfaces.ignore.has(HIDDEN_OBJECTS)) return;
    const target = isHidden ? new Part() : owner;
    if (isHidden) owner.place(target, IDENTITY, INHERITED, attributes.name ?? "");

    if (geometry instanceof rhino.InstanceReference) {
      const block = this.blocks.get(geometry.parentIdefId);
      // A block on a hidden layer is hidden whole, whatever layers its objects are on.
      const layerName = this.surfaces.names[layer];
      const hiddenAs = this.hiddenLayers.has(layerName) ? layerName : undefined;
      if (!block) this.skipped.add("block with no definition");
      else if (!this.surfaces.ignore.has(block.name))
        target.place(block, transformOf(geometry.xform), surface, hiddenAs);
    } else if (geometry instanceof rhino.Mesh) addMesh(target.soup, surface, geometry);
    else if (geometry instanceof rhino.SubD) this.skipped.add("SubD");
    else if (geometry instanceof rhino.Brep || geometry instanceof rhino.Surface) {
      const mesh = geometry instanceof rhino.Extrusion ? geometry.getMesh(rhino.MeshType.Any) : undefined;
      if (mesh) addMesh(target.soup, surface, mesh);
      else this.addPolysurface(target, surface, geometry, !isHidden);
    }
  }

  private addPolysurface({ soup }: Part, surface: number, geometry: GeometryBase, isVisible: boolean): void {
    const { rhino } = this;
    let brep = geometry instanceof rhino.Brep ? geometry : rhino.Brep.tryConvertBrep(geometry);
    if (geometry instanceof rhino.Extrusion) brep = geometry.toBrep(true);
    // A ceiling is often hidden only to see inside, and then it has a mesh. One without is a leftover.
    if (!isVisible && !brep.faces().get(0).getMesh(rhino.MeshType.Any)) this.skipped.add("hidden object");
    else {
      const count = addBrep(soup, surface, brep, rhino);
      if (count > 0) this.skipped.add("trimmed curved face", count);
    }
  }

  private metresPerUnit(): number | undefined {
    const system = this.file.settings().modelUnitSystem;
    const names = Object.keys(METRES) as (keyof typeof METRES)[];
    const name = names.find((candidate) => this.rhino.UnitSystem[candidate] === system);
    return name && METRES[name];
  }
}
