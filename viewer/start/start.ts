import type { RoomUse } from "../../acoustics/findings/uses.ts";
import type { SpaceChoice } from "../../geometry/building.ts";
import type { LengthUnit, UpAxis } from "../../geometry/units.ts";
import type { FolderListing, ModelPreview } from "../../workflows/browser/types.ts";

/** What the user has said of a model. The rest is as the server finds it. */
export interface Reading {
  file: string;
  units?: LengthUnit;
  up?: UpAxis;
  space?: SpaceChoice;
}

export interface StartState {
  listing?: FolderListing;
  /** The model that is being confirmed. */
  model?: { reading: Reading; preview: ModelPreview };
  name: string;
  use?: RoomUse;
  /** What the server is doing, if anything. */
  activity?: string;
  /** What was decided for the user about the model's file. */
  remark?: string;
}

/** All that the start page is drawn from. */
export interface Start extends StartState {
  change(change: Partial<StartState>): void;
  take(files: File[]): void;
  look(reading: Reading): void;
  /** Has the server open a scene, and goes to it. */
  enter(route: "open" | "example" | "create", request: object): void;
}
