import type { Arrival } from "../acoustics/sound-field.ts";
import type { Vector3 } from "../base/vector.ts";
import { EdgeTracer } from "./edges/edge-tracer.ts";
import type { PathJob } from "./edges/pair.ts";
import type { ExactPaths } from "./edges/waves.ts";
import type { EdgeBudget } from "./job.ts";
import type { PreparedRoom } from "./prepare.ts";

export interface EdgeSetting {
  prepared: PreparedRoom;
  job: PathJob;
  budget: EdgeBudget;
}

/** Completes each receiver's mirror paths. The rays do not depend on it, so it may work on another thread meanwhile. */
export type EdgeSearch = (receivers: readonly Vector3[], arrivals: readonly Arrival[][]) => Promise<ExactPaths[]>;

export function searchEdgesHere({ prepared, job, budget }: EdgeSetting): EdgeSearch {
  const tracer = new EdgeTracer(prepared, job, budget);
  return async (receivers, arrivals) => receivers.map((receiver, index) => tracer.pathsTo(receiver, arrivals[index]));
}
