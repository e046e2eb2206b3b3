import type { Vector3 } from "../../base/vector.ts";

const LEAF_SIZE = 6;

/** The line that is being asked about: its start, its step, the box round it with its margin, and that margin. */
const line = new Float64Array(13);
const [STEP, LEAST, GREATEST, MARGIN] = [3, 6, 9, 12];
/** Of the latest node, by axis: the least and the greatest sum of a box's two ends. */
const sums = new Float64Array(6);

/** Finds which of many boxes lie near a line. A box is six numbers: its least corner and then its greatest. */
export class BoxTree {
  private readonly items: Uint32Array;
  /** In depth-first order, so that a node's first child follows it. */
  private readonly nodeBoxes: Float64Array;
  /** For each node: its first item, the end of its items, and the first node that is not below it. */
  private readonly spans: Uint32Array;
  private nodeCount = 0;

  constructor(private readonly boxes: Float64Array) {
    this.items = new Uint32Array(boxes.length / 6).map((_, item) => item);
    this.nodeBoxes = new Float64Array(2 * boxes.length);
    this.spans = new Uint32Array(6 * this.items.length);
    if (this.items.length > 0) this.split(0, this.items.length);
  }

  /** The boxes round shapes of `cornerCount` corners each, which are given by their places in `positions`. */
  static around(positions: Float64Array, cornerCount: number, corners?: Uint32Array): BoxTree {
    const count = corners ? corners.length : positions.length / 3;
    const boxes = new Float64Array((6 * count) / cornerCount);
    for (let corner = 0; corner < count; corner++) {
      const box = 6 * Math.floor(corner / cornerCount);
      const point = 3 * (corners ? corners[corner] : corner);
      const isFirst = corner % cornerCount === 0;
      for (let axis = 0; axis < 3; axis++) {
        const value = positions[point + axis];
        if (isFirst || value < boxes[box + axis]) boxes[box + axis] = value;
        if (isFirst || value > boxes[box + 3 + axis]) boxes[box + 3 + axis] = value;
      }
    }
    return new BoxTree(boxes);
  }

  /** The boxes that the line from `from` to `to` meets, once they have grown by `margin`. */
  near(from: Vector3, to: Vector3, margin: number): number[] {
    const { spans, items } = this;
    for (let axis = 0; axis < 3; axis++) {
      line[axis] = from[axis];
      line[STEP + axis] = to[axis] - from[axis];
      line[LEAST + axis] = Math.min(from[axis], to[axis]) - margin;
      line[GREATEST + axis] = Math.max(from[axis], to[axis]) + margin;
    }
    line[MARGIN] = margin;
    const found: number[] = [];
    for (let node = 0; node < this.nodeCount; ) {
      const after = spans[3 * node + 2];
      if (!meets(this.nodeBoxes, 6 * node)) {
        node = after;
        continue;
      }
      if (after === node + 1) {
        for (let at = spans[3 * node]; at < spans[3 * node + 1]; at++) {
          if (meets(this.boxes, 6 * items[at])) found.push(items[at]);
        }
      }
      node++;
    }
    return found;
  }

  private split(first: number, end: number): void {
    const node = this.nodeCount++;
    let widest = 0;
    for (let axis = 0; axis < 3; axis++) {
      this.measure(node, first, end, axis);
      if (sums[3 + axis] - sums[axis] > sums[3 + widest] - sums[widest]) widest = axis;
    }
    const divide = end - first > LEAF_SIZE ? this.partition(first, end, widest) : first;
    if (divide > first && divide < end) {
      this.split(first, divide);
      this.split(divide, end);
    }
    this.spans[3 * node] = first;
    this.spans[3 * node + 1] = end;
    this.spans[3 * node + 2] = this.nodeCount;
  }

  /** Sets one axis of a node's box, and of `sums`. */
  private measure(node: number, first: number, end: number, axis: number): void {
    const { boxes, items, nodeBoxes } = this;
    const box = 6 * node + axis;
    nodeBoxes[box] = sums[axis] = Infinity;
    nodeBoxes[box + 3] = sums[3 + axis] = -Infinity;
    for (let at = first; at < end; at++) {
      const low = boxes[6 * items[at] + axis];
      const high = boxes[6 * items[at] + 3 + axis];
      if (low < nodeBoxes[box]) nodeBoxes[box] = low;
      if (high > nodeBoxes[box + 3]) nodeBoxes[box + 3] = high;
      if (low + high < sums[axis]) sums[axis] = low + high;
      if (low + high > sums[3 + axis]) sums[3 + axis] = low + high;
    }
  }

  /** Moves the boxes in the lower half of the latest node to the front, and says where they end. */
  private partition(first: number, end: number, axis: number): number {
    const middle = (sums[axis] + sums[3 + axis]) / 2;
    const { boxes, items } = this;
    let divide = first;
    for (let at = first; at < end; at++) {
      const item = items[at];
      if (boxes[6 * item + axis] + boxes[6 * item + 3 + axis] >= middle) continue;
      items[at] = items[divide];
      items[divide++] = item;
    }
    return divide;
  }
}

/** The slab test, of `line` against the box at `at`. */
function meets(boxes: Float64Array, at: number): boolean {
  for (let axis = 0; axis < 3; axis++)
    if (boxes[at + axis] > line[GREATEST + axis] || boxes[at + 3 + axis] < line[LEAST + axis]) return false;
  let enter = 0;
  let leave = 1;
  for (let axis = 0; axis < 3; axis++) {
    const step = line[STEP + axis];
    if (step === 0) continue;
    const low = (boxes[at + axis] - line[MARGIN] - line[axis]) / step;
    const high = (boxes[at + 3 + axis] + line[MARGIN] - line[axis]) / step;
    enter = Math.max(enter, Math.min(low, high));
    leave = Math.min(leave, Math.max(low, high));
  }
  return enter <= leave;
}
