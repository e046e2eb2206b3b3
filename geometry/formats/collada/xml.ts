import { InputError } from "../../../base/input-error.ts";
import { decodeText } from "../../../base/text.ts";
import { counted, quote } from "../../../base/wording.ts";
import { MAX_XML_ELEMENTS } from "../../limits.ts";
import { cutOff, damaged, hasTextAt } from "../reader.ts";
import { parseNumber } from "../scanner.ts";

const [OPEN, CLOSE, SLASH, COLON, QUOTE, APOSTROPHE, SPACE, LINE_FEED] = new TextEncoder().encode("<>/:\"' \n");
/** What is not an element, by how it opens and closes. */
const ASIDES = [
  ["<!--", "-->"],
  ["<![CDATA[", "]]>"],
  ["<?", "?>"],
  ["<!", ">"],
];
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
const MAX_TAG_BYTES = 65_536;

/** An element, as its place in document order. */
export type Element = number;

/**
 * An XML file as an index into its bytes, at 12 bytes an element. Names, attributes and numbers are decoded on request.
 * A DOM takes forty times the size of the file.
 */
export class XmlDocument {
  count = 0;
  /** The byte of each element's `<`. */
  private readonly starts: Int32Array;
  /** The first element after each one's descendants. */
  private readonly followers: Int32Array;
  private readonly parents: Int32Array;

  constructor(private readonly bytes: Uint8Array) {
    let bound = 0;
    for (let at = 0; at < bytes.length; at++) if (bytes[at] === OPEN && bytes[at + 1] !== SLASH) bound++;
    if (bound > MAX_XML_ELEMENTS) {
      throw new InputError(
        `it has more than the limit of ${counted(MAX_XML_ELEMENTS, "XML element")}. Export the room alone, or use OBJ.`,
      );
    }
    [this.starts, this.followers, this.parents] = [0, 1, 2].map(() => new Int32Array(bound));
    this.index();
  }

  private index(): void {
    const { bytes, starts, followers, parents } = this;
    let open = -1;
    for (let at = bytes.indexOf(OPEN); at >= 0; at = bytes.indexOf(OPEN, at)) {
      const afterAside = this.skipAside(at);
      if (afterAside > at) {
        at = afterAside;
        continue;
      }
      const end = this.tagEnd(at);
      const isEndTag = bytes[at + 1] === SLASH;
      if (!isEndTag) {
        starts[this.count] = at;
        parents[this.count] = open;
        open = this.count++;
      } else if (open < 0 || this.nameAt(at + 2) !== this.nameOf(open)) {
        throw damaged(`its XML is not valid: ${quote(`</${this.nameAt(at + 2)}>`)} is out of place`, this.lineAt(at));
      }
      if (isEndTag || bytes[end - 1] === SLASH) {
        followers[open] = this.count;
        open = parents[open];
        if (open < 0) return;
      }
      at = end;
    }
    throw open < 0 ? damaged("it holds no XML") : cutOff(`it has no ${quote(`</${this.nameOf(0)}>`)}`);
  }

  /** The byte after the comment or the like that starts here, or else `start` itself. */
  private skipAside(start: number): number {
    const closing = ASIDES.find(([opening]) => hasTextAt(this.bytes, opening, start))?.[1];
    if (!closing) return start;
    let at = start + 2;
    while (at < this.bytes.length && !hasTextAt(this.bytes, closing, at)) at++;
    return at + closing.length;
  }

  /** The byte of the `>` of the tag that starts here. */
  private tagEnd(start: number): number {
    const { bytes } = this;
    for (let at = start; at >= 0 && at < bytes.length; at++) {
      if (bytes[at] === CLOSE) return at;
      if (bytes[at] !== QUOTE && bytes[at] !== APOSTROPHE) continue;
      at = bytes.indexOf(bytes[at], at + 1);
      if (at < 0) break;
    }
    throw cutOff("it ends in the middle of a tag");
  }

  private nameAt(start: number): string {
    const { bytes } = this;
    let name = "";
    for (let at = start; bytes[at] > SPACE && bytes[at] !== CLOSE && bytes[at] !== SLASH && at < start + 256; at++) {
      name = bytes[at] === COLON ? "" : name + String.fromCharCode(bytes[at]);
    }
    return name;
  }

  /** Without any namespace prefix. */
  nameOf(element: Element): string {
    return this.nameAt(this.starts[element] + 1);
  }

  parentOf(element: Element): Element | undefined {
    return this.parents[element] < 0 ? undefined : this.parents[element];
  }

  /** The child elements, or only those of one name. */
  childrenOf(parent: Element | undefined, name?: string): Element[] {
    if (parent === undefined) return [];
    const children: Element[] = [];
    for (let child = parent + 1; child < this.followers[parent]; child = this.followers[child]) {
      if (!name || this.nameOf(child) === name) children.push(child);
    }
    return children;
  }

  /** The first element down a path of names. */
  childAt(parent: Element | undefined, ...path: string[]): Element | undefined {
    return path.reduce((element, name) => this.childrenOf(element, name).at(0), parent);
  }

  attribute(element: Element | undefined, name: string): string | undefined {
    if (element === undefined) return undefined;
    const { bytes } = this;
    const end = this.tagEnd(this.starts[element]);
    for (let at = this.starts[element], isWanted = false; at < end; at++) {
      if (bytes[at] === QUOTE || bytes[at] === APOSTROPHE) {
        const closing = bytes.indexOf(bytes[at], at + 1);
        if (isWanted) return resolveEntities(this.decode(at + 1, closing));
        at = closing;
      } else if (bytes[at] <= SPACE && hasTextAt(bytes, name, at + 1)) {
        isWanted ||= bytes[at + 1 + name.length] <= SPACE || hasTextAt(bytes, "=", at + 1 + name.length);
      }
    }
    return undefined;
  }

  numberAttribute(element: Element | undefined, name: string, fallback: number): number {
    return Number(this.attribute(element, name)?.replace(",", ".") ?? fallback);
  }

  textIn(element: Element | undefined): string {
    return Array.from(this.textRuns(element), (run) => this.decode(...run))
      .join("")
      .trim();
  }

  /** Words that are not numbers come as NaN, since unused normals often are. */
  numbersIn(element: Element | undefined): number[] {
    const { bytes } = this;
    const numbers: number[] = [];
    for (const [start, end] of this.textRuns(element)) {
      for (let at = start; at < end; at++) {
        const wordStart = at;
        while (at < end && bytes[at] > SPACE) at++;
        if (at > wordStart) numbers.push(parseNumber(bytes, wordStart, at));
      }
    }
    return numbers;
  }

  /** The bytes of an element's text up to its first child, which comments may break into several runs. */
  private *textRuns(element: Element | undefined): Generator<[start: number, end: number]> {
    if (element === undefined) return;
    let at = this.tagEnd(this.starts[element]) + 1;
    if (this.bytes[at - 2] === SLASH) return;
    for (;;) {
      const end = this.bytes.indexOf(OPEN, at);
      yield [at, end];
      at = this.skipAside(end);
      if (at === end) return;
      if (hasTextAt(this.bytes, "<![CDATA[", end)) yield [end + "<![CDATA[".length, at - "]]>".length];
    }
  }

  private decode(start: number, end: number): string {
    return decodeText(this.bytes.subarray(start, Math.min(end, start + MAX_TAG_BYTES)));
  }

  faultAt(element: Element, cause: string): InputError {
    return damaged(cause, this.lineAt(this.starts[element]));
  }

  private lineAt(byte: number): string {
    let line = 1;
    for (let at = 0; at < byte; at++) if (this.bytes[at] === LINE_FEED) line++;
    return `line ${line}`;
  }
}

function resolveEntities(text: string): string {
  return text.replace(/&(?:#(x[\da-f]+|\d+)|(lt|gt|amp|quot|apos));/gi, (written, code, name) => {
    if (name) return ENTITIES[name] ?? written;
    const point = Number(code.replace(/^x/i, "0x"));
    return point <= 0x10ffff ? String.fromCodePoint(point) : written;
  });
}
