import type { FloorMap } from "../../acoustics/low-band.ts";
import { exactEnergies } from "../../acoustics/parameters/exact-energies.ts";
import type { SoundField } from "../../acoustics/sound-field.ts";
import { distance, type Vector3 } from "../../base/vector.ts";
import type { PairResult } from "../../pipeline/formats/pair-result.ts";
import type { ReceiverResult, SourceResult } from "../../pipeline/formats/results.ts";
import type { SeatMap } from "../../pipeline/formats/seat-map.ts";
import { anglesOf, directionAt } from "../../render/layouts/listener-frame.ts";
import type {
  DesignCommand,
  DesignDetails,
  DesignEntry,
  DisplayMesh,
  LibraryEntry,
  ViewState,
} from "../../workflows/design/view/types.ts";
import type { FigureName } from "../shared/figures.ts";
import type { SeatFigureName } from "../shared/plots/seat-plot.ts";

export type Tab = "figures" | "findings" | "reflections" | "bass" | "seats" | "room";

/** What the user has chosen to look at. A name that is missing, or no longer exists, stands for the first. */
export interface Choices {
  design?: string;
  /** The design to compare with, or null for none. */
  compared?: string | null;
  source?: string;
  seat?: string;
  /** How far the head is turned to the left of the seat's facing. */
  turnDegrees: number;
  tab: Tab;
  colouring: "material" | "absorption";
  band: number;
  figure: FigureName;
  showsAllFigures: boolean;
  spanSeconds: number;
  /** The picked arrival, by its image source, which outlasts a new trace or a change of seat. */
  image?: Vector3;
  surface?: string;
  seatFigure: SeatFigureName;
  /** Undefined for the single number. */
  seatBandHz?: number;
  /** The frequency that is mapped over the floor. Undefined for that of the strongest mode. */
  toneHz?: number;
}

export const FIRST_CHOICES: Choices = {
  turnDegrees: 0,
  tab: "figures",
  colouring: "material",
  band: 4,
  figure: "T30",
  showsAllFigures: false,
  spanSeconds: 0.2,
  seatFigure: "C80",
};

/** A design, and its part that the choices point to. A scene may have a seat map and no receivers. */
export interface Shown extends DesignEntry, DesignDetails {
  letter: "A" | "B";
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
  /** Resolves once the outcome is on the page. */
  command(command: DesignCommand): Promise<void>;
  report(error: unknown): void;
}

/** All that the page is drawn from. */
export interface View extends Actions {
  state: ViewState;
  choices: Choices;
  /** The design, and the one that it is compared with. */
  shown: [Shown] | [Shown, Shown];
  library: LibraryEntry[];
  /** Whether a command is under way. */
  isBusy: boolean;
}

/** The designs that get a picture. A scene and its saved self have one model, which is better given the whole width. */
export function stagedDesigns({ shown }: View): Shown[] {
  return shown.some(({ kind }) => kind === "result") ? shown : [shown[0]];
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
