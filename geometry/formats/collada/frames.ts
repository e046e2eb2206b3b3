import { cross, normalise, subtract, vectorAt } from "../../../base/vector.ts";
import {
  compose,
  fromRows,
  IDENTITY,
  invert,
  rotation,
  scaling,
  type Transform,
  translation,
  Y_UP_TO_Z_UP,
} from "../../mesh/transform.ts";
import { type ColladaDocument, ROOT } from "./document.ts";
import type { Element } from "./xml.ts";

/** What coordinates mean. Any `<asset>` may change it for the element that holds it. */
export interface Frame {
  metresPerUnit: number;
  up: keyof typeof TO_Y_UP;
}

const TO_Y_UP = {
  X_UP: { ...IDENTITY, x: [0, 1, 0], y: [-1, 0, 0] },
  Y_UP: IDENTITY,
  Z_UP: invert(Y_UP_TO_Z_UP),
} satisfies Record<string, Transform>;

export class Frames {
  readonly ofFile: Frame;
  /** Kept, since a library may have a hundred thousand children to look through. */
  private readonly ofLibraries = new Map<Element, Partial<Frame>>();

  constructor(private readonly document: ColladaDocument) {
    this.ofFile = { metresPerUnit: 1, up: "Y_UP", ...this.declaredBy(ROOT) };
    for (const library of document.childrenOf(ROOT)) this.ofLibraries.set(library, this.declaredBy(library));
  }

  /** What the element declares, or else its library, or else the node that places it. */
  of(element: Element, ofOwner: Frame): Frame {
    return {
      ...ofOwner,
      ...this.ofLibraries.get(this.document.parentOf(element) ?? ROOT),
      ...this.declaredBy(element),
    };
  }

  private declaredBy(element: Element): Partial<Frame> {
    const { document } = this;
    const asset = document.childAt(element, "asset");
    const declared: Partial<Frame> = {};
    const unit = document.childAt(asset, "unit");
    if (unit !== undefined) {
      const metres = document.numberAttribute(unit, "meter", 1);
      if (!(metres > 0 && Number.isFinite(metres))) throw document.faultAt(unit, "its unit is not a length");
      declared.metresPerUnit = metres;
    }
    const up = document.textIn(document.childAt(asset, "up_axis"));
    if (up === "X_UP" || up === "Y_UP" || up === "Z_UP") declared.up = up;
    return declared;
  }
}

export function changeOfFrame(from: Frame, to: Frame): Transform {
  const factor = from.metresPerUnit / to.metresPerUnit;
  if (factor === 1 && from.up === to.up) return IDENTITY;
  return compose(invert(TO_Y_UP[to.up]), TO_Y_UP[from.up], scaling([factor, factor, factor]));
}

const TRANSFORMS = new Map<string, { length: number; build(values: number[]): Transform }>([
  ["matrix", { length: 16, build: fromRows }],
  ["translate", { length: 3, build: (values) => translation(vectorAt(values, 0)) }],
  ["rotate", { length: 4, build: (values) => rotation(vectorAt(values, 0), values[3]) }],
  ["scale", { length: 3, build: (values) => scaling(vectorAt(values, 0)) }],
  ["lookat", { length: 9, build: lookAt }],
]);

/** From an eye, a point of interest and an up vector. The node stands at the eye and looks down its −z axis. */
function lookAt(values: number[]): Transform {
  const [eye, interest, up] = [0, 1, 2].map((at) => vectorAt(values, at));
  const z = normalise(subtract(eye, interest));
  const x = normalise(cross(up, z));
  return { x, y: cross(z, x), z, origin: eye };
}

export function transformOf(document: ColladaDocument, node: Element): Transform {
  let transform = IDENTITY;
  for (const child of document.childrenOf(node)) {
    const name = document.nameOf(child);
    const step = TRANSFORMS.get(name);
    if (!step) continue;
    const values = document.numbersIn(child);
    if (values.length !== step.length || !values.every(Number.isFinite)) {
      throw document.faultAt(child, `<${name}> should hold ${step.length} numbers`);
    }
    transform = compose(transform, step.build(values));
  }
  return transform;
}
