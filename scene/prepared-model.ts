import { fileNameOf } from "../base/file-names.ts";
import { InputError } from "../base/input-error.ts";
import type { Vector3 } from "../base/vector.ts";
import type { DeclaredSpace, SpaceChoice } from "../geometry/building.ts";
import type { Model } from "../geometry/read-model.ts";
import { type PreparedRoom, prepareRoom } from "../tracing/prepare.ts";
import { isInside } from "../tracing/probes/locate.ts";
import { buildSpace } from "./spaces/build-space.ts";
import { declaredSpaceAt, spaceCalled } from "./spaces/choose-space.ts";
import { cutOut } from "./spaces/cut-out.ts";
import { listSpaces, rankDeclared } from "./spaces/list-spaces.ts";

export interface LoadedModel extends Model {
  /** The model file, and then any that it refers to. */
  files: { path: string; sha256: string }[];
}

/** The slow part of preparing a scene. It serves any materials and positions. */
export interface PreparedModel extends LoadedModel, PreparedRoom {
  /** The space that `room` was cut down to, if one was chosen. */
  chosen?: { name: string; inside: Vector3; declared?: DeclaredSpace };
}

/** With a `space`, the room is only what sound in that space can meet. */
export function makeTraceable(model: LoadedModel, space?: SpaceChoice): PreparedModel {
  if (space === undefined) return { ...model, ...prepareRoom(model.room) };
  return inFile(model, () => declaredRoom(model, space) ?? foundRoom(model, space));
}

/** Puts the model's name in front of any complaint. */
export function inFile<Result>(model: LoadedModel, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${fileNameOf(model.files.at(0)?.path ?? "model")}: ${error.message}`, { cause: error });
  }
}

function declaredRoom(model: LoadedModel, choice: SpaceChoice): PreparedModel | undefined {
  const { building } = model;
  if (!building) return undefined;
  const point = typeof choice === "string" ? undefined : choice;
  const called = typeof choice === "string" ? spaceCalled(rankDeclared(building.spaces), choice) : undefined;
  const declared = point
    ? declaredSpaceAt(building.spaces, point)
    : building.spaces.find(
        ({ id, name, number }) => id === called?.id && name === called.name && number === called.number,
      );
  if (!declared) return undefined;
  const { room, tree, inside, warnings } = buildSpace(building, declared, point);
  const chosen = { name: declared.name, inside, declared };
  return { ...model, room: { ...room, warnings: [...building.warnings, ...warnings] }, tree, chosen };
}

function foundRoom(model: LoadedModel, choice: SpaceChoice): PreparedModel {
  const { building } = model;
  const whole = prepareRoom(building?.elements ? { ...building.elements, warnings: building.warnings } : model.room);
  const { name, inside } =
    typeof choice === "string"
      ? spaceCalled(listSpaces({ ...model, ...whole }), choice)
      : { name: `the space at [${choice.join(", ")}]`, inside: choice };
  if (typeof choice !== "string" && !isInside(whole, inside)) {
    throw new InputError(
      `no space holds the point [${choice.join(", ")}], which is read in metres with z up. ` +
        '"auralize check" lists a point in each space.',
    );
  }
  return { ...model, ...cutOut(whole, inside), chosen: { name, inside } };
}
