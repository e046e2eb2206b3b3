import type { SoundField } from "../../acoustics/sound-field.ts";
import { isTracedAlike, type Pose } from "../../render/moving/pose.ts";
import { isSameSender, jobAt } from "../../scene/moving/follow.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import type { TraceJob } from "../../tracing/job.ts";
import { traceWithWaves, wavesFor } from "../trace/add-waves.ts";
import type { RunOptions } from "../trace/trace-scene.ts";

/** The field at each pose. Neighbours with one source share their rays, and those at one place share the field. */
export async function tracePoses(
  prepared: PreparedScene,
  job: TraceJob,
  poses: readonly Pose[],
  { runner, signal }: RunOptions,
): Promise<SoundField[]> {
  const fields: SoundField[] = [];
  while (fields.length < poses.length) {
    const waiting = poses.slice(fields.length);
    const end = waiting.findIndex((pose) => !isSameSender(pose, waiting[0]));
    const group = end < 0 ? waiting : waiting.slice(0, end);
    const places = group.filter((pose, index) => group.findIndex((other) => isTracedAlike(other, pose)) === index);
    const receiverPositions = places.map(({ listener }) => listener);
    const shared = { ...jobAt(job, group[0]), receiverPositions, withoutSlopes: true };
    const { receivers } = await traceWithWaves(prepared, shared, await wavesFor(prepared, shared), { runner, signal });
    fields.push(...group.map((pose) => receivers[places.findIndex((place) => isTracedAlike(place, pose))].field));
  }
  return fields;
}
