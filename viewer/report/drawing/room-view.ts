import { clamp } from "../../../base/clamp.ts";
import { advance, cornersOf, cross, dot, normalise, type Vector3, vectorAt } from "../../../base/vector.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { DisplayMesh } from "../../../workflows/design/view/types.ts";
import type { DetailedEntry } from "../../../workflows/report/types.ts";
import type { Markup } from "../../shared/markup.ts";
import { plot, type Size } from "../../shared/plots/chart.ts";
import { type CutView, drawCut } from "./cut-view.ts";
import { edgesOf, markers } from "./room-drawings.ts";

/** Room for a marker at the model's edge. */
const MARGIN = 11;
/** Of the room's height. */
const ROOF_SHARE = 0.08;
/** Few shades keep the drawing small. */
const [SHADE_STEPS, DEEPEST_SHADE] = [5, 0.24];

/** An axonometric view into the room, from above and behind the listeners. Faces in the way are left off. */
export function roomView(entry: DetailedEntry, colours: readonly string[], size: Size): Markup | undefined {
  const { mesh, results } = entry;
  if (!mesh) return undefined;
  const sight = sightOf(entry);
  const right = normalise(cross(sight, [0, 0, 1]));
  const down = cross(sight, right);
  const placed = [...results.sources, ...results.receivers].map(({ position }) => position);
  const points = [
    ...Array.from({ length: mesh.positions.length / 3 }, (_, at) => vectorAt(mesh.positions, at)),
    ...placed,
  ];
  const [[left, width], [top, height], [nearest]] = [right, down, sight].map((axis) => extentAlong(points, axis));
  const pixelsPerMetre = Math.min((size.width - 2 * MARGIN) / width, (size.height - 2 * MARGIN) / height);
  const light = normalise(advance([0, 0, 1], right, 0.6));
  const view: CutView = {
    size: { width: size.width, height: Math.ceil(height * pixelsPerMetre + 2 * MARGIN) },
    sight,
    cutThrough: advance([0, 0, 0], sight, nearest - 1),
    pixelsPerMetre,
    toPage: (position) => [
      size.width / 2 + (dot(position, right) - left - width / 2) * pixelsPerMetre,
      MARGIN + (dot(position, down) - top) * pixelsPerMetre,
    ],
    shadeOf(normal) {
      const lit = dot(normal, light) * (dot(normal, sight) < 0 ? 1 : -1);
      return (DEEPEST_SHADE * Math.round(SHADE_STEPS * clamp(0.85 - lit, 0, 1))) / SHADE_STEPS;
    },
  };
  return plot(
    view.size,
    "View of the room",
    drawCut(withoutRoof(mesh, results), edgesOf(entry), colours, view),
    markers(results, view, false),
  );
}

/** Coffers and beams face every way, and would hang over the view. A scene's own panels stay. */
function withoutRoof(mesh: DisplayMesh, { room, scene, sources, receivers }: Results): DisplayMesh {
  const { min, max } = room.bounds;
  const heights = [...sources, ...receivers].map(({ position }) => position[2]);
  const roofMetres = Math.max(max[2] - ROOF_SHARE * (max[2] - min[2]), ...heights);
  const panels = new Set(scene.panels?.map(({ name }) => name));
  const isRoof = (triangle: number): boolean =>
    !panels.has(mesh.surfaceNames[mesh.surfaceOfTriangle[triangle]]) &&
    cornersOf(mesh, triangle).every(([, , z]) => z > roofMetres);
  return { ...mesh, airSides: mesh.airSides.map((sides, triangle) => (isRoof(triangle) ? 0 : sides)) };
}

/** Mostly across the room's length, so that it lies along the page, and towards the first source's end. */
function sightOf({ results: { room, sources } }: DetailedEntry): Vector3 {
  const { min, max } = room.bounds;
  const long = max[1] - min[1] > max[0] - min[0] ? 1 : 0;
  const along = sources[0].position[long] > (min[long] + max[long]) / 2 ? 0.5 : -0.5;
  return normalise(long === 0 ? [along, 0.87, -0.62] : [-0.87, along, -0.62]);
}

function extentAlong(points: readonly Vector3[], axis: Vector3): [start: number, length: number] {
  const places = points.map((point) => dot(point, axis));
  const start = places.reduce((a, b) => Math.min(a, b));
  return [start, places.reduce((a, b) => Math.max(a, b)) - start];
}
