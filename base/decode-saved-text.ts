import { InputError } from "./input-error.ts";
import { decodeText, decodeUtf8, narrowText } from "./text.ts";

/** How files start that people take for text: zipped and older office documents, and TextEdit's default. */
const DOCUMENT_SIGNATURES = ["PK\x03\x04", "\xD0\xCF\x11\xE0", "{\\rtf"];

/** What Western text never has, but Shift-JIS, GBK, Cyrillic or damaged UTF-8 has when it is read as Windows-1252. */
const GARBLED = /[\x80-\x9Fƒ]|[^\p{ASCII}\s]{4}|[ÂÃ][¡-¿]|[•‰ˆ˜†‡][^\p{ASCII}\s]/u;

/** The text of a file in any common encoding, with LF line ends. `format` is what to save it as, if it is no text. */
export function decodeSavedText(bytes: Uint8Array, fileName: string, format: "CSV" | "JSON"): string {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  if (DOCUMENT_SIGNATURES.some((signature) => start.startsWith(signature))) {
    throw new InputError(`${fileName}: it is a workbook or document, not plain text. Save it as ${format}.`);
  }
  const text = decodeText(bytes).replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)));
  if (text.includes("\0")) throw new InputError(`${fileName}: it is not a text file. Save it as ${format}, in UTF-8.`);
  if (text.trim() === "") throw new InputError(`${fileName}: it is empty. Check that it was saved, as ${format}.`);
  if (decodeUtf8(narrowText(bytes)) === undefined) checkWestern(text, fileName, format);
  // Old Windows programs end a file with Ctrl-Z.
  return text.endsWith("\x1A") ? text.slice(0, -1) : text;
}

/** A file does not say which code page it is in, and a wrong guess would change names in silence. */
function checkWestern(text: string, fileName: string, format: string): void {
  const position = text.search(GARBLED);
  if (position < 0) return;
  throw new InputError(
    `${fileName}, line ${text.slice(0, position).split("\n").length}: its encoding is not UTF-8, UTF-16 or ` +
      `Windows-1252, or is a mixture. Save it again as ${format} in UTF-8.`,
  );
}
