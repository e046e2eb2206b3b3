import { advance, cornersOf, dot, subtract, type Vector3 } from "../../../base/vector.ts";
import type { DisplayMesh } from "../../../workflows/design/view/types.ts";
import { INK_COLOUR, mixColours } from "../../shared/colours.ts";
import { type Markup, markup } from "../../shared/markup.ts";
import { type Point, pathThrough, type Size } from "../../shared/plots/chart.ts";
import { type Edge, normalOf } from "../../shared/room-edges.ts";
import { Raster } from "./raster.ts";

/** A parallel view of what lies beyond a plane. */
export interface CutView {
  size: Size;
  /** The unit direction in which the eye looks. */
  sight: Vector3;
  /** Any point of the plane. */
  cutThrough: Vector3;
  toPage(position: Vector3): Point;
  pixelsPerMetre: number;
  /** Darkens each face by this share, going by its unit normal. */
  shadeOf?(normal: Vector3): number;
}

type Segment = [from: Vector3, to: Vector3];

/** Samples for each pixel of the page, in each direction. Their steps are then narrower than the lines over them. */
const FINENESS = 2;
/** An edge is seen if it is no further than this, in samples, behind the faces that meet at it. */
const EDGE_SLACK = 3;
/** More would print as a grey mass. The longest are kept. */
const MAX_LINES = 4000;

/**
 * The model as a draughtsman cuts it: heavy lines where the plane passes through it, and beyond them the faces that
 * the room's air touches, in their surfaces' colours. It is drawn through a raster, so that hidden lines go, and so
 * that its size follows the page's and not the model's.
 */
export function drawCut(mesh: DisplayMesh, edges: readonly Edge[], colours: readonly string[], view: CutView): Markup {
  const { size, sight, cutThrough, toPage, pixelsPerMetre, shadeOf } = view;
  const toRaster = (position: Vector3): Vector3 => {
    const [x, y] = toPage(position);
    return [FINENESS * x, FINENESS * y, FINENESS * pixelsPerMetre * dot(subtract(position, cutThrough), sight)];
  };
  const raster = new Raster(Math.ceil(FINENESS * size.width), Math.ceil(FINENESS * size.height));
  const isTurnedAway = new Uint8Array(mesh.surfaceOfTriangle.length);
  const cuts: Segment[] = [];
  for (const triangle of mesh.surfaceOfTriangle.keys()) {
    const corners = cornersOf(mesh, triangle);
    const projected = corners.map(toRaster);
    const cut = cutAcross(projected);
    if (cut) cuts.push(cut);
    const sideSeen = dot(normalOf(corners), sight) < 0 ? 1 : 2;
    if (mesh.airSides[triangle] & sideSeen) raster.paint(triangle, projected);
    else isTurnedAway[triangle] = 1;
  }
  const colourOf = (triangle: number): string => {
    const shade = shadeOf?.(normalOf(cornersOf(mesh, triangle))) ?? 0;
    return mixColours(colours[mesh.surfaceOfTriangle[triangle]], INK_COLOUR, shade);
  };
  const seen = [...new Set(raster.triangles)].filter((triangle) => triangle >= 0);
  const seenColours = seen.map(colourOf);
  const palette = [...new Set(seenColours)];
  const paletteIndices = new Map(seen.map((triangle, index) => [triangle, palette.indexOf(seenColours[index])]));
  const fills = raster.outlines((triangle) => paletteIndices.get(triangle) ?? -1);
  const lines = edges
    .filter(({ triangles }) => triangles.some((triangle) => !isTurnedAway[triangle]))
    .flatMap(({ from, to }) => visibleParts([toRaster(from), toRaster(to)], raster));
  return markup(
    "g",
    { transform: `scale(${1 / FINENESS})`, "stroke-linecap": "round" },
    [...fills].map(([index, d]) => markup("path", { d, fill: palette[index] })),
    markup("path", { d: pathOf(lines), stroke: INK_COLOUR, "stroke-opacity": 0.5, "stroke-width": 0.5 * FINENESS }),
    markup("path", { class: "cut", d: pathOf(joinUp(cuts)), stroke: INK_COLOUR, "stroke-width": 1.75 * FINENESS }),
  );
}

/** Where a triangle passes through depth 0. */
function cutAcross(corners: readonly Vector3[]): Segment | undefined {
  const crossings = corners.flatMap((from, corner) => {
    const to = corners[(corner + 1) % 3];
    return from[2] < 0 === to[2] < 0 ? [] : [advance(from, subtract(to, from), from[2] / (from[2] - to[2]))];
  });
  return crossings.length === 2 ? [crossings[0], crossings[1]] : undefined;
}

/** The cuts of a fine mesh are many and short. With their ends on a grid they still meet, and most of them vanish. */
function joinUp(cuts: readonly Segment[]): Segment[] {
  for (let step = 1; ; step *= 2) {
    const snap = ([x, y]: Vector3): Vector3 => [step * Math.round(x / step), step * Math.round(y / step), 0];
    const snapped = cuts.map(([from, to]): Segment => [snap(from), snap(to)]).filter((cut) => lengthOnPage(cut) > 0);
    const distinct = new Map(snapped.map((cut) => [String(cut), cut]));
    if (distinct.size <= MAX_LINES) return [...distinct.values()];
  }
}

function lengthOnPage([from, to]: Segment): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

function visibleParts([from, to]: Segment, raster: Raster): Segment[] {
  const stepCount = Math.floor(lengthOnPage([from, to]));
  const at = (step: number): Vector3 => advance(from, subtract(to, from), step / stepCount);
  const parts: Segment[] = [];
  let firstSeen = 0;
  for (let step = 0; step <= stepCount + 1; step++) {
    if (step <= stepCount && raster.shows(at(step), EDGE_SLACK)) continue;
    // Shorter parts are the ends of hidden edges, where they meet seen ones.
    if (step - firstSeen > 3) parts.push([at(firstSeen), at(step - 1)]);
    firstSeen = step + 1;
  }
  return parts;
}

function pathOf(segments: readonly Segment[]): string {
  const longestFirst = segments.toSorted((a, b) => lengthOnPage(b) - lengthOnPage(a));
  const paths = new Set(longestFirst.map((ends) => pathThrough(ends.map(([x, y]) => [x, y]))));
  return [...paths].slice(0, MAX_LINES).join("");
}
