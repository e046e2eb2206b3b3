import { counted } from "../../../base/wording.ts";
import { checkTriangleCount } from "../../limits.ts";
import { assemble, checkNesting, INHERITED, Part } from "../../mesh/assembly.ts";
import { DEFAULT_SURFACE, type SurfaceTable } from "../../mesh/soup.ts";
import { compose } from "../../mesh/transform.ts";
import { HIDDEN_OBJECTS, hiddenWarnings } from "../hidden.ts";
import { Counter, type Drawing, type ReadContext } from "../reader.ts";
import { ColladaDocument, ROOT } from "./document.ts";
import { changeOfFrame, type Frame, Frames, transformOf } from "./frames.ts";
import { addPrimitive, FACE_PRIMITIVES, positionsOf } from "./primitives.ts";
import type { Element } from "./xml.ts";

/** COLLADA 1.4 and 1.5. A face's surface is its material, or else the nearest node that has a name. */
export function readCollada(bytes: Uint8Array, { surfaces }: ReadContext): Drawing {
  const document = new ColladaDocument(bytes);
  const frames = new Frames(document);
  const { metresPerUnit, up } = frames.ofFile;
  const scenes = document.childrenOf(document.childAt(ROOT, "library_visual_scenes"), "visual_scene");
  const chosen = document.childAt(ROOT, "scene", "instance_visual_scene");
  const scene = chosen === undefined ? scenes.at(0) : document.follow(chosen, "url", "visual_scene");

  const builder = new SceneBuilder(document, frames, surfaces);
  const root = new Part();
  if (scene !== undefined) {
    const frame = frames.of(scene, frames.ofFile);
    root.place(
      builder.partOfNode(scene, frame, 0),
      changeOfFrame(frame, { metresPerUnit, up: up === "Z_UP" ? up : "Y_UP" }),
    );
  }
  const assembly = assemble(root, surfaces.numberOf(DEFAULT_SURFACE));
  const warnings = hiddenWarnings(assembly, surfaces);
  if (builder.skipped.counts.size > 0) warnings.push(`Skipped ${builder.skipped}. Export the model as plain meshes.`);
  if (scenes.length > 1) {
    warnings.push(
      `Read the default scene, and left out ${counted(scenes.length - 1, "other")}. To use one, export it alone.`,
    );
  }
  return { soup: assembly.soup, metresPerUnit, up: up === "Z_UP" ? "z" : "y", warnings };
}

class SceneBuilder {
  readonly skipped = new Counter();
  /** By element and frame. */
  private readonly nodes = new Map<string, Part>();
  /** By element and the materials bound to it. */
  private readonly geometries = new Map<string, Part>();
  private triangleCount = 0;

  constructor(
    private readonly document: ColladaDocument,
    private readonly frames: Frames,
    private readonly surfaces: SurfaceTable,
  ) {}

  partOfNode(node: Element, frame: Frame, depth: number): Part {
    const { document } = this;
    const key = `${node} ${frame.metresPerUnit} ${frame.up}`;
    const known = this.nodes.get(key);
    if (known) return known;
    checkNesting(depth);
    const part = new Part(document.attribute(node, "name"));
    this.nodes.set(key, part);
    for (const child of document.childrenOf(node)) {
      const kind = document.nameOf(child);
      if (kind === "node") this.placeNode(part, frame, child, depth);
      else if (kind === "instance_node") this.placeNode(part, frame, document.follow(child, "url", "node"), depth);
      else if (kind === "instance_geometry") this.placeGeometry(part, frame, child);
      else if (kind === "instance_controller" || kind === "skew") this.skipped.add(`<${kind}>`);
    }
    return part;
  }

  private placeNode(owner: Part, ownersFrame: Frame, node: Element, depth: number): void {
    const { document, surfaces } = this;
    const name = document.attribute(node, "name") ?? "";
    const isHidden = this.isHidden(node);
    if ((name && surfaces.ignore.has(name)) || (isHidden && surfaces.ignore.has(HIDDEN_OBJECTS))) return;
    const frame = this.frames.of(node, ownersFrame);
    owner.place(
      this.partOfNode(node, frame, depth + 1),
      compose(changeOfFrame(frame, ownersFrame), transformOf(document, node)),
      name ? surfaces.numberOf(name) : INHERITED,
      isHidden ? name : undefined,
    );
  }

  /** COLLADA has no word for it, but the exporters of Maya and 3ds Max add one. */
  private isHidden(node: Element): boolean {
    const { document } = this;
    return document
      .childrenOf(node, "extra")
      .flatMap((extra) => document.childrenOf(extra, "technique"))
      .some((technique) => /^(0(\.0*)?|false)$/.test(document.textIn(document.childAt(technique, "visibility"))));
  }

  private placeGeometry(owner: Part, ownersFrame: Frame, instance: Element): void {
    const geometry = this.document.follow(instance, "url", "geometry");
    const materials = this.boundMaterials(instance);
    const key = JSON.stringify([geometry, ...materials]);
    const part = this.geometries.get(key) ?? this.partOfGeometry(geometry, materials);
    this.geometries.set(key, part);
    owner.place(part, changeOfFrame(this.frames.of(geometry, ownersFrame), ownersFrame));
  }

  private partOfGeometry(geometry: Element, materials: Map<string | undefined, string | undefined>): Part {
    const { document } = this;
    const part = new Part();
    const mesh = document.childAt(geometry, "mesh");
    if (mesh === undefined) {
      this.skipped.add("<geometry> that is no mesh");
      return part;
    }
    const primitives = document.childrenOf(mesh).filter((child) => FACE_PRIMITIVES.has(document.nameOf(child)));
    const points = primitives.length > 0 ? positionsOf(document, mesh) : [];
    for (const primitive of primitives) {
      const material = materials.get(document.attribute(primitive, "material"));
      addPrimitive(document, primitive, points, part.soup, material ? this.surfaces.numberOf(material) : INHERITED);
    }
    this.triangleCount += part.soup.triangleCount;
    checkTriangleCount(this.triangleCount);
    return part;
  }

  /** The name of the material that each symbol stands for in this instance. */
  private boundMaterials(instance: Element): Map<string | undefined, string | undefined> {
    const { document } = this;
    const bindings = document.childrenOf(
      document.childAt(instance, "bind_material", "technique_common"),
      "instance_material",
    );
    return new Map(
      bindings.map((binding) => {
        const material = document.find(binding, "target", "material");
        return [
          document.attribute(binding, "symbol"),
          document.attribute(material, "name") || document.attribute(material, "id"),
        ];
      }),
    );
  }
}
