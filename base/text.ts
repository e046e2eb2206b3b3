/** Bytes 0x80–0x9F of Windows-1252. Some versions of Node decode that label as Latin-1, which lacks them. */
const WINDOWS_1252_EXTRAS = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true });

/** Text as people save it: UTF-16 or UTF-8, with or without a byte-order mark, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Label(bytes);
  return utf16 ? new TextDecoder(utf16).decode(bytes) : (decodeUtf8(bytes) ?? decodeWindows1252(bytes));
}

/** The text, or undefined if the bytes are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return STRICT_UTF8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** The same text with no byte-order mark, and with ASCII characters as single bytes. Only UTF-16 is copied. */
export function narrowText(bytes: Uint8Array): Uint8Array {
  if (utf16Label(bytes)) return new TextEncoder().encode(decodeText(bytes));
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

/** A name in the form in which it is compared with others. */
export function foldCase(name: string): string {
  return name.trim().normalize("NFC").toLowerCase();
}

function decodeWindows1252(bytes: Uint8Array): string {
  const text = new TextDecoder("latin1").decode(bytes);
  return text.replace(/[\u0080-\u009f]/g, (character) => WINDOWS_1252_EXTRAS[character.charCodeAt(0) - 0x80]);
}

/** Without a byte-order mark, UTF-16 shows in the zero that accompanies each ASCII character. */
function utf16Label(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const pairs = Math.min(bytes.length >> 1, 256);
  const zeros = [0, 0];
  for (let index = 0; index < 2 * pairs; index++) if (bytes[index] === 0) zeros[index & 1]++;
  if (zeros[1] > pairs / 2 && zeros[0] < pairs / 8) return "utf-16le";
  if (zeros[0] > pairs / 2 && zeros[1] < pairs / 8) return "utf-16be";
  return undefined;
}
