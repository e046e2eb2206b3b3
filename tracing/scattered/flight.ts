import { BAND_COUNT } from "../../acoustics/bands.ts";
import { type Directivity, directivityEnergy } from "../../acoustics/directivity.ts";
import { type Random, randomDirection, seededRandom } from "../../base/random.ts";
import { cross, latticeDirection, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import type { Engine } from "../engine/engine.ts";
import { engineWith, type Tree } from "../engine/tree.ts";
import type { TraceJob } from "../job.ts";
import { LAUNCH_BYTES, LAUNCH_ENERGY, WAVE_SIZE } from "../kernel/layout.ts";

/** The rest of the wave is kept for rays that split. */
const LAUNCH_LIMIT = WAVE_SIZE - 48;

/** Where rays start, what they meet and when they end. */
export interface Flight {
  /** In the tree's frame. */
  origin: Vector3;
  directivity?: Directivity;
  /** The kernel's material records. */
  materials: Float32Array;
  /** What a unit of energy is worth in each band, at each step of distance. A ray worth under 1 may be ended. */
  worths: Float32Array;
  stepMetres: number;
  limitMetres: number;
  /** A ray worth more than this is split. */
  heavyWorth: number;
}

export function flightOf(
  tree: Tree,
  job: TraceJob,
  ending: Omit<Flight, "origin" | "directivity" | "materials">,
): Flight {
  const records = job.materials.flatMap(({ absorption, scattering }) => [
    ...absorption.map((share) => 1 - share),
    ...scattering,
  ]);
  return {
    origin: subtract(job.sourcePosition, tree.centre),
    directivity: job.directivity,
    materials: Float32Array.from(records),
    ...ending,
  };
}

/** This thread's engine, set up for `flight`, with nobody listening or counting yet. */
export function engineFor(tree: Tree, flight: Flight): Engine {
  const { engine } = engineWith(tree);
  engine.kernel.setMaterials(engine.copyIn(flight.materials));
  engine.kernel.setWorths(engine.copyIn(flight.worths), flight.stepMetres, flight.limitMetres);
  engine.kernel.setSplitting(flight.heavyWorth);
  engine.kernel.setReceivers(0, 0);
  engine.kernel.setCensus(0, 0, 1);
  return engine;
}

/**
 * Follows `rayCount` rays to their ends, and returns how many legs they flew. They leave on an even lattice, turned
 * at random: that is less noisy than random directions, and as unbiased.
 */
export function fly(engine: Engine, { origin, directivity }: Flight, rayCount: number, seed: number): number {
  const { kernel } = engine;
  const random = seededRandom(seed);
  const [u, v, w] = randomAxes(random);
  const state = new Uint32Array(engine.buffer, kernel.RANDOM_STATE.value, 16);
  for (const index of state.keys()) state[index] = random() * 2 ** 32;
  const energyTowards = directivity && directivityEnergy(directivity);
  const launches = engine.floats(kernel.LAUNCHES.value, (WAVE_SIZE * LAUNCH_BYTES) / 4).fill(1);

  function load(firstRay: number, count: number): void {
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

  let legCount = 0;
  for (let launched = 0, flying = 0; launched < rayCount || flying > 0; ) {
    const count = Math.min(Math.max(0, LAUNCH_LIMIT - flying), rayCount - launched);
    load(launched, count);
    kernel.launch(flying, count, origin[0], origin[1], origin[2]);
    launched += count;
    legCount += flying + count;
    flying = kernel.bounce(flying + count);
  }
  return legCount;
}

function randomAxes(random: Random): Vector3[] {
  const first = randomDirection(random);
  const second = normalise(cross(first, randomDirection(random)));
  return [first, second, cross(first, second)];
}
