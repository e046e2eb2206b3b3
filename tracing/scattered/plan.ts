import { lateralAxis } from "../../acoustics/sound-field.ts";
import { distance, subtract } from "../../base/vector.ts";
import type { TraceJob } from "../job.ts";
import {
  RECEIVER_BYTES,
  RECEIVER_HEARS_RAIN,
  RECEIVER_LATERAL_AXIS,
  RECEIVER_START_METRES,
  RECEIVER_VISIBLE_SHARES,
} from "../kernel/layout.ts";
import type { PreparedRoom } from "../prepare.ts";
import { type Sphere, surroundingsOf } from "../sphere.ts";
import { FRAME_GROWTH } from "../tuning.ts";
import type { Binning } from "./batch.ts";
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

export function receiverRecords(prepared: PreparedRoom, job: TraceJob, sphere: Sphere): Float32Array {
  const records = new Float32Array((job.receiverPositions.length * RECEIVER_BYTES) / 4);
  for (const [index, position] of job.receiverPositions.entries()) {
    const record = records.subarray((index * RECEIVER_BYTES) / 4);
    record.set(subtract(position, prepared.tree.centre));
    record[RECEIVER_START_METRES / 4] = distance(position, job.sourcePosition);
    record.set(lateralAxis(job.sourcePosition, position).slice(0, 2), RECEIVER_LATERAL_AXIS / 4);
    const { visibleShares, hearsRain } = surroundingsOf(prepared, position, sphere);
    record.set(visibleShares, RECEIVER_VISIBLE_SHARES / 4);
    new Int32Array(record.buffer, record.byteOffset)[RECEIVER_HEARS_RAIN / 4] = hearsRain ? ~0 : 0;
  }
  return records;
}
