import { AIR, type Lattice, OUTDOORS } from "./lattice.ts";

/**
 * Marks the lattice's outermost nodes as outdoors. If it holds the whole model, so is any node that sees its edge in
 * two directions: without that, the air would pour through a gap and fill the lattice.
 */
export function markOutdoors({ size, offsets }: Lattice, states: Uint8Array, holdsWholeModel: boolean): void {
  const seesEdge = new Uint8Array(states.length);
  for (let direction = 0; direction < 6; direction++) {
    const axis = direction >> 1;
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    const start = direction & 1 ? 0 : (size[axis] - 1) * offsets[2 * axis + 1];
    for (let i = 0; i < size[u]; i++) {
      for (let j = 0; j < size[v]; j++) {
        let node = start + i * offsets[2 * u + 1] + j * offsets[2 * v + 1];
        states[node] |= OUTDOORS;
        for (let k = 1; holdsWholeModel && k < size[axis] && !((states[node] >> direction) & 1); k++) {
          node += offsets[direction];
          if (seesEdge[node]) states[node] |= OUTDOORS;
          seesEdge[node] = 1;
        }
      }
    }
  }
}

/** Marks the air that `seed` reaches, and cuts its links to the outdoors. Gives its nodes, in rising order. */
export function flood(
  { offsets }: Lattice,
  states: Uint8Array,
  seed: number,
): { airNodes: Int32Array; openLinkCount: number } {
  const queue = new Int32Array(states.length);
  let [count, openLinkCount] = [1, 0];
  queue[0] = seed;
  states[seed] |= AIR;
  for (let index = 0; index < count; index++) {
    const node = queue[index];
    for (let direction = 0; direction < 6; direction++) {
      const neighbour = node + offsets[direction];
      if ((states[node] >> direction) & 1 || states[neighbour] & AIR) continue;
      if (states[neighbour] & OUTDOORS) {
        states[node] |= 1 << direction;
        openLinkCount++;
      } else {
        states[neighbour] |= AIR;
        queue[count++] = neighbour;
      }
    }
  }
  for (let node = 0, index = 0; index < count; node++) if (states[node] & AIR) queue[index++] = node;
  return { airNodes: queue.subarray(0, count), openLinkCount };
}
