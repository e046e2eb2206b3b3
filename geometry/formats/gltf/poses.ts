import { vectorAt } from "../../../base/vector.ts";
import { checkNesting, type Placement } from "../../mesh/assembly.ts";
import {
  compose,
  fromColumns,
  IDENTITY,
  quaternionRotation,
  scaling,
  type Transform,
  transformPoint,
  translation,
} from "../../mesh/transform.ts";
import { damaged } from "../reader.ts";
import type { Accessors, Vertices } from "./accessors.ts";
import { type Gltf, type GltfNode, itemOf, type Primitive } from "./document.ts";

export function transformOf(node: GltfNode): Transform {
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
export function instancesOf(node: GltfNode, accessors: Accessors): Pick<Placement, "copies" | "transformOf"> {
  const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {};
  const read = (name: string, type: "VEC3" | "VEC4"): Float64Array | undefined =>
    name in attributes ? accessors.read(attributes[name], type) : undefined;
  const [moves, turns, scales] = [read("TRANSLATION", "VEC3"), read("ROTATION", "VEC4"), read("SCALE", "VEC3")];
  const copies = turns ? turns.length / 4 : ((moves ?? scales)?.length ?? 3) / 3;
  return { copies, transformOf: (copy) => pose(copy, moves, turns, scales) };
}

/** Gives the transform from a node to the scene. */
export function globalTransforms({ nodes }: Gltf): (node: number) => Transform {
  const parents = new Map(nodes.flatMap(({ children }, parent) => children.map((child) => [child, parent])));
  return (node) => {
    const chain: Transform[] = [];
    for (let at: number | undefined = node; at !== undefined; at = parents.get(at)) {
      checkNesting(chain.unshift(transformOf(itemOf(nodes, at, "node"))));
    }
    return compose(...chain);
  };
}

/** The points with each morph target added at its weight (glTF 2.0, "Morph Targets"). */
export function morph(points: Float64Array, { targets }: Primitive, weights: number[], from: Accessors): Float64Array {
  return targets.reduce((sum, { POSITION }, target) => {
    if (POSITION === undefined || !weights[target]) return sum;
    const moves = from.read(POSITION, "VEC3");
    if (moves.length !== sum.length) throw damaged("a morph target does not match its mesh");
    return sum.map((value, at) => value + weights[target] * moves[at]);
  }, points);
}

/** Each point as the weighted sum of where its joints take it (glTF 2.0, "Skins"). */
export function skin(points: Float64Array, vertices: Vertices, joints: Transform[]): Float64Array {
  const skinned = new Float64Array(points.length);
  for (let set = 0; ; set++) {
    const [indices, weights] = ["JOINTS", "WEIGHTS"].map((name) => vertices.attribute(`${name}_${set}`, "VEC4"));
    if (!indices || !weights) return set === 0 ? points : skinned;
    weights.forEach((weight, at) => {
      if (weight === 0) return;
      const vertex = at >> 2;
      const moved = transformPoint(itemOf(joints, indices[at], "joint"), vectorAt(points, vertex));
      for (let axis = 0; axis < 3; axis++) skinned[3 * vertex + axis] += weight * moved[axis];
    });
  }
}
