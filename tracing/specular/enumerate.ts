import type { Vector3 } from "../../base/vector.ts";
import type { Room } from "../../geometry/room.ts";
import type { Sequence } from "./images.ts";

/** The test against extents only rules candidates out before they are confirmed, so it can be loose. */
const SLACK_METRES = 0.005;

/** The highest order, up to `maxOrder`, at which there are no more than `budget` sequences in all. */
export function enumerableOrder(room: Room, maxOrder: number, budget: number): number {
  const planeCount = room.planes.length / 4;
  let order = 0;
  for (let count = planeCount, total = count; order < maxOrder && total <= budget; total += count) {
    order++;
    count *= planeCount - 1;
  }
  return order;
}

/** For each receiver, every sequence up to `maxOrder` whose reflection points lie within their planes' extents. */
export function enumerateSequences(
  room: Room,
  source: Vector3,
  receivers: readonly Vector3[],
  maxOrder: number,
): Sequence[][] {
  const { planes } = room;
  const extents = maxOrder > 0 ? planeExtents(room) : new Float64Array();
  const found = receivers.map((): Sequence[] => []);
  const sequence: number[] = [];
  const images = new Float64Array(3 * (maxOrder + 1));
  images.set(source);
  const height = (plane: number, x: number, y: number, z: number): number =>
    planes[4 * plane] * x + planes[4 * plane + 1] * y + planes[4 * plane + 2] * z - planes[4 * plane + 3];

  function mayReach(receiver: Vector3): boolean {
    let x = receiver[0];
    let y = receiver[1];
    let z = receiver[2];
    for (let order = sequence.length; order > 0; order--) {
      const plane = sequence[order - 1];
      const above = height(plane, x, y, z);
      const imageAbove = height(plane, images[3 * order], images[3 * order + 1], images[3 * order + 2]);
      if (above * imageAbove > 0 && Math.abs(above) > SLACK_METRES) return false;
      const share = Math.max(0, above / (above - imageAbove));
      x += share * (images[3 * order] - x);
      y += share * (images[3 * order + 1] - y);
      z += share * (images[3 * order + 2] - z);
      const at = 6 * plane;
      if (!(x > extents[at] && y > extents[at + 1] && z > extents[at + 2])) return false;
      if (!(x < extents[at + 3] && y < extents[at + 4] && z < extents[at + 5])) return false;
    }
    return true;
  }

  function visit(): void {
    for (let receiver = 0; receiver < receivers.length; receiver++) {
      if (mayReach(receivers[receiver])) found[receiver].push([...sequence]);
    }
    if (sequence.length === maxOrder) return;
    const at = 3 * sequence.length;
    const last = sequence.at(-1);
    for (let plane = 0; plane < planes.length / 4; plane++) {
      if (plane === last) continue;
      const above = height(plane, images[at], images[at + 1], images[at + 2]);
      for (let axis = 0; axis < 3; axis++)
        images[at + 3 + axis] = images[at + axis] - 2 * above * planes[4 * plane + axis];
      sequence.push(plane);
      visit();
      sequence.pop();
    }
  }

  visit();
  return found;
}

/** The least and the greatest corner of the box round each plane's triangles, with the slack added. */
function planeExtents({ planes, planeOfTriangle, triangles, positions }: Room): Float64Array {
  const extents = new Float64Array(6 * (planes.length / 4));
  for (let at = 0; at < extents.length; at++) extents[at] = at % 6 < 3 ? Infinity : -Infinity;
  for (let corner = 0; corner < triangles.length; corner++) {
    const at = 6 * planeOfTriangle[Math.floor(corner / 3)];
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[3 * triangles[corner] + axis];
      extents[at + axis] = Math.min(extents[at + axis], value - SLACK_METRES);
      extents[at + 3 + axis] = Math.max(extents[at + 3 + axis], value + SLACK_METRES);
    }
  }
  return extents;
}
