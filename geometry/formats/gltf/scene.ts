import { checkTriangleCount } from "../../limits.ts";
import { INHERITED, Part } from "../../mesh/assembly.ts";
import type { SurfaceTable } from "../../mesh/soup.ts";
import { compose, fromColumns, IDENTITY, invert, type Transform } from "../../mesh/transform.ts";
import { fan, strip } from "../../mesh/triangulate.ts";
import { HIDDEN_OBJECTS } from "../hidden.ts";
import { checkVertexNumbers } from "../reader.ts";
import type { Accessors } from "./accessors.ts";
import { type Gltf, type GltfMesh, type GltfNode, itemOf } from "./document.ts";
import { globalTransforms, instancesOf, morph, skin, transformOf } from "./poses.ts";

/** By primitive mode. The lower modes are points and lines. */
const TRIANGULATIONS: Record<number, (corners: ArrayLike<number>) => ArrayLike<number>> = {
  4: (corners) => corners,
  5: strip,
  6: fan,
};

/** The default scene, with every mesh in the shape that its morph targets and its skin give it. */
export function buildScene(gltf: Gltf, accessors: Accessors, surfaces: SurfaceTable): Part {
  return new SceneBuilder(gltf, accessors, surfaces).build();
}

class SceneBuilder {
  private triangleCount = 0;
  private readonly nodes: Part[];
  private readonly globalTransformOf: (node: number) => Transform;

  constructor(
    private readonly gltf: Gltf,
    private readonly accessors: Accessors,
    private readonly surfaces: SurfaceTable,
  ) {
    this.nodes = gltf.nodes.map((node) => new Part(node.name));
    this.globalTransformOf = globalTransforms(gltf);
  }

  build(): Part {
    const { gltf, nodes } = this;
    const meshes = gltf.meshes.map((mesh) => this.partOfMesh(mesh, mesh.weights));
    gltf.nodes.forEach((node, at) => {
      this.placeNodes(nodes[at], node.children);
      if (node.mesh === undefined) return;
      const mesh = itemOf(gltf.meshes, node.mesh, "mesh");
      const hasOwnShape = node.weights !== undefined || node.skin !== undefined;
      const part = hasOwnShape
        ? this.partOfMesh(mesh, node.weights ?? mesh.weights, this.jointsOf(node, at))
        : meshes[node.mesh];
      const needsName = mesh.primitives.some((primitive) => primitive.material === undefined);
      const surface = needsName ? this.surfaces.numberOf(node.name || mesh.name) : INHERITED;
      nodes[at].placements.push({ part, surface, ...instancesOf(node, this.accessors) });
    });
    const root = new Part();
    this.placeNodes(root, gltf.scenes.length > 0 ? itemOf(gltf.scenes, gltf.scene, "scene").nodes : parentless(gltf));
    return root;
  }

  private placeNodes(owner: Part, children: number[]): void {
    const { ignore } = this.surfaces;
    for (const child of children) {
      const node = itemOf(this.gltf.nodes, child, "node");
      const isHidden = node.extensions?.KHR_node_visibility?.visible === false;
      if (ignore.has(node.name) || (isHidden && ignore.has(HIDDEN_OBJECTS))) continue;
      owner.place(this.nodes[child], transformOf(node), INHERITED, isHidden ? node.name : undefined);
    }
  }

  private partOfMesh({ name, primitives }: GltfMesh, weights: number[], joints?: Transform[]): Part {
    const part = new Part(name);
    if (this.surfaces.ignore.has(name)) return part;
    for (const primitive of primitives.filter(({ mode }) => mode in TRIANGULATIONS)) {
      const vertices = this.accessors.verticesOf(primitive);
      const positions = vertices.attribute("POSITION", "VEC3");
      if (!positions) continue;
      const morphed = morph(positions, primitive, weights, this.accessors);
      const points = joints ? skin(morphed, vertices, joints) : morphed;
      const corners = vertices.corners ?? new Uint32Array(points.length / 3).map((_, at) => at);
      checkVertexNumbers(corners, points.length / 3);
      const triangles = vertices.isTriangleList ? corners : TRIANGULATIONS[primitive.mode](corners);
      part.soup.addTriangles(this.surfaceOf(primitive.material), points, triangles);
    }
    this.triangleCount += part.soup.triangleCount;
    checkTriangleCount(this.triangleCount);
    return part;
  }

  private surfaceOf(material: number | undefined): number {
    if (material === undefined) return INHERITED;
    return this.surfaces.numberOf(itemOf(this.gltf.materials, material, "material").name || `material ${material}`);
  }

  /** Only its joints place a skinned mesh, so these undo the transform of the mesh's own node. */
  private jointsOf(node: GltfNode, at: number): Transform[] | undefined {
    if (node.skin === undefined) return undefined;
    const { joints, inverseBindMatrices } = itemOf(this.gltf.skins, node.skin, "skin");
    const binds = inverseBindMatrices === undefined ? undefined : this.accessors.read(inverseBindMatrices, "MAT4");
    const toNode = invert(this.globalTransformOf(at));
    return joints.map((joint, order) =>
      compose(toNode, this.globalTransformOf(joint), binds ? fromColumns(binds.subarray(16 * order)) : IDENTITY),
    );
  }
}

function parentless({ nodes }: Gltf): number[] {
  const children = new Set(nodes.flatMap((node) => node.children));
  return [...nodes.keys()].filter((node) => !children.has(node));
}
