import type { FloorMap } from "../../acoustics/low-band.ts";
import { exactEnergies } from "../../acoustics/parameters/exact-energies.ts";
import type { SoundField } from "../../acoustics/sound-field.ts";
import { distance, type Vector3 } from "../../base/vector.ts";
import type { PairResult } from "../../pipeline/formats/pair-result.ts";
import type { ReceiverResult, Results, SourceResult } from "../../pipeline/formats/results.ts";
import type { SeatMap } from "../../pipeline/formats/seat-map.ts";
import { anglesOf, directionAt } from "../../render/layouts/listener-frame.ts";
import type { Change } from "../../scene/edit-scene.ts";
import type { SceneInput } from "../../scene/schema.ts";
import type {
  DesignCommand,
  DesignDetails,
  DesignEntry,
  DisplayMesh,
  ViewState,
} from "../../workflows/design/view/types.ts";
import type { FigureName } from "../shared/figures.ts";
import type { SeatFigureName } from "../shared/plots/seat-plot.ts";
import type { Schema } from "../shared/schema-form.ts";

export type ResultTab = "figures" | "findings" | "reflections" | "bass" | "seats";
export type ToolTab = "brief" | "room" | "sources" | "receivers" | "panels" | "options" | "export" | "settings";
export type Tab = ResultTab | ToolTab;

/** What the user has chosen to look at. A name that is missing, or no longer exists, stands for the first. */
export interface Choices {
  design?: string;
  /** The design to compare with, or null for none. */
  compared?: string | null;
  source?: string;
  seat?: string;
  /** How far the head is turned to the left of the seat's facing. */
  turnDegrees: number;
  isWalking?: boolean;
  tab: Tab;
  lastResultTab: ResultTab;
  /** The open panel, by its place in the scene's list. */
  panel?: number;
  /** The list to which the next click in the room adds. */
  placing?: "sources" | "receivers";
  /** What is being typed into forms that have a button of their own. */
  drafts: Map<string, unknown>;
  colouring: "material" | "absorption";
  band: number;
  figure: FigureName;
  showsAllFigures: boolean;
  spanSeconds: number;
  /** The picked arrival, by its image source, which outlasts a new trace or a change of seat. */
  image?: Vector3;
  surface?: string;
  seatFigure: SeatFigureName;
  /** The system that is mapped, in place of the chosen source. */
  mappedSystem?: string;
  /** Undefined for the single number. */
  seatBandHz?: number;
  /** The frequency that is mapped over the floor. Undefined for that of the strongest audible mode. */
  toneHz?: number;
}

export const FIRST_CHOICES: Choices = {
  turnDegrees: 0,
  tab: "figures",
  lastResultTab: "figures",
  drafts: new Map(),
  colouring: "material",
  band: 4,
  figure: "T30",
  showsAllFigures: false,
  spanSeconds: 0.2,
  seatFigure: "C80",
};

/** A design, and its part that the choices point to. A scene may have a seat map and no receivers. */
export interface Shown extends DesignEntry, DesignDetails {
  /** A is the reference, from which differences count: the saved scene, or else whichever is listed first. */
  letter: "A" | "B";
  /** Whether it is only compared with, and not worked on. */
  isCompared: boolean;
  colour: string;
  mesh?: DisplayMesh;
  seatMap?: SeatMap;
  source: SourceResult;
  receiver?: ReceiverResult;
  pair?: PairResult;
  field?: SoundField;
  /** Only while the bass is looked at. */
  floor?: FloorMap;
}

export interface Actions {
  choose(change: Partial<Choices>): void;
  /** Resolves once the outcome is on the page, with whether it was carried out. */
  command(command: DesignCommand): Promise<boolean>;
  /** Changes any values of the scene, or of the option that is open. `label` is what Undo calls that. */
  edit(label: string, ...changes: Change[]): Promise<boolean>;
  /** Resolves once the server has answered every command so far. */
  settled(): Promise<unknown>;
  report(error: unknown): void;
}

/** All that the page is drawn from. */
export interface View extends Actions {
  state: ViewState;
  choices: Choices;
  /** The design, and the one that it is compared with. */
  shown: [Shown] | [Shown, Shown];
  /** The first of those as it is written, if it can be edited. */
  scene?: SceneInput;
  /** That of scenes. Only while the settings are open. */
  schema?: Schema;
  /** The results of other designs by their ids. Only while the options are open, and as they come in. */
  outlines: ReadonlyMap<string, Results>;
  /** Whether a command is under way. */
  isBusy: boolean;
}

export type Editor = View & { scene: SceneInput };

export function isEditor(view: View): view is Editor {
  return view.scene !== undefined;
}

/** A, and then B. */
export function inOrder<Design extends Shown>(designs: readonly Design[]): Design[] {
  return designs.toSorted((a, b) => a.letter.localeCompare(b.letter));
}

/** The designs that get a picture. While a scene is worked on, it is better given the whole width. */
export function stagedDesigns({ shown, choices }: View): Shown[] {
  const isComparing = ["figures", "findings", "reflections", "bass", "seats", "options"].includes(choices.tab);
  const isWorkedOn = shown[0].kind === "scene" && (!isComparing || shown[1]?.kind === "saved");
  return isWorkedOn ? [shown[0]] : inOrder(shown);
}

export function pickedArrival({ field }: Shown, { image }: Choices): number | undefined {
  const index =
    image && field && exactEnergies(field).findIndex(({ imagePosition }) => distance(imagePosition, image) < 1e-3);
  return index === -1 ? undefined : index;
}

export function headDirection({ facing }: ReceiverResult, { turnDegrees }: Pick<Choices, "turnDegrees">): Vector3 {
  const { azimuthDegrees, elevationDegrees } = anglesOf(facing);
  return turnDegrees === 0 ? facing : directionAt(azimuthDegrees + turnDegrees, elevationDegrees);
}
