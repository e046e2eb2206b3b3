import type { LoadedScene } from "../../../scene/check-scene.ts";
import type { SweptValue } from "../types.ts";
import type { Placement } from "./sweep-schema.ts";

/** A scene, and the seeded places that its sources or receivers are to take once its model has been read. */
export interface JobScene {
  loaded: LoadedScene;
  placement?: Placement & { seed: number };
}

/** The jobs that one file stands for. */
export interface JobFile {
  path: string;
  /** What its jobs' names begin with. */
  stem: string;
  variants: Variant[];
  /** Why it could not be read at all. */
  fault?: Error;
}

export interface Variant {
  /** What follows the stem in the job's name. */
  suffix: string;
  values: Map<string, SweptValue>;
  /** Made when it is asked for, so that a large sweep is never in memory whole. Throws if the scene has a fault. */
  scene(): JobScene;
}

export interface Job extends Omit<Variant, "suffix"> {
  /** Fit to be a folder's name. */
  name: string;
  file: string;
}

export const MAX_JOBS = 100_000;
