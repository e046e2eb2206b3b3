import { InputError } from "../../base/input-error.ts";
import { counted, quote } from "../../base/wording.ts";
import { checkTriangleCount, MAX_INSTANCES, MAX_NESTING } from "../limits.ts";
import { IGNORED, Soup } from "./soup.ts";
import { compose, IDENTITY, type Transform, transformPoints } from "./transform.ts";

/** The surface of faces that take theirs from whatever places them. */
export const INHERITED = -2;

/** A block, node or mesh: faces of its own, and placed copies of other parts. */
export class Part {
  readonly soup = new Soup();
  readonly placements: Placement[] = [];

  constructor(readonly name: string = "") {}

  place(part: Part, transform: Transform = IDENTITY, surface: number = INHERITED, hiddenAs?: string): void {
    this.placements.push({ part, surface, copies: 1, transformOf: () => transform, hiddenAs });
  }
}

export interface Placement {
  part: Part;
  /** For the faces whose surface is `INHERITED`. */
  surface: number;
  copies: number;
  transformOf(copy: number): Transform;
  /** If the file hides these copies, the name of the hidden object or layer. */
  hiddenAs?: string;
}

export interface Assembly {
  soup: Soup;
  /** Those that were placed. */
  parts: Set<Part>;
  /** The `hiddenAs` of the placements that gave faces. */
  hidden: Set<string>;
}

interface Expansion {
  triangles: number;
  instances: number;
  depth: number;
  /** The placements that have something to draw. */
  drawn: Placement[];
}

/** Multiplies out every placement, having first checked that the result is within the limits. */
export function assemble(root: Part, outermostSurface: number): Assembly {
  const expansions = new Map<Part, Expansion>();
  const { triangles, instances } = measureExpansion(root, [], expansions);
  checkTriangleCount(triangles);
  if (instances > MAX_INSTANCES) {
    throw new InputError(
      `its blocks expand to more than the limit of ${counted(MAX_INSTANCES, "copy", "copies")}. ` +
        "Export it without furniture and fittings.",
    );
  }

  const soup = new Soup();
  const hidden = new Set<string>();
  soup.corners.reserve(9 * triangles);
  soup.surfaces.reserve(triangles);
  function expand(part: Part, transform: Transform, inherited: number): void {
    copyInto(soup, part.soup, transform, inherited);
    for (const placement of expansions.get(part)?.drawn ?? []) {
      const surface = placement.surface === INHERITED ? inherited : placement.surface;
      const countBefore = soup.triangleCount;
      for (let copy = 0; copy < placement.copies; copy++) {
        expand(placement.part, compose(transform, placement.transformOf(copy)), surface);
      }
      if (placement.hiddenAs !== undefined && soup.triangleCount > countBefore) hidden.add(placement.hiddenAs);
    }
  }
  expand(root, IDENTITY, outermostSurface);
  return { soup, parts: new Set(expansions.keys()), hidden };
}

function measureExpansion(part: Part, path: Part[], known: Map<Part, Expansion>): Expansion {
  if (path.includes(part)) {
    const block = part.name ? `block ${quote(part.name)}` : "a block or node";
    throw new InputError(`${block} contains itself. Repair the drawing, and export it again.`);
  }
  const measured = known.get(part);
  checkNesting(path.length + (measured?.depth ?? 0));
  if (measured) return measured;

  const expansion: Expansion = { triangles: part.soup.triangleCount, instances: 0, depth: 0, drawn: [] };
  path.push(part);
  for (const placement of part.placements) {
    const inner = measureExpansion(placement.part, path, known);
    expansion.depth = Math.max(expansion.depth, inner.depth + 1);
    if (inner.triangles === 0) continue;
    expansion.drawn.push(placement);
    expansion.triangles += placement.copies * inner.triangles;
    expansion.instances += placement.copies * (inner.instances + 1);
  }
  path.pop();
  known.set(part, expansion);
  return expansion;
}

export function checkNesting(depth: number): void {
  if (depth <= MAX_NESTING) return;
  throw new InputError(
    `its blocks are nested past the limit of ${MAX_NESTING} levels. Explode them, and export it again.`,
  );
}

function copyInto(target: Soup, source: Soup, transform: Transform, inherited: number): void {
  const start = target.corners.length;
  const corners = source.corners.values;
  for (let triangle = 0; triangle < source.triangleCount; triangle++) {
    const own = source.surfaces.values[triangle];
    const surface = own === INHERITED ? inherited : own;
    if (surface === IGNORED) continue;
    target.surfaces.push(surface);
    for (let at = 9 * triangle; at < 9 * triangle + 9; at += 3) {
      target.corners.pushPoint(corners[at], corners[at + 1], corners[at + 2]);
    }
  }
  transformPoints(transform, target.corners.values, start, target.corners.length);
}
