// Sorts the children that a ray has crossed into two queues, without a branch. One shuffle packs the nodes among them to
// the front of a vector, and the leaves to its back. So the nodes' queue grows upwards, and the leaves' downwards.

/** A row is the order of the bytes, then how many of them are nodes' and how many are leaves'. */
export const ROW_NODE_BYTES = 16;
export const ROW_LEAF_BYTES = 20;
export const ROW_BYTES = 32;
const ROWS = memory.data(16 * 16 * ROW_BYTES, 64);

/** The first of sixteen rows: one for each set of lanes that may be missed. */
export function sortingFor(leafBits: i32): usize {
  return ROWS + 16 * leafBits * ROW_BYTES;
}

for (let leafBits = 0; leafBits < 16; leafBits++) {
  for (let missed = 0; missed < 16; missed++) {
    const row = sortingFor(leafBits) + missed * ROW_BYTES;
    let front = 0;
    let back = 16;
    for (let lanes = 15 - missed; lanes; lanes &= lanes - 1) {
      const bytes = 0x03020100 + 0x04040404 * ctz(lanes);
      if ((leafBits >> ctz(lanes)) & 1) {
        back -= 4;
        store<u32>(row + back, bytes);
      } else {
        store<u32>(row + front, bytes);
        front += 4;
      }
    }
    store<u32>(row, front, ROW_NODE_BYTES);
    store<u32>(row, 16 - back, ROW_LEAF_BYTES);
  }
}
