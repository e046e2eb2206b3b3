import type { BandValues } from "../../../acoustics/bands.ts";
import type { Vector3 } from "../../../base/vector.ts";
import type { RoomMesh } from "../../../pipeline/formats/mesh.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { Layout } from "../../../render/layouts/layout.ts";
import type { Change } from "../../../scene/edit-scene.ts";
import type { MaterialChange } from "../../../scene/materials/edit-materials.ts";
import type { MaterialSpecification } from "../../../scene/materials/types.ts";
import type { SceneInput } from "../../../scene/schema.ts";

/* What the viewer's page and its server say to each other. They ship together, so nothing here has a version. */

export interface ViewState {
  /** Rises with every change to the rest. */
  revision: number;
  designs: DesignEntry[];
  /** Only while a scene is open for designing. */
  editing?: EditingState;
  task?: Task;
}

/** Long work that the user is waiting for, such as an export. */
export interface Task {
  activity: string;
  /** From 0 to 1 within the activity. */
  fraction: number;
}

export interface DesignEntry {
  id: string;
  label: string;
  /** Changes whenever the design's figures or sound do. */
  revision: string;
  /** `scene` is the open scene or one of its options, with the edits. `saved` is the scene without them. */
  kind: "result" | "scene" | "saved";
  option?: string;
}

/** What is known of a scene: a rough estimate, converged figures, or those and its seat map. */
export type Stage = "estimated" | "refined" | "complete";

export interface EditingState {
  fileName: string;
  /** As it would be saved. */
  scene: SceneInput;
  stage: Stage;
  editCount: number;
  undoLabel?: string;
  redoLabel?: string;
  /** The edits that are not applied, because their values were changed in the file meanwhile. */
  setAside: string[];
  /** The surfaces that had no material, and were given a guess. */
  newSurfaces: string[];
  /** The sources and seats that the last command had to move into the room. */
  movedInside: string[];
  /** Why the edits cannot be kept on disk until they are saved. */
  historyProblem?: string;
  /** Why the files on disk cannot be used as they are now. The last design that worked is still shown. */
  problem?: string;
}

export interface DesignDetails {
  results: Results;
  /** Stays the same while the mesh does. A result of parameters alone has no mesh, fields or sound. */
  meshKey?: string;
  hasSeatMap: boolean;
  sound?: SoundDetails;
  /** What the scene or its table says of each material key. Only a scene's design has it. */
  specification?: MaterialSpecification;
}

export interface SoundDetails {
  /** The sources that have a recording. A key stays the same while the recording does. */
  recordings: { source: string; key: string }[];
  /** The loudspeakers or ambisonic channels that the scene asks for. */
  rig?: { name: string; channelNames: string[] };
  /** Whether the headphone responses were made with a head that is no longer at hand, and so cannot turn. */
  headIsFixed: boolean;
  /** The gains of the files that the command wrote. */
  gainDb: Partial<Record<Outlet, number>>;
}

export type Outlet = "headphones" | "rig";

/** The points that are known to be in a room's air. A result has all of this. */
export interface Occupants {
  sources: readonly { position: Vector3 }[];
  receivers: readonly { position: Vector3 }[];
  scene: { model: { open: boolean } };
}

export interface DisplayMesh extends RoomMesh {
  /** For each triangle, whether the room's air is on its front (bit 0), and on its back (bit 1). */
  airSides: Uint8Array;
}

export interface LibraryEntry {
  name: string;
  group: string;
  description: string;
  absorption: BandValues;
}

export interface MoveEdit {
  kind: "sources" | "receivers";
  name: string;
  position: Vector3;
}

export interface MaterialEdit {
  kind: "material";
  surface: string | string[];
  change: MaterialChange;
  /** A name under which a new finish is kept in the project's library. */
  saveAs?: string;
}

/** Any values of the scene. The other edits are shorthands for this one. */
export interface ChangeEdit {
  kind: "change";
  /** What Undo calls it. */
  label: string;
  changes: Change[];
}

/** With an `option`, it is that option that changes. */
export type Edit = (ChangeEdit | MoveEdit | MaterialEdit) & { option?: string };

export type DesignCommand =
  | Edit
  | { kind: "undo" | "redo" | "discard" | "save" }
  /** These settle the edits that were set aside. */
  | { kind: "reapply" | "forget" }
  /** Moves the sources and seats that a new model has left outside. */
  | { kind: "bring-inside" }
  /** Makes an option of the base design's unsaved changes. */
  | { kind: "branch"; name: string };

export interface CommandOutcome {
  state: ViewState;
  /** Why the command was not carried out. */
  refusal?: string;
}

/** What the panner page is told of a layout file. */
export type LayoutOutcome = { layout: Layout } | { refusal: string };
