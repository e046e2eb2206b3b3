import { BAND_COUNT } from "../../acoustics/bands.ts";
import { type Random, randomDirection, seededRandom } from "../../base/random.ts";
import { cross, latticeDirection, normalise, type Vector3 } from "../../base/vector.ts";
import type { Engine } from "../engine/engine.ts";
import { LAUNCH_BYTES, LAUNCH_ENERGY, WAVE_SIZE } from "../kernel/layout.ts";
import { SPLIT_RESERVE } from "../tuning.ts";

const LAUNCH_LIMIT = WAVE_SIZE - SPLIT_RESERVE;

export interface Launch {
  /** In the tree's frame. */
  origin: Vector3;
  rayCount: number;
  seed: number;
  /** By band. Without it, every ray starts with 1. */
  energyTowards?: (direction: Vector3) => ArrayLike<number>;
}

/**
 * Has `bounce` take rays to their ends, and returns their number of segments. They leave on an even lattice, turned at
 * random: that is less noisy than random directions, and as unbiased.
 */
export function sendRays(engine: Engine, launch: Launch, bounce: (liveCount: number) => number): number {
  const { origin, rayCount, energyTowards } = launch;
  const { kernel } = engine;
  const random = seededRandom(launch.seed);
  const [u, v, w] = randomAxes(random);
  const state = new Uint32Array(engine.buffer, kernel.RANDOM_STATE.value, 16);
  for (const index of state.keys()) state[index] = random() * 2 ** 32;
  const viewLaunches = (): Float32Array => engine.floats(kernel.LAUNCHES.value, (WAVE_SIZE * LAUNCH_BYTES) / 4);
  let launches = viewLaunches().fill(1);

  function load(firstRay: number, count: number): void {
    // A view is emptied when the memory grows.
    if (launches.length === 0) launches = viewLaunches();
    for (let slot = 0; slot < count; slot++) {
      const at = slot * (LAUNCH_BYTES / 4);
      const point = latticeDirection(firstRay + slot, rayCount);
      for (let axis = 0; axis < 3; axis++)
        launches[at + axis] = point[0] * u[axis] + point[1] * v[axis] + point[2] * w[axis];
      if (!energyTowards) continue;
      const energy = energyTowards([launches[at], launches[at + 1], launches[at + 2]]);
      for (let band = 0; band < BAND_COUNT; band++) launches[at + LAUNCH_ENERGY / 4 + band] = energy[band];
    }
  }

  let segmentCount = 0;
  for (let launched = 0, liveCount = 0; launched < rayCount || liveCount > 0; ) {
    const count = Math.min(Math.max(0, LAUNCH_LIMIT - liveCount), rayCount - launched);
    load(launched, count);
    kernel.launch(liveCount, count, origin[0], origin[1], origin[2]);
    launched += count;
    segmentCount += liveCount + count;
    liveCount = bounce(liveCount + count);
  }
  return segmentCount;
}

function randomAxes(random: Random): Vector3[] {
  const first = randomDirection(random);
  const second = normalise(cross(first, randomDirection(random)));
  return [first, second, cross(first, second)];
}
