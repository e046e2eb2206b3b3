import { echoFindings, type Finding } from "../../acoustics/findings/findings.ts";
import { toParameterTable, toReasonTable } from "../../acoustics/parameters/names.ts";
import type { Desk } from "../../acoustics/parameters/open-plan.ts";
import { type HeardField, soundPressureLevelDb } from "../../acoustics/systems/system.ts";
import { distance, type Vector3 } from "../../base/vector.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import { castRay } from "../../tracing/cast.ts";
import type { TracedPair } from "../formats/field.ts";
import type { PairResult } from "../formats/pair-result.ts";
import type { InterauralTables } from "../responses/response-errand.ts";
import { singleNumbersOf } from "../trace/single-numbers.ts";
import { describeDesk } from "./describe-desk-lines.ts";
import { describeHallFigures } from "./describe-hall-figures.ts";
import { withRanges } from "./describe-ranges.ts";
import { fieldForSystems } from "./describe-systems.ts";
import { bassResponseOf, type PairWaves, pairWaves } from "./describe-waves.ts";

/** What is kept of a pair once its field has been let go. */
export interface DescribedPair extends Pick<TracedPair, "source" | "rays" | "converged"> {
  result: PairResult;
  echoes: Finding[];
  isSilent: boolean;
  /** If its source is in a system. */
  systemField?: HeardField;
  /** If its source is the talker of a line of desks. */
  desk?: Desk;
  waves: PairWaves;
}

/** `interaural` is from the pair's two-ear response, if one was made. */
export function describePair(
  prepared: PreparedScene,
  traced: TracedPair,
  interaural?: InterauralTables,
): DescribedPair {
  const { field, estimate, source, rays, converged } = traced;
  const names = { source: prepared.sources[source].name, receiver: prepared.receivers[traced.receiver].name };
  const { speechReason, ...singles } = singleNumbersOf(estimate, prepared.sources[source]);
  const { use } = prepared.loaded.scene;
  const { levelDb } = prepared.sources[source];
  const result: PairResult = {
    ...names,
    distanceMetres: distance(field.sourcePosition, field.receiverPosition),
    parameters: { ...toParameterTable(estimate.values), ...interaural?.parameters },
    standardErrors: toParameterTable(estimate.standardErrors),
    reasons: {
      ...toReasonTable(estimate.reasons),
      ...interaural?.reasons,
      ...(speechReason !== null && { STI: speechReason }),
    },
    ...singles,
    ...describeHallFigures(traced),
    ...(levelDb !== undefined && { soundPressureLevelDb: soundPressureLevelDb(levelDb, traced) }),
    ...bassResponseOf(field),
    lineOfSight: field.arrivals.some((arrival) => arrival.surfaces.length === 0),
    cutShort: field.cutShort,
    files: {},
  };
  const surfaceTowards = (direction: Vector3): string | undefined => {
    const { room } = prepared.model;
    const hit = castRay(prepared.model, field.receiverPosition, direction);
    return hit && room.surfaceNames[hit.surface];
  };
  const echoes = echoFindings(field, { ...names, use, surfaceTowards });
  const isSilent =
    field.arrivals.length === 0 && !field.edgePaths?.length && !field.histogram.energy.some((energy) => energy > 0);
  return {
    source,
    rays,
    converged,
    result: withRanges(result, prepared, traced),
    echoes,
    isSilent,
    systemField: fieldForSystems(prepared, traced),
    desk: describeDesk(prepared, traced),
    waves: pairWaves(field),
  };
}
