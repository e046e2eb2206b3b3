import { vectorAt } from "../../../base/vector.ts";
import { assemble, checkNesting, INHERITED, Part } from "../../mesh/assembly.ts";
import { DEFAULT_SURFACE, type SurfaceTable } from "../../mesh/soup.ts";
import { compose, fromRows, IDENTITY, rotation, scaling, type Transform, translation } from "../../mesh/transform.ts";
import { Counter, type Drawing, type ReadContext } from "../reader.ts";
import { addPrimitive, FACE_PRIMITIVES, positionsOf } from "./primitives.ts";
import { ColladaDocument, childAt, childrenOf, type Element, faultAt, numberAttribute, numbersIn } from "./xml.ts";

const TRANSFORMS = new Map<string | null, { length: number; build(values: number[]): Transform }>([
  ["matrix", { length: 16, build: fromRows }],
  ["translate", { length: 3, build: (values) => translation(vectorAt(values, 0)) }],
  ["rotate", { length: 4, build: (values) => rotation(vectorAt(values, 0), values[3]) }],
  ["scale", { length: 3, build: (values) => scaling(vectorAt(values, 0)) }],
]);
const X_UP_TO_Y_UP: Transform = { ...IDENTITY, x: [0, 1, 0], y: [-1, 0, 0] };

/** COLLADA 1.4 and 1.5. A face's surface is its material, or else the nearest node that has a name. */
export function readCollada(bytes: Uint8Array, { surfaces }: ReadContext): Drawing {
  const document = new ColladaDocument(bytes);
  const unit = childAt(document.root, "asset", "unit");
  const metresPerUnit = numberAttribute(unit, "meter", 1);
  if (unit && !(metresPerUnit > 0 && Number.isFinite(metresPerUnit))) throw faultAt(unit, "its unit is not a length");
  const up = childAt(document.root, "asset", "up_axis")?.textContent?.trim();

  const chosen = childAt(document.root, "scene", "instance_visual_scene");
  const scene = chosen
    ? document.follow(chosen, "url", "visual_scene")
    : childAt(document.root, "library_visual_scenes", "visual_scene");
  const builder = new SceneBuilder(document, surfaces);
  const root = new Part();
  if (scene) root.place(builder.partOfNode(scene, 0), up === "X_UP" ? X_UP_TO_Y_UP : IDENTITY);
  return {
    soup: assemble(root, surfaces.numberOf(DEFAULT_SURFACE)).soup,
    metresPerUnit,
    up: up === "Z_UP" ? "z" : "y",
    warnings: builder.skipped.counts.size > 0 ? [`Skipped ${builder.skipped}. Export the model as plain meshes.`] : [],
  };
}

class SceneBuilder {
  readonly skipped = new Counter();
  private readonly nodes = new Map<Element, Part>();
  /** By geometry and the materials bound to it. */
  private readonly geometries = new Map<string, Part>();

  constructor(
    private readonly document: ColladaDocument,
    private readonly surfaces: SurfaceTable,
  ) {}

  partOfNode(node: Element, depth: number): Part {
    const known = this.nodes.get(node);
    if (known) return known;
    checkNesting(depth);
    const part = new Part(node.getAttribute("name") ?? "");
    this.nodes.set(node, part);
    for (const child of childrenOf(node)) {
      const kind = child.localName;
      if (kind === "node") this.placeNode(part, child, depth);
      else if (kind === "instance_node") this.placeNode(part, this.document.follow(child, "url", "node"), depth);
      else if (kind === "instance_geometry") part.place(this.partOfGeometry(child));
      else if (kind === "instance_controller" || kind === "skew") this.skipped.add(`<${kind}>`);
    }
    return part;
  }

  private placeNode(owner: Part, node: Element, depth: number): void {
    const name = node.getAttribute("name");
    if (name && this.surfaces.ignore.has(name)) return;
    owner.place(this.partOfNode(node, depth + 1), transformOf(node), name ? this.surfaces.numberOf(name) : INHERITED);
  }

  private partOfGeometry(instance: Element): Part {
    const materials = this.boundMaterials(instance);
    const key = JSON.stringify([instance.getAttribute("url"), ...materials]);
    const known = this.geometries.get(key);
    if (known) return known;
    const part = new Part();
    this.geometries.set(key, part);
    const mesh = childAt(this.document.follow(instance, "url", "geometry"), "mesh");
    if (!mesh) {
      this.skipped.add("<geometry> that is no mesh");
      return part;
    }
    const primitives = childrenOf(mesh).filter((child) => FACE_PRIMITIVES.has(child.localName ?? ""));
    const points = primitives.length > 0 ? positionsOf(this.document, mesh) : [];
    for (const primitive of primitives) {
      const material = materials.get(primitive.getAttribute("material"));
      addPrimitive(part.soup, material ? this.surfaces.numberOf(material) : INHERITED, points, primitive);
    }
    return part;
  }

  /** The name of the material that each symbol stands for in this instance. */
  private boundMaterials(instance: Element): Map<string | null, string | undefined> {
    const bindings = childrenOf(childAt(instance, "bind_material", "technique_common"), "instance_material");
    return new Map(
      bindings.map((binding) => {
        const material = this.document.find(binding, "target", "material");
        return [
          binding.getAttribute("symbol"),
          material?.getAttribute("name") || material?.getAttribute("id") || undefined,
        ];
      }),
    );
  }
}

function transformOf(node: Element): Transform {
  let transform = IDENTITY;
  for (const child of childrenOf(node)) {
    const step = TRANSFORMS.get(child.localName);
    if (!step) continue;
    const values = numbersIn(child);
    if (values.length !== step.length || !values.every(Number.isFinite)) {
      throw faultAt(child, `<${child.localName}> should hold ${step.length} numbers`);
    }
    transform = compose(transform, step.build(values));
  }
  return transform;
}
