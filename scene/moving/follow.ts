import { clamp } from "../../base/clamp.ts";
import { distance } from "../../base/vector.ts";
import { FOLLOWED_ORDER, type FollowedPath, pathsToFollow } from "../../render/moving/followed-paths.ts";
import { degreesBetween, isTracedAlike, type Pose } from "../../render/moving/pose.ts";
import { exactPathFinder } from "../../tracing/exact-paths.ts";
import type { TraceJob } from "../../tracing/job.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";

/** A source's job with the source and one receiver at a pose. */
export function jobAt(job: TraceJob, { source, aim, listener }: Pose): TraceJob {
  const directivity = job.directivity && aim ? { ...job.directivity, aim } : job.directivity;
  return { ...job, sourcePosition: source, directivity, receiverPositions: [listener] };
}

export function isSameSender(a: Pose, b: Pose): boolean {
  return distance(a.source, b.source) === 0 && degreesBetween(a.aim, b.aim) === 0;
}

/** Gives the paths to follow at any pose. The source's share of the work is kept for as long as it stands still. */
export function pathFollower(prepared: PreparedRoom, job: TraceJob): (pose: Pose) => FollowedPath[] {
  const specularOrder = Math.min(job.specularOrder, FOLLOWED_ORDER);
  let last: { pose: Pose; find: ReturnType<typeof exactPathFinder>; paths: FollowedPath[] } | undefined;
  return (pose) => {
    if (last && isTracedAlike(last.pose, pose)) return last.paths;
    const find =
      last && isSameSender(last.pose, pose)
        ? last.find
        : exactPathFinder(prepared, { ...jobAt(job, pose), specularOrder });
    last = { pose, find, paths: pathsToFollow(find(pose.listener), pose, job.air.speedMetresPerSecond) };
    return last.paths;
  };
}

/** How far apart the rest of the response is traced: a twentieth of the room's size, from 0.5 to 1.5 m. */
export function restSpacingMetres(volumeCubicMetres: number | null): number {
  return clamp(Math.cbrt(volumeCubicMetres ?? 8000) / 20, 0.5, 1.5);
}
