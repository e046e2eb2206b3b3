import { GAIN_COUNT } from "../../acoustics/complex-gain.ts";
import type { Vector3 } from "../../base/vector.ts";
import type { FollowedPath } from "./followed-paths.ts";
import { Tap } from "./octave-lines.ts";
import type { Pose } from "./pose.ts";

/** How a path's length becomes a delay and a loss. */
export interface Propagation {
  framesPerMetre: number;
  /** Added to every delay. */
  offsetFrames: number;
  longestDelayFrames: number;
  /** The most by which a delay may change in a block. */
  maxStepFrames: number;
  /** How much faster than in the last band the air takes amplitude in a gain's top octave. */
  topLossPerMetre: number;
}

const LEAST_METRES = 0.01;

/** One followed path, between two of its findings. It fades in if it lacks the first, and out if it lacks the second. */
export class Voice {
  from: FollowedPath | undefined;
  to: FollowedPath | undefined;
  /** Whether it has no `before` yet. */
  isNew = true;
  /** At the start and the end of the block. */
  before = new Tap();
  after = new Tap();
  /** Where it is heard at the end of the block: metres from the listener, in the room frame. */
  readonly offset = new Float64Array(3);
  private readonly lastOffset = new Float64Array(3);
  private lengthMetres = 0;

  get isSounding(): boolean {
    return this.from !== undefined || this.to !== undefined;
  }

  /** Moves on to the end of the next block. `share` is how far that is from the first finding to the second. */
  move(pose: Pose, share: number, propagation: Propagation): void {
    const { from, to, after: before, before: after } = this;
    this.before = before;
    this.after = after;
    after.gains.fill(0);
    this.lastOffset.set(this.offset);
    this.offset.fill(0);
    this.lengthMetres = 0;
    if (from) this.add(from, pose, 1 - share, to ? 1 - share : 1);
    if (to) this.add(to, pose, share, from ? share : 1);

    const { framesPerMetre, offsetFrames, longestDelayFrames, maxStepFrames, topLossPerMetre } = propagation;
    const kept = Math.exp(-topLossPerMetre * this.lengthMetres);
    after.gains[GAIN_COUNT - 1] *= kept;
    after.gains[2 * GAIN_COUNT - 1] *= kept;
    const wanted = Math.min(longestDelayFrames, offsetFrames + framesPerMetre * this.lengthMetres);
    if (this.isNew) {
      before.delayFrames = wanted;
      before.gains.fill(0);
    }
    const step = Math.max(-maxStepFrames, Math.min(maxStepFrames, wanted - before.delayFrames));
    after.delayFrames = before.delayFrames + step;
    after.sagFrames = this.isNew ? 0 : framesPerMetre * this.sagMetres();
  }

  /** In passing, a distance is a curve. Straight steps along it would sound as a buzz at the rate of the blocks. */
  private sagMetres(): number {
    const { lastOffset: a, offset: b } = this;
    const ends = Math.sqrt(a[0] ** 2 + a[1] ** 2 + a[2] ** 2) + Math.sqrt(b[0] ** 2 + b[1] ** 2 + b[2] ** 2);
    return Math.max(0, ends - Math.sqrt((a[0] + b[0]) ** 2 + (a[1] + b[1]) ** 2 + (a[2] + b[2]) ** 2)) / 2;
  }

  /** Carries a finding on to the pose as a spherical wave about each image, which is exact for one moving end. */
  private add(path: FollowedPath, pose: Pose, gainShare: number, placeShare: number): void {
    const image = path.isDirect ? pose.source : path.sourceImage;
    const heardMetres = metresBetween(image, pose.listener);
    const sentMetres = path.isDirect ? path.lengthMetres : metresBetween(path.listenerImage, pose.source);
    const metres = Math.max(LEAST_METRES, heardMetres + sentMetres - path.lengthMetres);
    this.lengthMetres += placeShare * metres;
    for (let axis = 0; axis < 3; axis++) this.offset[axis] += placeShare * (image[axis] - pose.listener[axis]);
    const scale = (gainShare * path.lengthMetres) / metres;
    for (let octave = 0; octave < GAIN_COUNT; octave++) {
      this.after.gains[octave] += scale * path.gain[2 * octave];
      this.after.gains[GAIN_COUNT + octave] += scale * path.gain[2 * octave + 1];
    }
  }
}

/** `distance`, without the vector that it makes. */
function metresBetween(a: Vector3, b: Vector3): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}
