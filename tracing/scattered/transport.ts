import { type Directivity, directivityEnergy } from "../../acoustics/directivity.ts";
import { subtract, type Vector3 } from "../../base/vector.ts";
import type { Engine } from "../engine/engine.ts";
import { engineWith, type Tree } from "../engine/tree.ts";
import type { TraceJob } from "../job.ts";
import { sendRays } from "./launch.ts";
import { angleTablesOf, materialRecords } from "./material-records.ts";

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
  /** The importance of scattered energy, as a share of the table's. It is 1 if not given. */
  scatteredShare?: number;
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

/** This thread's engine, set up for `transport`, with no receivers, gather points, counts of hits or decay tally yet. */
export function engineFor(tree: Tree, transport: Transport): Engine {
  const { engine } = engineWith(tree);
  engine.kernel.setMaterials(engine.copyIn(transport.materials));
  engine.kernel.setAngleTables(transport.angleTables ? engine.copyIn(transport.angleTables) : 0);
  setImportances(engine, transport);
  engine.kernel.setSplitting(transport.splitImportance);
  engine.kernel.setReceivers(0, 0);
  engine.kernel.setGatherPoints(0);
  engine.kernel.setGroups(0, 0);
  engine.kernel.setDecayTally(0, 0, 1);
  return engine;
}

export function setImportances(
  engine: Engine,
  { importances, stepMetres, limitMetres, scatteredShare = 1 }: Transport,
): void {
  engine.kernel.setImportances(engine.copyIn(importances), stepMetres, limitMetres, scatteredShare);
}

/** Follows `rayCount` rays from the source to their ends, and returns their number of segments. */
export function followRays(engine: Engine, { origin, directivity }: Transport, rayCount: number, seed: number): number {
  const energyTowards = directivity && directivityEnergy(directivity);
  return sendRays(engine, { origin, rayCount, seed, energyTowards }, engine.kernel.bounce);
}
