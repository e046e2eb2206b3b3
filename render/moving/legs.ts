import { distance } from "../../base/vector.ts";
import { degreesBetween, type Pose } from "./pose.ts";

/** How far apart the poses are at which something is found afresh. */
export interface Spacing {
  metres: number;
  aimDegrees: number;
  /** Infinite for what does not depend on where the listener looks. */
  facingDegrees: number;
  /** However fast the movement is. */
  leastBlocks: number;
}

/** A stretch of movement, which ends at a pose where something is found afresh. */
export interface Leg {
  endBlock: number;
  pose: Pose;
  /** The sum of `changeBetween` its blocks. */
  change: number;
}

/** In spacings. */
function changeBetween(a: Pose, b: Pose, { metres, aimDegrees, facingDegrees }: Omit<Spacing, "leastBlocks">): number {
  return Math.max(
    (distance(a.listener, b.listener) + distance(a.source, b.source)) / metres,
    degreesBetween(a.aim, b.aim) / aimDegrees,
    degreesBetween(a.facing, b.facing) / facingDegrees,
  );
}

/** Divides a movement into legs, the first of which is block 0 alone. One ends wherever the movement pauses, too. */
export function* legsOf(poseAt: (block: number) => Pose, blockCount: number, spacing: Spacing): Generator<Leg> {
  let pose = poseAt(0);
  yield { endBlock: 0, pose, change: 0 };
  for (let block = 1, startBlock = 0, change = 0; block < blockCount; block++) {
    const next = poseAt(block);
    const step = changeBetween(pose, next, spacing);
    pose = next;
    if (change === 0) startBlock = block;
    change += step;
    const isDue = block - startBlock >= spacing.leastBlocks && (change >= 1 || step === 0);
    if (change === 0 || !(isDue || block === blockCount - 1)) continue;
    yield { endBlock: block, pose, change };
    change = 0;
  }
}

/** Goes along legs block by block, and tells how much of the present one is done. */
export class LegFollower {
  private leg: Leg | undefined;
  private pose: Pose | undefined;
  private change = 0;
  private isOver = false;

  /** Taking a leg from `legs` must set the renderer out for its end. */
  constructor(
    private readonly legs: AsyncIterator<Leg>,
    private readonly spacing: Spacing,
  ) {}

  async shareAt(block: number, pose: Pose): Promise<number> {
    if (!this.isOver && (!this.leg || block > this.leg.endBlock)) {
      const next = await this.legs.next();
      this.isOver = next.done === true;
      this.leg = next.done ? undefined : next.value;
      this.change = 0;
    }
    this.change += changeBetween(this.pose ?? pose, pose, this.spacing);
    this.pose = pose;
    return !this.leg || block === this.leg.endBlock ? 1 : Math.min(1, this.change / this.leg.change);
  }
}
