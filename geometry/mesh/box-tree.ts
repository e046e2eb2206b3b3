import type { Vector3 } from "../../base/vector.ts";

const LEAF_SIZE = 6;

/** Finds which of many boxes lie near a line. A box is six numbers: its least corner and then its greatest. */
export class BoxTree {
  private readonly items: Uint32Array;
  /** In depth-first order, so that a node's first child follows it. */
  private readonly nodeBoxes: number[] = [];
  /** For each node: its first item, the end of its items, and the first node that is not below it. */
  private readonly spans: number[] = [];

  constructor(private readonly boxes: Float64Array) {
    this.items = new Uint32Array(boxes.length / 6).map((_, item) => item);
    if (this.items.length > 0) this.split(0, this.items.length);
  }

  /** The boxes round `count` shapes of `cornerCount` corners each. */
  static around(
    count: number,
    cornerCount: number,
    coordinate: (shape: number, corner: number, axis: number) => number,
  ): BoxTree {
    const boxes = new Float64Array(6 * count);
    for (let shape = 0; shape < count; shape++) {
      for (let axis = 0; axis < 3; axis++) {
        let least = Infinity;
        let most = -Infinity;
        for (let corner = 0; corner < cornerCount; corner++) {
          const value = coordinate(shape, corner, axis);
          if (value < least) least = value;
          if (value > most) most = value;
        }
        boxes[6 * shape + axis] = least;
        boxes[6 * shape + 3 + axis] = most;
      }
    }
    return new BoxTree(boxes);
  }

  /** The boxes that the line from `from` to `to` meets, once they have grown by `margin`. */
  near(from: Vector3, to: Vector3, margin: number): number[] {
    const { spans, items } = this;
    const found: number[] = [];
    for (let node = 0; 3 * node < spans.length; ) {
      const after = spans[3 * node + 2];
      if (!meets(this.nodeBoxes, 6 * node, from, to, margin)) {
        node = after;
        continue;
      }
      if (after === node + 1) {
        for (let at = spans[3 * node]; at < spans[3 * node + 1]; at++) {
          if (meets(this.boxes, 6 * items[at], from, to, margin)) found.push(items[at]);
        }
      }
      node++;
    }
    return found;
  }

  private split(first: number, end: number): void {
    const { boxes, items, spans } = this;
    const node = spans.length;
    spans.push(first, end, 0);
    const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    let widest = { axis: 0, spread: 0, middle: 0 };
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let at = first; at < end; at++) {
        const low = boxes[6 * items[at] + axis];
        const high = boxes[6 * items[at] + 3 + axis];
        if (low < box[axis]) box[axis] = low;
        if (high > box[3 + axis]) box[3 + axis] = high;
        if (low + high < least) least = low + high;
        if (low + high > most) most = low + high;
      }
      if (most - least > widest.spread) widest = { axis, spread: most - least, middle: (least + most) / 2 };
    }
    this.nodeBoxes.push(...box);
    const divide = end - first > LEAF_SIZE ? this.partition(first, end, widest.axis, widest.middle) : first;
    if (divide > first && divide < end) {
      this.split(first, divide);
      this.split(divide, end);
    }
    spans[node + 2] = spans.length / 3;
  }

  /** Moves the boxes whose two ends sum to less than `middle` to the front, and says where they end. */
  private partition(first: number, end: number, axis: number, middle: number): number {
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

/** The slab test. */
function meets(boxes: ArrayLike<number>, at: number, from: Vector3, to: Vector3, margin: number): boolean {
  let enter = 0;
  let leave = 1;
  for (let axis = 0; axis < 3; axis++) {
    const low = boxes[at + axis] - margin - from[axis];
    const high = boxes[at + 3 + axis] + margin - from[axis];
    const step = to[axis] - from[axis];
    if (low > Math.max(0, step) || high < Math.min(0, step)) return false;
    if (step === 0) continue;
    enter = Math.max(enter, (step > 0 ? low : high) / step);
    leave = Math.min(leave, (step > 0 ? high : low) / step);
  }
  return enter <= leave;
}
