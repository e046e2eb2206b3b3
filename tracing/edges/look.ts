import type { Vector3 } from "../../base/vector.ts";
import { RayList } from "../cast.ts";
import type { PreparedRoom } from "../prepare.ts";
import { heightOver, type Mirror } from "./viewpoint.ts";

/** What `look` gives in place of the number of a mirror's surface. */
export const HIDDEN = -2;
const IN_PLAIN_SIGHT = -1;

/** Lines of sight, which are gathered and then tested together. */
export class SightLines {
  private readonly eyes: Vector3[] = [];
  private readonly mirrors: (Mirror | undefined)[] = [];
  /** Three numbers each: from the eye to the target, or to its image. */
  private readonly steps: number[] = [];

  get count(): number {
    return this.eyes.length;
  }

  add(eye: Vector3, mirror: Mirror | undefined, target: Vector3): void {
    this.eyes.push(eye);
    this.mirrors.push(mirror);
    const twiceHeight = mirror ? 2 * heightOver(mirror, target) : 0;
    for (let axis = 0; axis < 3; axis++)
      this.steps.push(target[axis] - (mirror ? twiceHeight * mirror.normal[axis] : 0) - eye[axis]);
  }

  /** For each line, the surface in which its target is seen, or `IN_PLAIN_SIGHT`, or `HIDDEN`. */
  look(prepared: PreparedRoom): Int32Array {
    const seen = new Int32Array(this.count).fill(HIDDEN);
    if (this.count === 0) return seen;
    const rays = new RayList(prepared, this.count);
    const leftMetres = new Float64Array(this.count);
    this.aim(rays, leftMetres);
    if (this.meetMirrors(rays.cast(), leftMetres, seen)) {
      hideStopped(rays.moveToHits().mirror().cast(), leftMetres, seen);
    }
    return seen;
  }

  private aim({ origins, directions, count }: RayList, leftMetres: Float64Array): void {
    const { eyes, steps } = this;
    for (let ray = 0, at = 0; ray < count; ray++, at += 3) {
      leftMetres[ray] = Math.sqrt(steps[at] ** 2 + steps[at + 1] ** 2 + steps[at + 2] ** 2);
      for (let axis = 0; axis < 3; axis++) {
        origins[at + axis] = eyes[ray][axis];
        directions[at + axis] = steps[at + axis] / leftMetres[ray];
      }
    }
  }

  /** Ends each ray but those that have met their mirror, and says whether any has. */
  private meetMirrors(rays: RayList, leftMetres: Float64Array, seen: Int32Array): boolean {
    const { distancesMetres, planes, surfaces } = rays;
    let isAnyReflected = false;
    for (let ray = 0; ray < rays.count; ray++) {
      const mirror = this.mirrors[ray];
      const isStopped = distancesMetres[ray] < leftMetres[ray];
      if (mirror && isStopped && planes[ray] === mirror.plane) {
        seen[ray] = surfaces[ray];
        leftMetres[ray] -= distancesMetres[ray];
        isAnyReflected = true;
      } else {
        if (!mirror && !isStopped) seen[ray] = IN_PLAIN_SIGHT;
        distancesMetres[ray] = Infinity;
      }
    }
    return isAnyReflected;
  }
}

function hideStopped({ distancesMetres, count }: RayList, leftMetres: Float64Array, seen: Int32Array): void {
  for (let ray = 0; ray < count; ray++) if (distancesMetres[ray] < leftMetres[ray]) seen[ray] = HIDDEN;
}
