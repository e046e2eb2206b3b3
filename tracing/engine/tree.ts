import { add, distance, scale, subtract, type Vector3 } from "../../base/vector.ts";
import type { Room } from "../../geometry/room.ts";
import { BOX_BYTES, FACE_BYTES, LEAF_BYTES, NODE_BYTES } from "../kernel/layout.ts";
import { Engine } from "./engine.ts";
import { facesOf } from "./faces.ts";

/** A room's bounding volume hierarchy as the kernel reads it. It is plain data, and can be sent to a thread. */
export interface Tree {
  nodes: Uint8Array;
  leaves: Uint8Array;
  /** The kernel measures from here, since single precision is coarse far from the origin. */
  centre: Vector3;
  /** No part of the room is further than this from the centre. */
  radiusMetres: number;
  /** How far a ray stops short of its hit. */
  backOffMetres: number;
}

/** About eight units in the last place of a single-precision coordinate. */
const MARGIN_PER_METRE = 2 ** -20;

/** One engine serves a thread. All work on it is synchronous, so jobs cannot meet there. */
let engine: Engine | undefined;
let loaded: { tree: WeakRef<Tree>; top: number } | undefined;

function emptyEngine(): Engine {
  engine ??= new Engine();
  engine.top = engine.kernel.HEAP_START.value;
  loaded = undefined;
  return engine;
}

export function buildTree(room: Room): Tree {
  const centre = scale(add(room.bounds.min, room.bounds.max), 0.5);
  const marginMetres = MARGIN_PER_METRE * Math.max(1, ...subtract(room.bounds.max, centre));
  const { records, addedPositions } = facesOf(room, 4 * marginMetres);
  const faceCount = records.byteLength / FACE_BYTES;

  const builder = emptyEngine();
  const { kernel } = builder;
  const coordinateCount = room.positions.length + addedPositions.length;
  const vertices = builder.reserve(8 * coordinateCount);
  const centred = new Float64Array(builder.buffer, vertices, coordinateCount);
  centred.set(room.positions);
  centred.set(addedPositions, room.positions.length);
  for (let index = 0; index < centred.length; index++) centred[index] -= centre[index % 3];
  const planes = room.planes.slice();
  for (let at = 0; at < planes.length; at += 4) {
    planes[at + 3] -= planes[at] * centre[0] + planes[at + 1] * centre[1] + planes[at + 2] * centre[2];
  }
  kernel.setMesh(vertices, builder.copyIn(records), builder.copyIn(planes), marginMetres);
  const [boxes, nodes, leaves] = [BOX_BYTES, NODE_BYTES, LEAF_BYTES].map((bytes) =>
    builder.reserve(bytes * (faceCount + 1)),
  );
  kernel.buildTree(faceCount, boxes, nodes, leaves);
  return {
    nodes: new Uint8Array(builder.buffer, nodes, kernel.nodeCount.value * NODE_BYTES).slice(),
    leaves: new Uint8Array(builder.buffer, leaves, kernel.leafCount.value * LEAF_BYTES).slice(),
    centre,
    radiusMetres: distance(room.bounds.max, centre),
    backOffMetres: 2 * marginMetres,
  };
}

/** This thread's engine, holding `tree` and nothing else, and the address of the tree's leaves in it. */
export function engineWith(tree: Tree): { engine: Engine; leaves: number } {
  if (!engine || loaded?.tree.deref() !== tree) return load(tree);
  engine.top = loaded.top;
  return { engine, leaves: loaded.top - tree.leaves.length };
}

function load(tree: Tree): { engine: Engine; leaves: number } {
  const engine = emptyEngine();
  const nodes = engine.copyIn(tree.nodes);
  const leaves = engine.copyIn(tree.leaves);
  engine.kernel.setTree(nodes, leaves, tree.nodes.length + tree.leaves.length);
  engine.kernel.setBackOff(tree.backOffMetres);
  loaded = { tree: new WeakRef(tree), top: engine.top };
  return { engine, leaves };
}
