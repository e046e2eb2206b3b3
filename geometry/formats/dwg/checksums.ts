// Open Design Alliance, Open Design Specification for .dwg files, sections 2.14 and 20.1.

const SEED = 0xc0c1;
const TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xa001 : 0);
  return crc;
});

/**
 * Whether the object at `start` matches its CRC-16. It begins with its size, 15 bits to a word. From AutoCAD 2010 on,
 * the size of its handles follows, 7 bits to a byte, which the first size does not count.
 */
export function isObjectIntact(bytes: Uint8Array, start: number, hasHandleSize: boolean): boolean {
  const wordAt = (at: number): number => bytes[at] | (bytes[at + 1] << 8);
  const isLong = wordAt(start) >= 0x8000;
  const size = (wordAt(start) & 0x7fff) + (isLong ? 0x8000 * wordAt(start + 2) : 0);
  let end = start + (isLong ? 4 : 2);
  if (hasHandleSize) while (bytes[end++] >= 0x80);
  end += size;
  if (start < 0 || end + 2 > bytes.length) return false;
  return crcOf(bytes.subarray(start, end)) === wordAt(end);
}

/** Whether each block of an object map, which is its size and then pairs of handle and offset, matches its CRC-16. */
export function isMapIntact(bytes: Uint8Array): boolean {
  const wordAt = (at: number): number => (bytes[at] << 8) | bytes[at + 1];
  for (let start = 0; wordAt(start) !== 2; start += wordAt(start) + 2) {
    const end = start + wordAt(start);
    if (end === start || end + 2 > bytes.length || crcOf(bytes.subarray(start, end)) !== wordAt(end)) return false;
  }
  return true;
}

function crcOf(bytes: Uint8Array): number {
  return bytes.reduce((crc, byte) => (crc >> 8) ^ TABLE[(crc ^ byte) & 0xff], SEED);
}
