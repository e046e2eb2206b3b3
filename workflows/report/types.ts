import type { ByParameter } from "../../acoustics/parameters/names.ts";
import type { Range } from "../../acoustics/ranges/range.ts";
import type { SoundField } from "../../acoustics/sound-field.ts";
import type { Compliance, Verdict } from "../../acoustics/targets/judge.ts";
import type { PairResult, SingleNumbers } from "../../pipeline/formats/pair-result.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import type { SeatMap } from "../../pipeline/formats/seat-map.ts";
import type { ReportDetails } from "../../scene/report-details.ts";
import type { SampleSound } from "../../scene/sample-sounds.ts";
import type { SweptValue } from "../batch/types.ts";
import type { DisplayMesh } from "../design/view/types.ts";

/* What `report` hands to its template in viewer/report/. They ship together, so nothing here has a version. */

export interface Report {
  title: string;
  /** Its `logo` is the image as a data URL. */
  details: ReportDetails;
  /** Such as "auralize 0.1.0". */
  generator: string;
  /** Every result. The first is the reference, from which differences are taken. */
  entries: Entry[];
  /** The first entries in full: all of a few, or the reference alone of many. */
  detailed: DetailedEntry[];
  /** The jobs of a batch that have no result. */
  missing: MissingJob[];
  clips?: Clips;
  omissions: Omission[];
}

/** A part of a result that could not be read. The cause names paths on this machine, so it stays out of the file. */
export interface Omission {
  what: string;
  cause: string;
}

export type SingleName = keyof SingleNumbers;

export type AveragedName = SingleName | "BR" | "ITDG" | "STearly";

/** What a design is held against. */
export interface Brief {
  /** Completes "The room meets …". */
  name: string;
  /** The target's. Recommendations have none. */
  title?: string;
  source?: string;
  conditions: string[];
  applies: boolean;
  limits: Compliance[];
  /** Null if nothing is missed, but not all can be judged. */
  verdict: Verdict | null;
}

/** A parameter over the pairs of a room's audience, or over its seat map if it has no receivers. */
export interface Average {
  value: number | null;
  /** Where the finished room's mean should lie. The first release's results have none. */
  range?: Range;
  error: number | null;
  least: number | null;
  most: number | null;
}

export interface Entry {
  /** No other entry has the same. */
  label: string;
  use: Results["scene"]["use"];
  /** What a sweep set for this job, by the key that it varied. */
  swept: Map<string, SweptValue>;
  averages: Record<AveragedName, Average>;
  brief?: Brief;
  converged: boolean;
  findingCount: number;
}

export interface DetailedEntry extends Entry {
  results: Results;
  bandAverages: ByParameter<Average[]>;
  /** `results.scene` as a file that can be rendered, in a data URL. */
  sceneUrl: string;
  mesh?: DisplayMesh;
  seatMap?: SeatMap;
  /** Of the few pairs whose reflections are shown. */
  fields: { pair: PairResult; field: SoundField }[];
}

export interface MissingJob {
  name: string;
  cause: string;
}

export interface Clips {
  /** Each is a WAV file as a data URL. */
  dry: string;
  /** `entry` is a place in `Report.detailed`. */
  seats: { entry: number; receiver: string; url: string }[];
  /** What the scenes that have no recording play. */
  sampleSounds: SampleSound[];
}
