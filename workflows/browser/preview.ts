import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { loadModel } from "../../pipeline/inputs/load-model.ts";
import type { LoadedModel } from "../../scene/prepared-model.ts";
import { choiceOf } from "../../scene/spaces/choose-space.ts";
import { displayMesh } from "../design/view/air-sides.ts";
import { inspectModel, type ModelFlags } from "../setup/inspect-model.ts";
import { type ModelReader, readAsLikely } from "../setup/propose-scene.ts";
import type { ModelPreview } from "./types.ts";

/** Keeps the model that was last read, since picking one room after another should not read a building again. */
export class ModelCache {
  private last?: { key: string; model: LoadedModel };

  readerOf(path: string): ModelReader {
    return async (options) => {
      const { size, mtimeMs } = await stat(path);
      const keyFor = (units = options.units, up = options.up): string =>
        JSON.stringify([path, size, mtimeMs, units, up]);
      const { key, model } = this.last ?? {};
      if (model && key === keyFor()) return model;
      this.last = { key: keyFor(), model: await loadModel(path, options) };
      return this.last.model;
    };
  }

  clear(): void {
    this.last = undefined;
  }
}

/** A model as `init` would read it with those flags, for the user to confirm. */
export async function previewModel(path: string, read: ModelReader, flags: ModelFlags): Promise<ModelPreview> {
  const { model, changes } = await readAsLikely(read, basename(path), flags);
  const { prepared, spaces, space, isEnclosed, airPoint, measures, leaks } = inspectModel(model, flags.space, true);
  const surroundings = { sources: [{ position: airPoint }], receivers: [], scene: { model: { open: !isEnclosed } } };
  return {
    units: model.units,
    up: model.up,
    unitsFrom: changes.length > 0 && model.unitsFrom === "option" && !flags.units ? "size" : model.unitsFrom,
    spaces: spaces.map((each) => ({ ...each, choice: choiceOf(each, spaces) })),
    spaceIndex: space ? spaces.indexOf(space) : -1,
    mesh: displayMesh(prepared, surroundings),
    bounds: isEnclosed ? measures.bounds : prepared.room.bounds,
    airPoint,
    volumeCubicMetres: measures.volumeCubicMetres,
    leakFraction: leaks.fraction,
  };
}
