import type { Compliance } from "../../../acoustics/targets/judge.ts";
import type { SceneChanges } from "../../../scene/scene-keys.ts";

/** What `auralize advise --json` prints. */
export interface Advice {
  version: 1;
  /** Its title. */
  target?: string;
  /** Of the prediction itself, whatever its range, unless a margin was asked for. */
  outcome: "already met" | "can be met" | "cannot be met" | "no target";
  /** The outcome in a sentence or two. */
  summary: string;
  /** Of the room as it is. */
  compliance: Compliance[];
  /** For each limit that is missed. With none missed, for the reverberation time. */
  rankings: Ranking[];
  /** Those that meet the target, the smallest first. If none does, the one that comes nearest. */
  treatments: Treatment[];
  warnings: string[];
}

export interface Ranking {
  limit: Compliance;
  /** The strongest first. */
  surfaces: RankedSurface[];
}

export interface RankedSurface {
  surface: string;
  areaSquareMetres: number;
  /** The change in the figure, in its unit, if 0.1 were added to this surface's absorption. */
  effect: number;
  /** False for glazing, seats and the like, and for what the user left out. */
  isTreatable: boolean;
}

export interface Treatment {
  /** One that no option of the scene has yet. */
  name: string;
  parts: Part[];
  areaSquareMetres: number;
  meetsTarget: boolean;
  /** From a trace of the treated room. */
  compliance: Compliance[];
  /** As an option of the scene. */
  changes: SceneChanges;
}

export interface Part {
  surface: string;
  material: string;
  /** Of the surface's area, spread evenly over it. */
  share: number;
  areaSquareMetres: number;
}
