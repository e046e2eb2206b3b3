import type { Model } from "../geometry/read-model.ts";
import { type PreparedRoom, prepareRoom } from "../tracing/prepare.ts";

export interface LoadedModel extends Model {
  /** The model file, and then any that it refers to. */
  files: { path: string; sha256: string }[];
}

/** The slow part of preparing a scene. It serves any materials and positions. */
export interface PreparedModel extends LoadedModel, PreparedRoom {}

export function makeTraceable(model: LoadedModel): PreparedModel {
  return { ...model, ...prepareRoom(model.room) };
}
