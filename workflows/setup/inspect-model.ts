import { add, scale, type Vector3 } from "../../base/vector.ts";
import { sizeWarnings } from "../../geometry/plausibility.ts";
import type { ModelOptions } from "../../geometry/read-model.ts";
import type { Room } from "../../geometry/room.ts";
import { estimateVolume } from "../../geometry/volume.ts";
import { leakWarnings } from "../../scene/leak-warnings.ts";
import type { LoadedModel, PreparedModel } from "../../scene/prepared-model.ts";
import { makeTraceable } from "../../scene/prepared-model.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";
import { findLeaks, type Leaks } from "../../tracing/probes/leaks.ts";
import { findInsidePoint, isInside } from "../../tracing/probes/locate.ts";

export type ModelFlags = Pick<ModelOptions, "units" | "up">;

/** What can be learnt of a model that has no scene yet. */
export interface Inspection {
  prepared: PreparedModel;
  /** Whether it has an air space at all. */
  isEnclosed: boolean;
  /** A point in the main air space or, without one, over the middle of the model. */
  airPoint: Vector3;
  leaks: Leaks;
  warnings: string[];
}

const NOT_ENCLOSED =
  "The model encloses no room, so the sound leaks away. Check that its walls and ceiling were exported. " +
  "A scene for an open-air stage needs model.open.";

export function inspectModel(model: LoadedModel): Inspection {
  const prepared = makeTraceable(model);
  const inside = findInsidePoint(prepared) ?? withinRooflessWalls(prepared);
  const airPoint = inside ?? overTheMiddle(model.room);
  const leaks = findLeaks(prepared, [airPoint]);
  const warnings = [...model.room.warnings, ...sizeWarnings(model), ...(inside ? leakWarnings(leaks) : [NOT_ENCLOSED])];
  return { prepared, isEnclosed: inside !== undefined, airPoint, leaks, warnings };
}

/** A room whose ceiling was not exported is a room with a hole, and no open-air stage. */
function withinRooflessWalls(prepared: PreparedRoom): Vector3 | undefined {
  const point = overTheMiddle(prepared.room);
  return isInside(prepared, point) && estimateVolume(prepared.room, [point]) !== null ? point : undefined;
}

function overTheMiddle({ bounds }: Room): Vector3 {
  const [x, y, z] = scale(add(bounds.min, bounds.max), 0.5);
  return [x, y, Math.max(z, bounds.min[2] + 1.5)];
}
