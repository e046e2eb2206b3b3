import type { InputError } from "../../base/input-error.ts";
import { decodeText } from "../../base/text.ts";
import { quote } from "../../base/wording.ts";
import { damaged, hasTextAt } from "./reader.ts";

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const BACKSLASH = 0x5c;
const LETTER_E = 0x65;
const LOWER_CASE_BIT = 0x20;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** No name is this long, and a longer run could not always be held in a string. */
const MAX_TEXT_BYTES = 4096;

/**
 * The decimal number that fills the bytes from `start` up to `end`, or NaN.
 * A comma is a decimal mark, as exporters write it in some locales.
 */
export function parseNumber(bytes: Uint8Array, start: number, end: number): number {
  let at = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
  let mantissa = 0;
  let digits = 0;
  let wholeDigits = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      mantissa = 10 * mantissa + digit;
      digits++;
    } else if (wholeDigits < 0 && (bytes[at] === POINT || bytes[at] === COMMA)) wholeDigits = digits;
    else break;
  }
  if (digits === 0) return Number.NaN;
  let decimals = wholeDigits < 0 ? 0 : digits - wholeDigits;
  if (at < end) {
    if ((bytes[at] | LOWER_CASE_BIT) !== LETTER_E || end - at > 6) return Number.NaN;
    decimals -= parseNumber(bytes, at + 1, end);
  }
  const magnitude = mantissa / (POWERS_OF_TEN[decimals] ?? 10 ** decimals);
  return bytes[start] === MINUS ? -magnitude : magnitude;
}

/** Steps through the lines and words of a text file without making strings of them. */
export class Scanner {
  /** The current word is the bytes from `start` up to `end`. */
  start = 0;
  end = 0;
  lineNumber = 1;

  constructor(readonly bytes: Uint8Array) {}

  /** Moves to the next word of this line, if it has one. A backslash at the end of a line continues it. */
  nextWord(): boolean {
    const { bytes } = this;
    const length = bytes.length;
    let at = this.end;
    for (; at < length; at++) {
      const byte = bytes[at];
      if (byte === BACKSLASH && this.isLineEnd(at + 1)) {
        at += bytes[at + 1] === RETURN && bytes[at + 2] === LINE_FEED ? 2 : 1;
        this.lineNumber++;
      } else if (byte > SPACE || byte === LINE_FEED || byte === RETURN) break;
    }
    this.start = at;
    while (at < length && bytes[at] > SPACE) at++;
    this.end = at > this.start && bytes[at - 1] === BACKSLASH && this.isLineEnd(at) ? at - 1 : at;
    return this.end > this.start;
  }

  private isLineEnd(at: number): boolean {
    return this.bytes[at] === LINE_FEED || this.bytes[at] === RETURN;
  }

  /** Moves to the next word, on whichever line that is. */
  nextWordAnywhere(): boolean {
    while (!this.nextWord()) if (!this.nextLine()) return false;
    return true;
  }

  /** Makes the rest of the line, trimmed, the current word. */
  takeRestOfLine(): void {
    const { bytes } = this;
    const length = bytes.length;
    let start = this.end;
    let end = start;
    while (end < length && (bytes[end] > RETURN || !this.isLineEnd(end))) end++;
    while (start < end && bytes[start] <= SPACE) start++;
    while (end > start && bytes[end - 1] <= SPACE) end--;
    this.start = start;
    this.end = end;
  }

  /** Moves to the start of the next line, if there is one. Lines end in LF, CRLF or CR. */
  nextLine(): boolean {
    const { bytes } = this;
    const length = bytes.length;
    let at = this.end;
    while (at < length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    if (bytes[at] === RETURN && bytes[at + 1] === LINE_FEED) at++;
    this.end = Math.min(at + 1, length);
    if (this.end < length) this.lineNumber++;
    return this.end < length;
  }

  wordIs(word: string): boolean {
    return this.end - this.start === word.length && hasTextAt(this.bytes, word, this.start);
  }

  /** `word` must be in lower case. */
  wordIsInAnyCase(word: string): boolean {
    if (this.end - this.start !== word.length) return false;
    for (let at = 0; at < word.length; at++) {
      if ((this.bytes[this.start + at] | LOWER_CASE_BIT) !== word.charCodeAt(at)) return false;
    }
    return true;
  }

  word(): string {
    return decodeText(this.bytes.subarray(this.start, Math.min(this.end, this.start + MAX_TEXT_BYTES)));
  }

  restOfLine(): string {
    this.takeRestOfLine();
    return this.word();
  }

  /** The current word, which must be a finite number. */
  number(): number {
    const value = parseNumber(this.bytes, this.start, this.end);
    if (Number.isFinite(value)) return value;
    throw this.fault(this.start === this.end ? "a number is missing" : `${quote(this.word())} is not a number`);
  }

  nextNumber(): number {
    this.nextWord();
    return this.number();
  }

  fault(cause: string): InputError {
    return damaged(cause, `line ${this.lineNumber}`);
  }
}
