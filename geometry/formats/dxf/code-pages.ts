import { decodeText } from "../../../base/text.ts";

const LABELS: Record<string, string> = { 866: "ibm866", 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5" };
/** By the digit of a `\M+` escape. */
const ESCAPE_PAGES: Record<string, string> = { 1: "932", 2: "950", 3: "949", 5: "936" };

/**
 * A name from a DXF file, given as one character for each byte. `codePage` is a `$DWGCODEPAGE` such as `ANSI_932`,
 * or empty for a file in UTF-8.
 */
export function decodeName(raw: string, codePage: string): string {
  const bytes = Uint8Array.from(raw, (character) => character.charCodeAt(0));
  const page = /\d+$/.exec(codePage)?.[0] ?? "1252";
  // Many programs declare the Western page whatever they write, so under it UTF-8 is tried first.
  const text = (page === "1252" ? undefined : decodePage(bytes, page)) ?? decodeText(bytes);
  return text
    .replace(/\\U\+([\da-f]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
    .replace(/\\M\+(\d)([\da-f]{4})/gi, (written, digit, hex) => {
      const pair = Number.parseInt(hex, 16);
      return decodePage(Uint8Array.of(pair >> 8, pair & 0xff), ESCAPE_PAGES[digit]) ?? written;
    });
}

/** Undefined if the page is unknown, or the bytes are not in it. */
function decodePage(bytes: Uint8Array, page: string): string | undefined {
  try {
    return new TextDecoder(LABELS[page] ?? `windows-${page}`, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
