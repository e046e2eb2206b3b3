import { mean } from "../../../base/statistics.ts";
import { add, type Vector3 } from "../../../base/vector.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { LeakPlace } from "../../../tracing/probes/leaks.ts";
import type { DetailedEntry } from "../../../workflows/report/types.ts";
import { LEAK_COLOUR, RECEIVER_COLOUR, SOURCE_COLOUR } from "../../shared/colours.ts";
import { type Markup, markup } from "../../shared/markup.ts";
import { type Point, plot, type Size } from "../../shared/plots/chart.ts";
import { planProjection, SCALE_BAR_HEIGHT, scaleBar } from "../../shared/plots/seat-plot.ts";
import { drawnEdges, type Edge } from "../../shared/room-edges.ts";
import { type CutView, drawCut } from "./cut-view.ts";

/** Finding the edges of a larger model takes too much memory, and they would be too fine to print. */
const MAX_TRIANGLES_WITH_EDGES = 300_000;
/** More sources or receivers than this are plain dots. */
export const MAX_NUMBERED = 30;
/** Keeps a cut off a face that was drawn at the same round number. */
const NUDGE: Vector3 = [0.0013, 0.0013, 0.0013];

export function edgesOf({ mesh }: DetailedEntry): readonly Edge[] {
  return mesh && mesh.surfaceOfTriangle.length <= MAX_TRIANGLES_WITH_EDGES ? drawnEdges(mesh) : [];
}

export interface RoomDrawings {
  plan: Markup;
  section: Markup;
  planHeightMetres: number;
}

/**
 * A plan cut at the highest source or receiver, and a long section through their middle, to one scale and each within
 * `size`. Without a mesh they show the model's bounds. `colours` go by surface.
 */
export function roomDrawings(entry: DetailedEntry, colours: readonly string[], size: Size): RoomDrawings {
  const { results, mesh } = entry;
  const { plan, section } = viewsOf(results, size);
  const edges = edgesOf(entry);
  const [left, right] = extentOf(results, plan).map(([x]) => x);
  const draw = (label: string, view: CutView, extra?: Markup): Markup =>
    plot(
      { width: size.width, height: view.size.height + SCALE_BAR_HEIGHT },
      label,
      mesh ? drawCut(mesh, edges, colours, view) : outline(results, view),
      extra,
      markers(results, view),
      scaleBar(right, view.size.height, view.pixelsPerMetre),
    );

  const sectionLine = `M${left - 8} ${plan.toPage(section.cutThrough)[1].toFixed(1)}H${right + 8}`;
  return {
    plan: draw("Plan", plan, mesh && markup("path", { class: "section-line", d: sectionLine })),
    section: draw("Section", section),
    planHeightMetres: plan.cutThrough[2],
  };
}

function viewsOf({ room, sources, receivers }: Results, size: Size): Record<"plan" | "section", CutView> {
  const { min, max } = room.bounds;
  const positions = [...sources, ...receivers].map(({ position }) => position);
  const [xs, ys, zs] = [0, 1, 2].map((axis) => positions.map((position) => position[axis]));
  const cutThrough = add([mean(xs), mean(ys), Math.max(...zs)], NUDGE);
  // Over an open-air stage, a source may stand above the whole model.
  const [bottomMetres, topMetres] = [Math.min(min[2], ...zs), Math.max(max[2], ...zs)];
  const mostPixelsPerMetre = (size.height - SCALE_BAR_HEIGHT) / (topMetres - bottomMetres);
  const { toPlan, pixelsPerMetre, height } = planProjection(room.bounds, size, mostPixelsPerMetre);
  const isTurned = toPlan([1, 0, 0])[0] === toPlan([0, 0, 0])[0];
  return {
    plan: { size: { ...size, height }, sight: [0, 0, -1], cutThrough, toPage: toPlan, pixelsPerMetre },
    section: {
      size: { ...size, height: (topMetres - bottomMetres) * pixelsPerMetre },
      sight: isTurned ? [-1, 0, 0] : [0, 1, 0],
      cutThrough,
      toPage: (position) => [toPlan(position)[0], (topMetres - position[2]) * pixelsPerMetre],
      pixelsPerMetre,
    },
  };
}

/** The top left and bottom right corners of the model's bounds. */
function extentOf({ room }: Results, { toPage }: CutView): Point[] {
  const [a, b] = [toPage(room.bounds.min), toPage(room.bounds.max)];
  return [Math.min, Math.max].map((pick) => [pick(a[0], b[0]), pick(a[1], b[1])]);
}

function outline(results: Results, view: CutView): Markup {
  const [[x, y], [right, bottom]] = extentOf(results, view);
  return markup("rect", { class: "bounds", x, y, width: right - x, height: bottom - y });
}

/** An open-air stage is meant to lose its sound. */
export function leaksOf({ scene, room }: Results): LeakPlace[] {
  return scene.model.open ? [] : room.leaks;
}

export function markers(results: Results, { toPage }: CutView, hasLeaks = true): Markup[] {
  const at = (position: Vector3, title: string, ...parts: (Markup | false)[]): Markup => {
    const [x, y] = toPage(position).map((pixels) => pixels.toFixed(1));
    return markup("g", { class: "marker", transform: `translate(${x} ${y})` }, markup("title", {}, title), parts);
  };
  const numbered = (list: readonly { name: string; position: Vector3 }[], letter: string, fill: string): Markup[] =>
    list.map(({ name, position }, index) =>
      at(
        position,
        name,
        markup("circle", { r: list.length <= MAX_NUMBERED ? 10 : 3, fill }),
        list.length <= MAX_NUMBERED && markup("text", { y: 3.2 }, `${letter}${index + 1}`),
      ),
    );
  return [
    ...(hasLeaks ? leaksOf(results) : []).map(({ position }) =>
      at(position, "A leak", markup("path", { d: "M0-7l7 7-7 7-7-7z", fill: LEAK_COLOUR })),
    ),
    ...numbered(results.receivers, "R", RECEIVER_COLOUR),
    ...numbered(results.sources, "S", SOURCE_COLOUR),
  ];
}
