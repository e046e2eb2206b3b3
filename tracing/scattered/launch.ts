import { BAND_COUNT } from "../../acoustics/bands.ts";
import { type Random, randomDirection, seededRandom } from "../../base/random.ts";
import { cross, normalise, type Vector3, writeLattice } from "../../base/vector.ts";
import type { Engine } from "../engine/engine.ts";
import { LAUNCH_BYTES, LAUNCH_ENERGY, WAVE_SIZE } from "../kernel/layout.ts";
import { SPLIT_RESERVE } from "../tuning.ts";

const LAUNCH_LIMIT = WAVE_SIZE - SPLIT_RESERVE;
const LAUNCH_FLOATS = LAUNCH_BYTES / 4;
const POINTS = new Float64Array(3 * WAVE_SIZE);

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
  const axes = Float64Array.from(randomAxes(random).flat());
  const state = new Uint32Array(engine.buffer, kernel.RANDOM_STATE.value, 16);
  for (const index of state.keys()) state[index] = random() * 2 ** 32;
  const viewLaunches = (): Float32Array => engine.floats(kernel.LAUNCHES.value, WAVE_SIZE * LAUNCH_FLOATS);
  let launches = viewLaunches().fill(1);

  function load(firstRay: number, count: number): void {
    // A view is emptied when the memory grows.
    if (launches.length === 0) launches = viewLaunches();
    writeLattice(POINTS, firstRay, firstRay + count, rayCount);
    turnPoints(axes, launches, count);
    for (let at = 0; energyTowards && at < count * LAUNCH_FLOATS; at += LAUNCH_FLOATS) {
      const energy = energyTowards([launches[at], launches[at + 1], launches[at + 2]]);
      for (let band = 0; band < BAND_COUNT; band++) launches[at + LAUNCH_ENERGY / 4 + band] = energy[band];
    }
  }

  let segmentCount = 0;
  for (let launched = 0, liveCount = 0; launched < rayCount || liveCount > 0; ) {
    const count = Math.min(Math.max(0, LAUNCH_LIMIT - liveCount), rayCount - launched);
    if (count > 0) load(launched, count);
    kernel.launch(liveCount, count, origin[0], origin[1], origin[2]);
    launched += count;
    segmentCount += liveCount + count;
    liveCount = bounce(liveCount + count);
  }
  return segmentCount;
}

function turnPoints(axes: Float64Array, launches: Float32Array, count: number): void {
  for (let from = 0, at = 0; from < 3 * count; from += 3, at += LAUNCH_FLOATS) {
    const x = POINTS[from];
    const y = POINTS[from + 1];
    const z = POINTS[from + 2];
    launches[at] = x * axes[0] + y * axes[3] + z * axes[6];
    launches[at + 1] = x * axes[1] + y * axes[4] + z * axes[7];
    launches[at + 2] = x * axes[2] + y * axes[5] + z * axes[8];
  }
}

function randomAxes(random: Random): Vector3[] {
  const first = randomDirection(random);
  const second = normalise(cross(first, randomDirection(random)));
  return [first, second, cross(first, second)];
}
