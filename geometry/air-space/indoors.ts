import { type Lattice, NODE_COUNT, STRIDES, UNCUT } from "./lattice.ts";

/** In links. An opening narrower than about twice this, a sixth of the model, is taken as shut. */
const CLEARANCE = 3;
const [UNDECIDED, INDOORS, OUTDOORS] = [0, 1, 2];

/**
 * Of the sheltered nodes, marks those that are indoors and leaves out a porch or yard beyond an open door.
 * A morphological opening: clear air that a ball from outside cannot reach is indoors. The rest joins the nearer side.
 */
export function indoorNodes(lattice: Lattice, isSheltered: Uint8Array): Uint8Array {
  /** The neighbour on one of a sheltered node's six sides, or −1 if a face is in the way. */
  function across(node: number, side: number): number {
    const axis = side >> 1;
    const neighbour = side & 1 ? node + STRIDES[axis] : node - STRIDES[axis];
    return lattice.beforeCut[axis][Math.min(node, neighbour)] === UNCUT ? neighbour : -1;
  }

  /** Spreads labels breadth first into the nodes that are `isFree`. */
  function spread(labels: Uint8Array, from: number[], isFree: Uint8Array, steps = Infinity): void {
    let front = from;
    for (let step = 0; step < steps && front.length > 0; step++) {
      const next: number[] = [];
      for (const node of front) {
        for (let side = 0; side < 6; side++) {
          const neighbour = across(node, side);
          if (neighbour < 0 || !isFree[neighbour] || labels[neighbour] !== UNDECIDED) continue;
          labels[neighbour] = labels[node];
          next.push(neighbour);
        }
      }
      front = next;
    }
  }

  const isNearFace = new Uint8Array(NODE_COUNT);
  const sides = new Uint8Array(NODE_COUNT);
  const [sheltered, atFaces, atOpenings]: number[][] = [[], [], []];
  for (let node = 0; node < NODE_COUNT; node++) {
    if (!isSheltered[node]) continue;
    for (let side = 0; side < 6; side++) {
      const neighbour = across(node, side);
      if (neighbour < 0) isNearFace[node] = 1;
      else if (!isSheltered[neighbour]) sides[node] = OUTDOORS;
    }
    sheltered.push(node);
    if (isNearFace[node]) atFaces.push(node);
    if (sides[node] === OUTDOORS) atOpenings.push(node);
  }
  spread(isNearFace, atFaces, isSheltered, CLEARANCE - 1);
  const isClear = isSheltered.map((value, node) => value & ~isNearFace[node]);
  spread(
    sides,
    atOpenings.filter((node) => isClear[node]),
    isClear,
  );
  for (const node of sheltered) if (isClear[node] && sides[node] === UNDECIDED) sides[node] = INDOORS;
  spread(
    sides,
    sheltered.filter((node) => sides[node] !== UNDECIDED),
    isSheltered,
  );
  return isSheltered.map((value, node) => (sides[node] === OUTDOORS ? 0 : value));
}
