import { BAND_COUNT } from "../../acoustics/bands.ts";
import { type Directivity, directivityEnergy } from "../../acoustics/directivity.ts";
import { type Random, randomDirection, seededRandom } from "../../base/random.ts";
import { cross, latticeDirection, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import type { Engine } from "../engine/engine.ts";
import { engineWith, type Tree } from "../engine/tree.ts";
import type { TraceJob } from "../job.ts";
import { LAUNCH_BYTES, LAUNCH_ENERGY, WAVE_SIZE } from "../kernel/layout.ts";
import { SPLIT_RESERVE } from "../tuning.ts";
import { angleTablesOf, materialRecords } from "./material-records.ts";

const LAUNCH_LIMIT = WAVE_SIZE - SPLIT_RESERVE;

/** The transport problem: where rays start, what they meet and when they end. */
export interface Transport {
  /** In the tree's frame. */
  origin: Vector3;
  directivity?: Directivity;
  /** The kernel's material records. */
  materials: Float32Array;
  angleTables?: Float32Array;
  /** The importance of a unit of energy, by step of distance and band. A ray under 1 in all plays Russian roulette. */
  importances: Float32Array;
  stepMetres: number;
  limitMetres: number;
  /** A ray of more importance than this is split. */
  splitImportance: number;
}

export function transportOf(
  tree: Tree,
  job: TraceJob,
  ending: Omit<Transport, "origin" | "directivity" | "materials" | "angleTables">,
): Transport {
  return {
    origin: subtract(job.sourcePosition, tree.centre),
    directivity: job.directivity,
    materials: materialRecords(job.materials),
    angleTables: angleTablesOf(job.materials),
    ...ending,
  };
}

/** This thread's engine, set up for `transport`, with no receivers, counts of hits or decay tally yet. */
export function engineFor(tree: Tree, transport: Transport): Engine {
  const { engine } = engineWith(tree);
  engine.kernel.setMaterials(engine.copyIn(transport.materials));
  engine.kernel.setAngleTables(transport.angleTables ? engine.copyIn(transport.angleTables) : 0);
  engine.kernel.setImportances(engine.copyIn(transport.importances), transport.stepMetres, transport.limitMetres);
  engine.kernel.setSplitting(transport.splitImportance);
  engine.kernel.setReceivers(0, 0);
  engine.kernel.setGroups(0, 0);
  engine.kernel.setDecayTally(0, 0, 1);
  return engine;
}

/**
 * Follows `rayCount` rays to their ends, and returns their number of segments. They leave on an even lattice, turned
 * at random: that is less noisy than random directions, and as unbiased.
 */
export function followRays(engine: Engine, { origin, directivity }: Transport, rayCount: number, seed: number): number {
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

  let segmentCount = 0;
  for (let launched = 0, liveCount = 0; launched < rayCount || liveCount > 0; ) {
    const count = Math.min(Math.max(0, LAUNCH_LIMIT - liveCount), rayCount - launched);
    load(launched, count);
    kernel.launch(liveCount, count, origin[0], origin[1], origin[2]);
    launched += count;
    segmentCount += liveCount + count;
    liveCount = kernel.bounce(liveCount + count);
  }
  return segmentCount;
}

function randomAxes(random: Random): Vector3[] {
  const first = randomDirection(random);
  const second = normalise(cross(first, randomDirection(random)));
  return [first, second, cross(first, second)];
}
