import type { Panning } from "./panning.ts";
import type { Sound, State } from "./state.ts";

export type Outlet = "headphones" | "rig";

/** What the parts of the page draw from, and what they may do. */
export interface Page {
  state: State;
  panning: Panning;
  /** What a source may play. */
  sounds: readonly Sound[];
  outlet: Outlet;
  isPlaying: boolean;
  canUndo: boolean;
  /** Goes to a state from which the user can come back by undoing. */
  edit(state: State): void;
  /** Changes the state without adding an undo step: for a setting, the view, or an edit that is still going on. */
  show(state: State): void;
  undo(): void;
  listen(change: { outlet?: Outlet; isPlaying?: boolean }): void;
  openRecording(file: File): void;
  openLayout(file: File): void;
  saveLayout(): void;
}
