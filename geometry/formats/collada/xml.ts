import { DOMParser, type Element } from "@xmldom/xmldom";
import type { InputError } from "../../../base/input-error.ts";
import { decodeText } from "../../../base/text.ts";
import { quote } from "../../../base/wording.ts";
import { checkDocumentSize } from "../../limits.ts";
import { cutOff, damaged } from "../reader.ts";

export type { Element };

/** A parsed COLLADA file, whose elements refer to each other by `#id`. */
export class ColladaDocument {
  readonly root: Element;
  private readonly byId = new Map<string, Element[]>();

  constructor(bytes: Uint8Array) {
    checkDocumentSize(bytes, "COLLADA");
    const text = decodeText(bytes).trim();
    if (!text.includes("<COLLADA")) throw damaged("it has no <COLLADA> element");
    if (!text.includes("</COLLADA>")) throw cutOff("it has no </COLLADA>");
    this.root = parseXml(text);
    for (const queue = [this.root]; queue.length > 0; ) {
      const element = queue.pop() as Element;
      const id = element.getAttribute("id");
      if (id) this.byId.set(id, [element, ...(this.byId.get(id) ?? []).slice(0, 8)]);
      for (const child of childrenOf(element)) queue.push(child);
    }
  }

  /** The element that an attribute refers to. Its kind is given, since some exporters use an id more than once. */
  find(from: Element, attribute: string, kind: string): Element | undefined {
    const id = from.getAttribute(attribute)?.replace(/^#/, "") ?? "";
    return this.byId.get(id)?.find((element) => element.localName === kind);
  }

  follow(from: Element, attribute: string, kind: string): Element {
    const found = this.find(from, attribute, kind);
    if (found) return found;
    throw faultAt(
      from,
      `it refers to the ${kind} ${quote(from.getAttribute(attribute) ?? "")}, which is not in this file`,
    );
  }
}

function parseXml(text: string): Element {
  let fault: InputError | undefined;
  const parser = new DOMParser({
    onError(level, message, context): void {
      if (level !== "fatalError") return;
      fault = damaged(`its XML is not valid: ${quote(message)}`, `line ${context?.locator?.lineNumber ?? 1}`);
    },
  });
  try {
    return parser.parseFromString(text, "text/xml").documentElement as Element;
  } catch {
    throw fault ?? damaged("its XML is not valid");
  }
}

/** The child elements, or only those of one kind. */
export function childrenOf(parent: Element | undefined, kind?: string): Element[] {
  const children: Element[] = [];
  for (let child = parent?.firstChild; child; child = child.nextSibling) {
    if (child.nodeType === child.ELEMENT_NODE && (!kind || child.localName === kind)) children.push(child as Element);
  }
  return children;
}

/** The first element down a path of kinds. */
export function childAt(parent: Element | undefined, ...path: string[]): Element | undefined {
  return path.reduce((element, kind) => childrenOf(element, kind).at(0), parent);
}

/** The numbers in an element's text. Those that are not numbers come as NaN, since unused normals often are. */
export function numbersIn(element: Element | undefined): number[] {
  return (element?.textContent?.match(/\S+/g) ?? []).map(toNumber);
}

export function numberAttribute(element: Element | undefined, name: string, fallback: number): number {
  return element?.hasAttribute(name) ? toNumber(element.getAttribute(name) ?? "") : fallback;
}

function toNumber(word: string): number {
  return Number(word.replace(",", "."));
}

export function faultAt(element: Element, cause: string): InputError {
  return damaged(cause, `line ${element.lineNumber}`);
}
