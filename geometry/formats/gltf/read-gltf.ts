import { vectorAt } from "../../../base/vector.ts";
import { checkTriangleCount } from "../../limits.ts";
import { assemble, INHERITED, Part, type Placement } from "../../mesh/assembly.ts";
import { DEFAULT_SURFACE, type SurfaceTable } from "../../mesh/soup.ts";
import {
  compose,
  fromColumns,
  IDENTITY,
  quaternionRotation,
  scaling,
  type Transform,
  translation,
} from "../../mesh/transform.ts";
import { fan, strip } from "../../mesh/triangulate.ts";
import { checkVertexNumbers, type Drawing, type ReadContext } from "../reader.ts";
import { Accessors, loadBuffers } from "./accessors.ts";
import { type Gltf, type GltfNode, itemOf, type Primitive, parseGltf } from "./document.ts";

/** By primitive mode. The lower modes are points and lines. */
const TRIANGULATIONS: Record<number, (corners: ArrayLike<number>) => ArrayLike<number>> = {
  4: (corners) => corners,
  5: strip,
  6: fan,
};

/** glTF 2.0 and GLB, which are in metres with y up. A face's surface is its material, or else its node or mesh. */
export async function readGltf(bytes: Uint8Array, context: ReadContext): Promise<Drawing> {
  const { gltf, embedded } = parseGltf(bytes);
  const accessors = new Accessors(gltf, await loadBuffers(gltf, embedded, context));
  const root = buildScene(gltf, accessors, context.surfaces);
  return { soup: assemble(root, context.surfaces.numberOf(DEFAULT_SURFACE)).soup, metresPerUnit: 1, up: "y" };
}

function buildScene(gltf: Gltf, accessors: Accessors, surfaces: SurfaceTable): Part {
  let triangleCount = 0;
  const meshes = gltf.meshes.map(({ name, primitives }) => {
    const part = new Part(name);
    if (!surfaces.ignore.has(name)) for (const primitive of primitives) addPrimitive(part, primitive);
    triangleCount += part.soup.triangleCount;
    checkTriangleCount(triangleCount);
    return part;
  });

  function addPrimitive({ soup }: Part, { attributes, indices, material, mode }: Primitive): void {
    if (attributes.POSITION === undefined || !TRIANGULATIONS[mode]) return;
    const points = accessors.read(attributes.POSITION, "VEC3");
    const corners =
      indices === undefined ? new Uint32Array(points.length / 3).map((_, at) => at) : accessors.read(indices, "SCALAR");
    checkVertexNumbers(corners, points.length / 3);
    const name =
      material === undefined ? undefined : itemOf(gltf.materials, material, "material").name || `material ${material}`;
    soup.addTriangles(name === undefined ? INHERITED : surfaces.numberOf(name), points, TRIANGULATIONS[mode](corners));
  }

  const parts = gltf.nodes.map((node) => new Part(node.name));
  function placeNodes(owner: Part, children: number[]): void {
    for (const child of children) {
      const node = itemOf(gltf.nodes, child, "node");
      if (!surfaces.ignore.has(node.name)) owner.place(parts[child], transformOf(node));
    }
  }
  gltf.nodes.forEach((node, at) => {
    placeNodes(parts[at], node.children);
    if (node.mesh === undefined) return;
    const part = itemOf(meshes, node.mesh, "mesh");
    const needsName = gltf.meshes[node.mesh].primitives.some((primitive) => primitive.material === undefined);
    const surface = needsName ? surfaces.numberOf(node.name || part.name) : INHERITED;
    parts[at].placements.push({ part, surface, ...instancesOf(node, accessors) });
  });

  const root = new Part();
  placeNodes(root, gltf.scenes.length > 0 ? itemOf(gltf.scenes, gltf.scene, "scene").nodes : parentless(gltf));
  return root;
}

function parentless({ nodes }: Gltf): number[] {
  const children = new Set(nodes.flatMap((node) => node.children));
  return [...nodes.keys()].filter((node) => !children.has(node));
}

function transformOf(node: GltfNode): Transform {
  return node.matrix ? fromColumns(node.matrix) : pose(0, node.translation, node.rotation, node.scale);
}

/** The `at`th of a run of translations, quaternions and scales, any of which may be absent. */
function pose(at: number, moves?: ArrayLike<number>, turns?: ArrayLike<number>, scales?: ArrayLike<number>): Transform {
  return compose(
    moves ? translation(vectorAt(moves, at)) : IDENTITY,
    turns ? quaternionRotation(turns[4 * at], turns[4 * at + 1], turns[4 * at + 2], turns[4 * at + 3]) : IDENTITY,
    scales ? scaling(vectorAt(scales, at)) : IDENTITY,
  );
}

/** A node shows its mesh once, unless EXT_mesh_gpu_instancing lists copies. */
function instancesOf(node: GltfNode, accessors: Accessors): Pick<Placement, "copies" | "transformOf"> {
  const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {};
  const read = (name: string, type: "VEC3" | "VEC4"): Float64Array | undefined =>
    name in attributes ? accessors.read(attributes[name], type) : undefined;
  const [moves, turns, scales] = [read("TRANSLATION", "VEC3"), read("ROTATION", "VEC4"), read("SCALE", "VEC3")];
  const copies = turns ? turns.length / 4 : ((moves ?? scales)?.length ?? 3) / 3;
  return { copies, transformOf: (copy) => pose(copy, moves, turns, scales) };
}
