import { distance, type Vector3, vectorAt } from "../../base/vector.ts";
import { HashChains, hashOf, NONE } from "../mesh/hash-chains.ts";
import type { Room } from "../room.ts";
import type { Curves } from "./curves.ts";

/** Bounds the work in a model full of furniture. The longest are kept. */
const MAX_CREASES = 20_000;

/** The side of a triangle, where it may be an edge. */
export interface Crease {
  from: Vector3;
  to: Vector3;
}

/** Each side of the mesh once, but for those between two triangles that are flat or part of a curve. */
export function findCreases(room: Room, curves: Curves): Crease[] {
  const { triangles, positions, planeOfTriangle } = room;
  // A side has the number of the corner at which it begins.
  const table = new HashChains(triangles.length);
  const twins = new Int32Array(triangles.length).fill(NONE);
  const firstSides: number[] = [];
  for (let side = 0; side < triangles.length; side++) {
    const a = triangles[side];
    const b = triangles[nextCorner(side)];
    const hash = hashOf(Math.min(a, b), Math.max(a, b), 0);
    let first = table.first(hash);
    for (; first !== NONE; first = table.next[first]) {
      const other = triangles[first];
      if ((other === a || other === b) && other + triangles[nextCorner(first)] === a + b) break;
    }
    if (first !== NONE) twins[first] = side;
    else {
      table.add(hash, side);
      firstSides.push(side);
    }
  }

  const planeAt = (side: number): number => planeOfTriangle[Math.floor(side / 3)];
  const turns = new Float32Array(triangles.length).fill(Math.PI);
  for (const side of firstSides) {
    if (twins[side] === NONE) continue;
    const turn = turnAt(room, side, twins[side]);
    // Slivers of one plane may be tilted by rounding.
    turns[side] = planeAt(side) === planeAt(twins[side]) && turn < Math.PI / 2 ? 0 : turn;
    curves.note(planeAt(side), planeAt(twins[side]), turns[side]);
  }
  let sides = firstSides.filter(
    (side) => twins[side] === NONE || !curves.isJoint(planeAt(side), planeAt(twins[side]), turns[side]),
  );
  const creaseAt = (side: number): Crease => ({
    from: vectorAt(positions, triangles[side]),
    to: vectorAt(positions, triangles[nextCorner(side)]),
  });
  if (sides.length > MAX_CREASES) {
    const lengths = Float32Array.from(sides, (side) => {
      const { from, to } = creaseAt(side);
      return distance(from, to);
    });
    const shortest = lengths.toSorted()[sides.length - MAX_CREASES];
    const longerThan = (keep: (metres: number) => boolean): number[] => sides.filter((_, at) => keep(lengths[at]));
    sides = [...longerThan((metres) => metres > shortest), ...longerThan((metres) => metres === shortest)];
  }
  return sides.slice(0, MAX_CREASES).map(creaseAt);
}

function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

/** How far two triangles that share a side are from lying flat, whichever way they are wound. */
function turnAt({ triangles, positions }: Room, side: number, twin: number): number {
  const origin = 3 * triangles[side];
  const end = 3 * triangles[nextCorner(side)];
  const firstTip = 3 * triangles[nextCorner(nextCorner(side))];
  const secondTip = 3 * triangles[nextCorner(nextCorner(twin))];
  let ee = 0;
  let eu = 0;
  let ev = 0;
  let uu = 0;
  let uv = 0;
  let vv = 0;
  for (let axis = 0; axis < 3; axis++) {
    const e = positions[end + axis] - positions[origin + axis];
    const u = positions[firstTip + axis] - positions[origin + axis];
    const v = positions[secondTip + axis] - positions[origin + axis];
    ee += e * e;
    eu += e * u;
    ev += e * v;
    uu += u * u;
    uv += u * v;
    vv += v * v;
  }
  // The cosine between the tips u and v, once their parts along the side e are taken out.
  const cosine = (uv * ee - eu * ev) / Math.sqrt((uu * ee - eu * eu) * (vv * ee - ev * ev));
  return Math.acos(Math.max(-1, Math.min(1, -cosine))) || 0;
}
