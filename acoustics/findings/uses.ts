import type { ParameterName } from "../parameters/names.ts";
import type { Programme } from "./echo-criterion.ts";

export type JudgedName = Extract<ParameterName, "T30" | "EDT" | "C80" | "D50" | "G" | "LF"> | "STI";

/** For a single number, in the occupied room. An end that is left out is open. */
export interface Range {
  min?: number;
  max?: number;
}

export interface Use {
  /** Completes "recommended for …". */
  title: string;
  /** Which of the two echo criteria applies. */
  programme: Programme;
  ranges: Partial<Record<JudgedName, Range>>;
}

/** docs/parameters.md gives the source of each range. */
export const USES = {
  classroom: {
    title: "a classroom",
    programme: "speech",
    ranges: { T30: { max: 0.6 }, D50: { min: 0.5 }, STI: { min: 0.6 } },
  },
  speech: {
    title: "speech",
    programme: "speech",
    ranges: { T30: { min: 0.7, max: 1 }, D50: { min: 0.5 }, STI: { min: 0.6 } },
  },
  opera: {
    title: "opera",
    programme: "speech",
    ranges: { T30: { min: 1.3, max: 1.8 } },
  },
  "chamber-music": {
    title: "chamber music",
    programme: "music",
    ranges: { T30: { min: 1.4, max: 1.7 }, G: { min: 0 }, LF: { min: 0.1, max: 0.35 } },
  },
  orchestra: {
    title: "an orchestra",
    programme: "music",
    ranges: {
      T30: { min: 1.8, max: 2.2 },
      EDT: { min: 1.8, max: 2.2 },
      C80: { min: -2, max: 2 },
      G: { min: 0 },
      LF: { min: 0.1, max: 0.35 },
    },
  },
  organ: {
    title: "organ music",
    programme: "music",
    ranges: { T30: { min: 2.5 } },
  },
} satisfies Record<string, Use>;

export type RoomUse = keyof typeof USES;

export const ROOM_USES = Object.keys(USES) as [RoomUse, ...RoomUse[]];

/** Whether nothing but speech is heard in such a room. */
export function isForSpeech(use: RoomUse | undefined): boolean {
  return use === "classroom" || use === "speech";
}

/** What echoes are judged for. Without a use it is speech, which is the stricter. */
export function programmeOf(use: RoomUse | undefined): Programme {
  return use ? USES[use].programme : "speech";
}
