import type { BandValues } from "../../../acoustics/bands.ts";
import type { Vector3 } from "../../../base/vector.ts";
import type { RoomMesh } from "../../../pipeline/formats/mesh.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { Layout } from "../../../render/layouts/layout.ts";

/* What the viewer's page and its server say to each other. They ship together, so nothing here has a version. */

export interface ViewState {
  /** Rises with every change to the rest. */
  revision: number;
  designs: DesignEntry[];
  /** Only while a scene is open for designing. */
  editing?: EditingState;
}

export interface DesignEntry {
  id: string;
  label: string;
  /** Changes whenever the design's figures or sound do. */
  revision: string;
  /** `scene` is the open scene with its edits, and `saved` is the same without them. */
  kind: "result" | "scene" | "saved";
}

/** What is known of a scene: a rough estimate, converged figures, or those and its seat map. */
export type Stage = "estimated" | "refined" | "complete";

export interface EditingState {
  fileName: string;
  stage: Stage;
  editCount: number;
  /** Why the files on disk cannot be used as they are now. The last design that worked is still shown. */
  problem?: string;
}

export interface DesignDetails {
  results: Results;
  /** Stays the same while the mesh does. A result of parameters alone has no mesh, fields or sound. */
  meshKey?: string;
  hasSeatMap: boolean;
  sound?: SoundDetails;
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
  surface: string;
  /** A coefficient applies to all bands. */
  change: { material: string } | { absorption: number } | { scattering: number };
}

export type Edit = MoveEdit | MaterialEdit;

export type DesignCommand = Edit | { kind: "undo" | "discard" | "save" };

export interface CommandOutcome {
  state: ViewState;
  /** Why the command was not carried out. */
  refusal?: string;
}

/** What the panner page is told of a layout file. */
export type LayoutOutcome = { layout: Layout } | { refusal: string };
