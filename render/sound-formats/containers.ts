// The decoders pass over whatever is missing from a file. Its framing shows whether it is whole.

/** What a compressed file says of itself. */
export interface Framing {
  /** The sound, without any tags after it. */
  bytes: Uint8Array;
  frameCount?: number;
  channelCount?: number;
}

function textAt(bytes: Uint8Array, offset: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(offset, offset + length));
}

function bigEndian(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => 256 * value + byte, 0);
}

/** For a cyclic redundancy check, a byte at a time. The polynomial is aligned to the top of 32 bits. */
function checksumTable(polynomial: number): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte << 24;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder < 0 ? polynomial : 0);
    return remainder;
  });
}

const FLAC_CHECKSUMS = checksumTable(0x8005 << 16);
const OGG_CHECKSUMS = checksumTable(0x04c11db7);

/** STREAMINFO has the length in 36 bits, or 0 if it was written to a pipe (RFC 9639, 8.2). */
export function flacFraming(bytes: Uint8Array): Framing | undefined {
  if (bytes.length < 42) return undefined;
  const end = textAt(bytes, bytes.length - 128, 3) === "TAG" ? bytes.length - 128 : bytes.length;
  const frameCount = bigEndian(bytes.subarray(21, 26)) % 2 ** 36 || undefined;
  const sound = bytes.subarray(0, end);
  return frameCount || hasWholeFlacFrames(sound) ? { bytes: sound, frameCount } : undefined;
}

/** Each frame ends in its CRC-16, so that of any run of whole frames is 0. */
function hasWholeFlacFrames(bytes: Uint8Array): boolean {
  let start = 4;
  for (
    let isLast = false;
    !isLast && start < bytes.length;
    start += 4 + bigEndian(bytes.subarray(start + 1, start + 4))
  ) {
    isLast = bytes[start] >= 0x80;
  }
  let checksum = 0;
  for (let at = start; at < bytes.length; at++)
    checksum = (checksum << 8) ^ FLAC_CHECKSUMS[(checksum >>> 24) ^ bytes[at]];
  return checksum === 0;
}

/** Pages must follow in order, match their checksums, and end with one that is marked last (RFC 3533, 6). */
export function oggFraming(bytes: Uint8Array): Framing | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let start = 0, number = 0; start + 27 <= bytes.length && textAt(bytes, start, 4) === "OggS"; number++) {
    const body = start + 27 + bytes[start + 26];
    const end = bytes.subarray(start + 27, body).reduce((total, size) => total + size, body);
    let checksum = 0;
    for (let at = start; at < end; at++) {
      const byte = at >= start + 22 && at < start + 26 ? 0 : bytes[at];
      checksum = (checksum << 8) ^ OGG_CHECKSUMS[(checksum >>> 24) ^ byte];
    }
    const isSound = checksum === view.getInt32(start + 22, true) && number === view.getUint32(start + 18, true);
    if (end > bytes.length || !isSound) return undefined;
    // A second stream chained to the first may have another rate, and would go unheard.
    if (bytes[start + 5] & 4) return textAt(bytes, end, 4) === "OggS" ? undefined : { bytes: bytes.subarray(0, end) };
    start = end;
  }
  return undefined;
}

const MPEG_1_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG_2_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

/** The bytes of the Layer III frame that starts at `at`, or 0 if none does. */
function mp3FrameBytes(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== 0xff || (bytes[at + 1] & 0xe6) !== 0xe2) return 0;
  const version = (bytes[at + 1] >> 3) & 3;
  const kilobits = (version === 3 ? MPEG_1_KILOBITS : MPEG_2_KILOBITS)[bytes[at + 2] >> 4];
  const rateHz = [44_100, 48_000, 32_000][(bytes[at + 2] >> 2) & 3] / [4, Number.NaN, 2, 1][version];
  const byteCount = Math.floor(((version === 3 ? 144_000 : 72_000) * kilobits) / rateHz);
  return byteCount ? byteCount + ((bytes[at + 2] >> 1) & 1) : 0;
}

/** Frames must run up to the end or to a tag, and be as many as a Xing header counts. */
export function mp3Framing(bytes: Uint8Array): Framing | undefined {
  let [end, count] = [0, 0];
  for (; mp3FrameBytes(bytes, end) > 0; count++) end += mp3FrameBytes(bytes, end);
  const isAtTag = /^(TAG|APETAGEX|LYRICSBEGIN|ID3)/.test(textAt(bytes, end, 11));
  const isAtEnd = end <= bytes.length && (isAtTag || bytes.subarray(end).every((byte) => byte === 0));
  const xing = textAt(bytes, 0, 48).search(/Xing|Info/);
  const stated = xing >= 0 && bytes[xing + 7] & 1 ? bigEndian(bytes.subarray(xing + 8, xing + 12)) : 0;
  if (count === 0 || !isAtEnd || count < stated) return undefined;
  return { bytes: bytes.subarray(0, end), channelCount: bytes[3] >> 6 === 3 ? 1 : 2 };
}
