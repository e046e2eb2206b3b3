import type { Vector3 } from "../../base/vector.ts";
import { engineWith, type Tree } from "../engine/tree.ts";
import { EMPTY_SEQUENCE, IMAGE_CELLS_PER_METRE } from "../kernel/layout.ts";
import type { Sequence } from "./images.ts";

/** How far the image source that a ray implies may have drifted in single precision. */
const DRIFT_METRES = 0.01;

/** The mirror paths that have been examined, each for one receiver, by their hashes. */
export class PathSet {
  private readonly keys = new Set<number>();
  /** The kernel's own function, so that the rays arrive at the same keys. */
  private readonly extendHash: (hash: number, value: number) => number;

  constructor(tree: Tree) {
    this.extendHash = engineWith(tree).engine.kernel.extendHash;
  }

  get size(): number {
    return this.keys.size;
  }

  /** Returns whether the path is new. */
  add(sequence: Sequence, receiver: number): boolean {
    let hash = EMPTY_SEQUENCE;
    for (const plane of sequence) hash = this.extendHash(hash, plane);
    const key = this.extendHash(hash, receiver) | 1;
    if (this.keys.has(key)) return false;
    this.keys.add(key);
    return true;
  }

  /**
   * Marks every sequence that leads to an image, which is given in the tree's frame. Between square walls a great many
   * do, and the one exact arrival stands for them all.
   */
  addImage(image: Vector3, order: number, receiver: number): void {
    const [xs, ys, zs] = image.map(
      (metres) =>
        new Set([-DRIFT_METRES, DRIFT_METRES].map((drift) => Math.floor((metres + drift) * IMAGE_CELLS_PER_METRE))),
    );
    for (const x of xs) for (const y of ys) for (const z of zs) this.add([~order, x, y, z], receiver);
  }

  /** An open-addressed table for the kernel, at most half full. No key is 0, which marks a free slot. */
  toTable(): Int32Array {
    const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * this.keys.size + 1)));
    const mask = slots.length - 1;
    for (const key of this.keys) {
      let slot = (key >>> 1) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = key;
    }
    return slots;
  }
}
