import { lateralAxis } from "../../acoustics/sound-field.ts";
import { distance, subtract } from "../../base/vector.ts";
import { slopeReceiversOf, type TraceJob } from "../job.ts";
import {
  RECEIVER_BYTES,
  RECEIVER_HIT_TALLY,
  RECEIVER_IS_AT_SURFACE,
  RECEIVER_LATERAL_AXIS,
  RECEIVER_START_METRES,
  RECEIVER_VISIBLE_SHARES,
} from "../kernel/layout.ts";
import type { PreparedRoom } from "../prepare.ts";
import { type Sphere, surroundingsOf } from "../sphere.ts";
import { FRAME_GROWTH } from "../tuning.ts";
import type { Binning, Plan } from "./batch.ts";
import { gatheringFor } from "./gather-points.ts";
import { hitPlanFor } from "./hit-tally.ts";
import { groupSurfaces } from "./surface-groups.ts";

export function binningFor({ room }: PreparedRoom, job: TraceJob, binSeconds: number, limitMetres: number): Binning {
  const binMetres = binSeconds * job.air.speedMetresPerSecond;
  const binCount = Math.ceil(limitMetres / binMetres);
  const edges = [0];
  for (let edge = 0; !job.parametersOnly && edge < binCount; edges.push(edge)) {
    edge = Math.min(binCount, edge + Math.max(2, Math.floor(edge * FRAME_GROWTH)));
  }
  const groups = job.withoutSlopes ? undefined : groupSurfaces(job.materials, room.surfaceAreasSquareMetres);
  const hits = groups && hitPlanFor(groups, binSeconds, binCount, job.receiverPositions.length);
  return { binCount, binSeconds, binMetres, frameEdgeBins: Uint32Array.from(edges), hits };
}

/** How the receivers hear the rays. */
export function listeningFor(
  prepared: PreparedRoom,
  job: TraceJob,
  sphere: Sphere,
): Pick<Plan, "receivers" | "hitTallyCount" | "sphere" | "gathering"> {
  const surroundings = job.receiverPositions.map((position) => surroundingsOf(prepared, position, sphere));
  const gathering = gatheringFor(job, sphere, Math.min(...surroundings.map(({ clearanceMetres }) => clearanceMetres)));
  // Nearer to a surface, a few rare hits would dominate the variance of all but the sphere.
  const leastClearanceMetres = sphere.leastRadiusMetres / (gathering.nearMetres > 0 ? 5 : 2);
  const slopeReceivers = slopeReceiversOf(job);
  const records = new Float32Array((job.receiverPositions.length * RECEIVER_BYTES) / 4);
  for (const [index, position] of job.receiverPositions.entries()) {
    const record = records.subarray((index * RECEIVER_BYTES) / 4);
    record.set(subtract(position, prepared.tree.centre));
    record[RECEIVER_START_METRES / 4] = distance(position, job.sourcePosition);
    record.set(lateralAxis(job.sourcePosition, position).slice(0, 2), RECEIVER_LATERAL_AXIS / 4);
    record[RECEIVER_HIT_TALLY / 4] = slopeReceivers.indexOf(index);
    const { visibleShares, clearanceMetres } = surroundings[index];
    record.set(visibleShares, RECEIVER_VISIBLE_SHARES / 4);
    record[RECEIVER_IS_AT_SURFACE / 4] = Number(clearanceMetres < leastClearanceMetres);
  }
  return { receivers: records, hitTallyCount: slopeReceivers.length, sphere, gathering };
}
