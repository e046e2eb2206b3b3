import { narrowText } from "../../../base/text.ts";
import { quote } from "../../../base/wording.ts";
import { cutOff, damaged, dataViewOf, hasTextAt } from "../reader.ts";
import { parseNumber, Scanner } from "../scanner.ts";

/** A DXF file as its run of groups: each is a code and a value. Values are parsed only on request. */
export interface Groups {
  readonly bytes: Uint8Array;
  code: number;
  /** The current value is the bytes from `start` up to `end`. */
  start: number;
  end: number;
  /** The line, or in a binary file the byte, of the current value. */
  readonly position: number;
  /** Moves to the next group, if there is one. */
  next(): boolean;
  /** NaN if the value is no number. */
  numberAt(code: number, start: number, end: number): number;
  describe(position: number): string;
}

const BINARY_SENTINEL = "AutoCAD Binary DXF\r\n\x1a\0";

export function openGroups(bytes: Uint8Array): Groups {
  if (hasTextAt(bytes, BINARY_SENTINEL)) return new BinaryGroups(bytes);
  return new TextGroups(narrowText(bytes));
}

export class TextGroups implements Groups {
  code = 0;
  start = 0;
  end = 0;
  position = 0;
  private readonly scanner: Scanner;

  constructor(readonly bytes: Uint8Array) {
    this.scanner = new Scanner(bytes);
  }

  next(): boolean {
    const { scanner } = this;
    if (!scanner.nextWordAnywhere()) return false;
    this.code = parseNumber(this.bytes, scanner.start, scanner.end);
    if (!Number.isInteger(this.code)) throw scanner.fault(`${quote(scanner.word())} is not a DXF group code`);
    if (!scanner.nextLine()) throw cutOff(`line ${scanner.lineNumber} has a group code and no value`);
    scanner.takeRestOfLine();
    this.start = scanner.start;
    this.end = scanner.end;
    this.position = scanner.lineNumber;
    scanner.nextLine();
    return true;
  }

  numberAt(_code: number, start: number, end: number): number {
    return parseNumber(this.bytes, start, end);
  }

  describe(position: number): string {
    return `line ${position}`;
  }
}

type ValueType = "text" | "chunk" | "byte" | "short" | "integer" | "long" | "double";

/** The group codes that hold something other than text, from "Group Code Value Types" in the DXF Reference. */
const RANGES: [first: number, last: number, type: ValueType][] = [
  [10, 59, "double"],
  [60, 79, "short"],
  [90, 99, "integer"],
  [110, 149, "double"],
  [160, 169, "long"],
  [170, 179, "short"],
  [210, 239, "double"],
  [270, 289, "short"],
  [290, 299, "byte"],
  [310, 319, "chunk"],
  [370, 389, "short"],
  [400, 409, "short"],
  [420, 429, "integer"],
  [440, 459, "integer"],
  [460, 469, "double"],
  [1004, 1004, "chunk"],
  [1010, 1059, "double"],
  [1060, 1070, "short"],
  [1071, 1071, "integer"],
];
const SIZES = { byte: 1, short: 2, integer: 4, long: 8, double: 8 };
const CODE_COUNT = 1072;
/** In R12, whose codes take one byte, this says that a two-byte code follows. */
const LONG_CODE = 255;

class BinaryGroups implements Groups {
  code = 0;
  start = 0;
  end = 0;
  private at = BINARY_SENTINEL.length;
  private readonly view: DataView;
  private readonly hasLongCodes: boolean;
  private readonly types = new Array<ValueType>(CODE_COUNT).fill("text");

  constructor(readonly bytes: Uint8Array) {
    this.view = dataViewOf(bytes);
    // The first group is 0, SECTION, so the second byte is either the code's other half or an S.
    this.hasLongCodes = bytes[this.at + 1] === 0;
    for (const [first, last, type] of RANGES) this.types.fill(type, first, last + 1);
  }

  get position(): number {
    return this.start;
  }

  next(): boolean {
    const { bytes } = this;
    if (this.at >= bytes.length) return false;
    this.code = this.hasLongCodes ? this.takeLongCode() : bytes[this.at++];
    if (this.code === LONG_CODE && !this.hasLongCodes) this.code = this.takeLongCode();
    if (this.code >= CODE_COUNT) throw damaged(`${this.code} is not a DXF group code`, this.describe(this.at));
    const type = this.types[this.code];
    this.start = this.at;
    if (type === "text") this.end = bytes.indexOf(0, this.start);
    else this.end = this.start + (type === "chunk" ? 1 + bytes[this.start] : SIZES[type]);
    if (!(this.end >= 0 && this.end <= bytes.length)) throw cutOff("it ends in the middle of a value");
    this.at = type === "text" ? this.end + 1 : this.end;
    return true;
  }

  private takeLongCode(): number {
    this.at += 2;
    return this.bytes[this.at - 2] | (this.bytes[this.at - 1] << 8);
  }

  numberAt(code: number, start: number): number {
    const type = this.types[code];
    if (type === "double") return this.view.getFloat64(start, true);
    if (type === "short") return this.view.getInt16(start, true);
    return type === "integer" ? this.view.getInt32(start, true) : Number.NaN;
  }

  describe(position: number): string {
    return `byte ${position}`;
  }
}
