import type { Vector3 } from "../../base/vector.ts";
import { RayList } from "../cast.ts";
import type { PreparedRoom } from "../prepare.ts";
import { heightOver, type Mirror } from "./viewpoint.ts";

/** What `look` gives in place of the number of a mirror's surface. */
export const HIDDEN = -2;
const IN_PLAIN_SIGHT = -1;
const NO_MIRROR = -1;

/** A line is its eye, the step from there to the target or its image, and the plane of its mirror. */
const [EYE, STEP, PLANE, LINE_LENGTH] = [0, 3, 6, 7];

/** Lines of sight, which are gathered and then tested together. */
export class SightLines {
  count = 0;
  private lines = new Float64Array(256 * LINE_LENGTH);

  constructor(private readonly prepared: PreparedRoom) {}

  add(eye: Vector3, mirror: Mirror | undefined, target: Vector3): void {
    const at = LINE_LENGTH * this.count++;
    if (at === this.lines.length) this.grow();
    const { lines } = this;
    const twiceHeight = mirror ? 2 * heightOver(mirror, target) : 0;
    for (let axis = 0; axis < 3; axis++) {
      lines[at + EYE + axis] = eye[axis];
      lines[at + STEP + axis] = target[axis] - (mirror ? twiceHeight * mirror.normal[axis] : 0) - eye[axis];
    }
    lines[at + PLANE] = mirror ? mirror.plane : NO_MIRROR;
  }

  /** For each line, the surface in which its target is seen, or `IN_PLAIN_SIGHT`, or `HIDDEN`. It forgets the lines. */
  look(): Int32Array {
    const { count } = this;
    this.count = 0;
    const seen = new Int32Array(count);
    if (count === 0) return seen;
    const rays = new RayList(this.prepared, count);
    const leftMetres = new Float64Array(count);
    aim(rays, this.lines, leftMetres);
    if (meetMirrors(rays.cast(), this.lines, leftMetres, seen)) {
      hideStopped(rays.moveToHits().mirror().cast(), leftMetres, seen);
    }
    return seen;
  }

  private grow(): void {
    const lines = new Float64Array(2 * this.lines.length);
    lines.set(this.lines);
    this.lines = lines;
  }
}

function aim({ origins, directions, count }: RayList, lines: Float64Array, leftMetres: Float64Array): void {
  for (let ray = 0, at = 0; ray < count; ray++, at += LINE_LENGTH) {
    leftMetres[ray] = Math.sqrt(lines[at + STEP] ** 2 + lines[at + STEP + 1] ** 2 + lines[at + STEP + 2] ** 2);
    for (let axis = 0; axis < 3; axis++) {
      origins[3 * ray + axis] = lines[at + EYE + axis];
      directions[3 * ray + axis] = lines[at + STEP + axis] / leftMetres[ray];
    }
  }
}

/** Ends each ray but those that have met their mirror, and says whether any has. */
function meetMirrors(rays: RayList, lines: Float64Array, leftMetres: Float64Array, seen: Int32Array): boolean {
  const { distancesMetres, planes, surfaces, count } = rays;
  let isAnyReflected = false;
  for (let ray = 0; ray < count; ray++) {
    const plane = lines[LINE_LENGTH * ray + PLANE];
    const isStopped = distancesMetres[ray] < leftMetres[ray];
    const isReflected = isStopped && planes[ray] === plane;
    seen[ray] = isReflected ? surfaces[ray] : plane === NO_MIRROR && !isStopped ? IN_PLAIN_SIGHT : HIDDEN;
    leftMetres[ray] -= distancesMetres[ray];
    if (isReflected) isAnyReflected = true;
    else distancesMetres[ray] = Infinity;
  }
  return isAnyReflected;
}

function hideStopped({ distancesMetres, count }: RayList, leftMetres: Float64Array, seen: Int32Array): void {
  for (let ray = 0; ray < count; ray++) if (distancesMetres[ray] < leftMetres[ray]) seen[ray] = HIDDEN;
}
