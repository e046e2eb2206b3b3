import type { Vector3 } from "../../base/vector.ts";
import type { SpaceChoice } from "../../geometry/building.ts";
import type { Decision } from "../../geometry/read-model.ts";
import type { Bounds } from "../../geometry/room.ts";
import type { LengthUnit, UpAxis } from "../../geometry/units.ts";
import type { Space } from "../../scene/spaces/space.ts";
import type { DisplayMesh } from "../design/view/types.ts";

/* What the pages and the server say to each other about files. Paths start from the job's folder. */

export interface ListedScene {
  file: string;
  name: string;
  description?: string;
  hasUnsavedEdits: boolean;
}

export interface FolderListing {
  name: string;
  scenes: ListedScene[];
  models: string[];
  examples: ListedScene[];
  modelExtensions: readonly string[];
}

export interface Upload {
  file: string;
  /** Whether another file had the name that it came with. */
  isRenamed: boolean;
}

export interface ModelPreview {
  units?: LengthUnit;
  up: UpAxis;
  /** `size` if the unit was chosen because no other gives a room. */
  unitsFrom: Decision | "size";
  /** The likeliest first. */
  spaces: (Space & { choice: SpaceChoice })[];
  /** That of the space that is shown, or −1. */
  spaceIndex: number;
  mesh: DisplayMesh;
  bounds: Bounds;
  airPoint: Vector3;
  volumeCubicMetres: number | null;
  leakFraction: number;
}

export type ExportRequest = { designs: string[] } & (
  | { kind: "report" | "figures" }
  | { kind: "sound"; layout: string }
);

export interface Exported {
  /** The file or the folder that was written. */
  place: string;
  downloads: { label: string; file: string }[];
  warnings: string[];
}
