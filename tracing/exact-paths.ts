import type { Vector3 } from "../base/vector.ts";
import { EdgeTracer } from "./edges/edge-tracer.ts";
import type { ExactPaths } from "./edges/waves.ts";
import { resolutionOf, type TraceJob } from "./job.ts";
import type { PreparedRoom } from "./prepare.ts";
import { backTrace } from "./specular/back-trace.ts";
import { imageKey } from "./specular/images.ts";
import type { Sphere } from "./sphere.ts";

export type { ExactPaths };

/** No rays are counted here, so a path need only be proposed if its beam covers the receiver. */
const NO_SPHERE: Sphere = { leastRadiusMetres: 0, greatestRadiusMetres: 0, growth: 0 };

/**
 * A function that gives the mirror and edge paths from the job's source to any point, without the scattered sound.
 * What depends on the source alone is worked out once. Like an edge path's `id`, an arrival's stays the same while
 * either end moves.
 */
export function exactPathFinder(
  prepared: PreparedRoom,
  job: Omit<TraceJob, "receiverPositions" | "seed">,
): (receiver: Vector3) => ExactPaths & { arrivalIds: string[] } {
  const jobFor = (receiver: Vector3): TraceJob => ({ ...job, receiverPositions: [receiver], seed: 0 });
  const { enumerationBudget, edgeBudget } = resolutionOf(jobFor(job.sourcePosition));
  const edges = job.diffraction ? new EdgeTracer(prepared, job, edgeBudget) : undefined;
  return (receiver) => {
    const found = backTrace(prepared, jobFor(receiver), NO_SPHERE, enumerationBudget);
    const [arrivals] = found.arrivals;
    // A fixed point's image does not depend on which of a corner's walls is met first.
    const arrivalIds = found.sequences[0].map((sequence) =>
      imageKey(prepared.tree.centre, sequence, prepared.room.planes),
    );
    return { ...(edges?.pathsTo(receiver, arrivals) ?? { arrivals, edgePaths: [] }), arrivalIds };
  };
}
