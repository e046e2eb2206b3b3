import { sum } from "../../base/statistics.ts";
import { add, scale, type Vector3 } from "../../base/vector.ts";
import { quote } from "../../base/wording.ts";
import type { SpaceChoice } from "../../geometry/building.ts";
import { sizeWarnings, volumeWarnings } from "../../geometry/plausibility.ts";
import type { ModelOptions } from "../../geometry/read-model.ts";
import type { Room } from "../../geometry/room.ts";
import { ceilingWarnings, leakWarnings } from "../../scene/leak-warnings.ts";
import { inFile, type LoadedModel, makeTraceable, type PreparedModel } from "../../scene/prepared-model.ts";
import { choiceOf, spaceCalled } from "../../scene/spaces/choose-space.ts";
import { listSpaces } from "../../scene/spaces/list-spaces.ts";
import { areInSpace, measureSpace, type SpaceMeasures } from "../../scene/spaces/measure-space.ts";
import { formatVolume, type Space } from "../../scene/spaces/space.ts";
import { findLeaks, type Leaks } from "../../tracing/probes/leaks.ts";

export interface ModelFlags extends Pick<ModelOptions, "units" | "up" | "ignore"> {
  /** As typed: a name, or a point as "x,y,z". */
  space?: SpaceChoice;
}

/** What can be learnt of a model that has no scene yet. */
export interface Inspection {
  /** Cut down to the space if there is a `choice`. */
  prepared: PreparedModel;
  /** The likeliest first. */
  spaces: Space[];
  /** The one that was asked for, or else the likeliest. */
  space?: Space;
  /** What a scene's `model.space` must be to get this `prepared`. */
  choice?: SpaceChoice;
  isEnclosed: boolean;
  /** A point in the space or, without one, over the middle of the model. */
  airPoint: Vector3;
  measures: SpaceMeasures;
  leaks: Leaks;
  warnings: string[];
}

const LEAST_NEIGHBOUR_SHARE = 0.05;

const NOT_ENCLOSED =
  "The model encloses no room, so the sound leaks away. Check that its walls and ceiling were exported. " +
  "A scene for an open-air stage needs model.open.";

/** Reads "4,3,1.5" and "[4, 3, 1.5]" as points. */
export function spaceChoice(given: SpaceChoice | undefined): SpaceChoice | undefined {
  if (typeof given !== "string") return given;
  const parts = given.replace(/^\s*\[|\]\s*$/g, "").split(",");
  const [x, y, z] = parts.map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  return parts.length === 3 && [x, y, z].every(Number.isFinite) ? [x, y, z] : given;
}

/** Looks at the space that is `asked` for, or the likeliest. `cutsLikeliest` cuts that one out too, if there are others. */
export function inspectModel(model: LoadedModel, asked?: SpaceChoice, cutsLikeliest = false): Inspection {
  const whole = makeTraceable(model);
  const spaces = listSpaces(whole);
  const named = typeof asked === "string" ? inFile(model, () => spaceCalled(spaces, asked)) : spaces.at(0);
  const isWanted = asked !== undefined || (cutsLikeliest && (model.building !== undefined || hasNeighbours(spaces)));
  const canBeCut = named && (named.kind !== "outdoors" || model.building);
  const choice = typeof asked === "object" ? asked : isWanted && canBeCut ? choiceOf(named, spaces) : undefined;
  const prepared = choice === undefined ? whole : makeTraceable(model, choice);
  const airPoint = prepared.chosen?.inside ?? named?.inside ?? overTheMiddle(model.room);
  const found = typeof asked === "object" ? spaceAround(prepared, spaces, asked) : named;

  const measures = measureSpace(prepared, [airPoint]);
  const isEnclosed = found !== undefined && found.kind !== "outdoors";
  if (!isEnclosed) measures.volumeCubicMetres = null;
  // The volume in the list of spaces is only an estimate.
  if (found && !model.building) found.volume = measures.volumeCubicMetres ?? found.volume;
  const leaks = findLeaks(prepared, [airPoint]);
  const warnings = [
    ...prepared.room.warnings,
    ...sizeWarnings(prepared),
    ...volumeWarnings(prepared, measures.volumeCubicMetres),
    ...openPlanWarnings(prepared, measures),
    ...(isEnclosed ? [...ceilingWarnings(prepared, [airPoint], leaks), ...leakWarnings(leaks)] : []),
    ...(isEnclosed || asked !== undefined ? [] : [NOT_ENCLOSED]),
  ];
  return { prepared, spaces, space: found, choice, isEnclosed, airPoint, measures, leaks, warnings };
}

/** A hall is not cut out for the sake of a few voids behind its linings. */
function hasNeighbours([first, ...others]: readonly Space[]): boolean {
  return sum(others.map(({ volume }) => volume ?? 0)) > LEAST_NEIGHBOUR_SHARE * (first?.volume ?? 0);
}

function spaceAround(prepared: PreparedModel, spaces: readonly Space[], point: Vector3): Space {
  const id = prepared.chosen?.declared?.id;
  const isNear = ({ inside }: Space): boolean =>
    inside.every((value, axis) => value > prepared.room.bounds.min[axis] && value < prepared.room.bounds.max[axis]);
  const near = prepared.building ? [] : spaces.filter(isNear);
  const isIn = areInSpace(
    prepared,
    [point],
    near.map(({ inside }) => inside),
  );
  const listed = id === undefined ? near.find((_, index) => isIn[index]) : spaces.find((space) => space.id === id);
  return listed ?? { name: prepared.chosen?.name ?? "", kind: "room", volume: null, inside: point };
}

/** Beyond what a ceiling void or the reveals of the windows would add. */
const OPEN_PLAN_RATIO = 1.5;

function openPlanWarnings({ chosen }: PreparedModel, { volumeCubicMetres }: SpaceMeasures): string[] {
  const declared = chosen?.declared;
  if (!declared || !volumeCubicMetres || volumeCubicMetres < OPEN_PLAN_RATIO * declared.volumeCubicMetres) return [];
  return [
    `${quote(declared.name)} is open to its neighbours: it has ${formatVolume(declared.volumeCubicMetres)} as a space, ` +
      `and ${formatVolume(volumeCubicMetres)} between its walls. For its bare shape alone, add "IfcElement" to model.ignore.`,
  ];
}

function overTheMiddle({ bounds }: Room): Vector3 {
  const [x, y, z] = scale(add(bounds.min, bounds.max), 0.5);
  return [x, y, Math.max(z, bounds.min[2] + 1.5)];
}
