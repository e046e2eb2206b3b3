import { bothSides, crossWall, type Face, type Sheet, sideWall } from "../drawing/faces.ts";
import { level } from "../drawing/profiles.ts";
import { type Recess, wall } from "../drawing/walls.ts";

// In metres. The room is twice as long as it is high, so two modes fall together at 64 Hz.
const LENGTH = 5.4;
const HALF_WIDTH = 2;
const HEIGHT = 2.7;
const PANEL_DEPTH = 0.1;

/** A control room in a masonry box, with panels that tame all but its bass. */
export function drawStudio(): Face[] {
  const slab =
    (z: number, outwards: 1 | -1): Sheet =>
    (u, v, depth) => [u, v, z + outwards * depth];
  const across = (z: number) => level(-HALF_WIDTH, HALF_WIDTH, z);
  const along = (v: number) => level(0, LENGTH, v);
  const window: Recess = { sillV: 1, head: level(-0.9, 0.9, 2), depth: 0.15, backLayer: "WINDOW" };
  const door: Recess = { sillV: 0.02, head: level(0.9, 1.8, 2.05), depth: 0.1, backLayer: "DOOR" };
  const sidePanels = [panel(0.9, 2.7, 0.6, 2.2), panel(3.3, 4.5, 0.6, 2.2)];
  return [
    ...wall("FLOOR", slab(0, -1), along(-HALF_WIDTH), along(HALF_WIDTH), []),
    ...wall("CEILING", slab(HEIGHT, 1), along(-HALF_WIDTH), along(HALF_WIDTH), [panel(1, 3.4, -1.2, 1.2)]),
    ...wall("WALLS", crossWall(0, -1), across(0), across(HEIGHT), [window]),
    ...wall("WALLS", crossWall(LENGTH, 1), across(0), across(HEIGHT), [panel(-1.7, 0.6, 0.6, 2.2), door]),
    ...bothSides(wall("WALLS", sideWall(HALF_WIDTH), along(0), along(HEIGHT), sidePanels)),
  ];
}

function panel(fromU: number, toU: number, fromV: number, toV: number): Recess {
  return { sillV: fromV, head: level(fromU, toU, toV), depth: -PANEL_DEPTH, backLayer: "PANELS" };
}
