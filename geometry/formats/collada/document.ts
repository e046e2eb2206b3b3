import { narrowText } from "../../../base/text.ts";
import { quote } from "../../../base/wording.ts";
import { checkDocumentSize } from "../../limits.ts";
import { damaged, decodePercents } from "../reader.ts";
import { type Element, XmlDocument } from "./xml.ts";

export const ROOT: Element = 0;

const KINDS = ["visual_scene", "node", "geometry", "source", "float_array", "material"] as const;
type Kind = (typeof KINDS)[number];

/** A COLLADA file, whose elements refer to each other by `#id`. */
export class ColladaDocument extends XmlDocument {
  /** By kind as well, since some exporters use an id more than once. */
  private readonly byId = new Map<string, Map<string, Element>>(KINDS.map((kind) => [kind, new Map()]));

  constructor(bytes: Uint8Array) {
    checkDocumentSize(bytes, "COLLADA");
    super(narrowText(bytes));
    if (this.nameOf(ROOT) !== "COLLADA") throw damaged("it has no <COLLADA> element");
    for (let element = this.count - 1; element > ROOT; element--) {
      const ofKind = this.byId.get(this.nameOf(element));
      const id = ofKind && this.attribute(element, "id");
      if (id) ofKind.set(id, element);
    }
  }

  /** The element that an attribute refers to. A URL should escape its id, but not every exporter does. */
  find(from: Element | undefined, attribute: string, kind: Kind): Element | undefined {
    const id = this.attribute(from, attribute)?.replace(/^#/, "") ?? "";
    const ofKind = this.byId.get(kind);
    return ofKind?.get(id) ?? ofKind?.get(decodePercents(id));
  }

  follow(from: Element, attribute: string, kind: Kind): Element {
    const found = this.find(from, attribute, kind);
    if (found !== undefined) return found;
    const url = quote(this.attribute(from, attribute) ?? "");
    throw this.faultAt(from, `it refers to the ${kind} ${url}, which is not in this file`);
  }
}
