import type { Outlet } from "../../../workflows/design/view/types.ts";
import { button, captioned, fileButton, type Option, picker, segments, slider } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { markup } from "../../shared/markup.ts";
import { inOrder, type Shown, type View } from "../view.ts";
import { headDial } from "./head-dial.ts";
import type { Programme } from "./programmes.ts";

/** What the user has chosen to hear. */
export interface Hearing {
  isPlaying: boolean;
  heard: "own" | "compared" | "dry";
  programme: Programme;
  outlet: Outlet;
  /** Matched in loudness, as opposed to at true relative level. */
  isMatched: boolean;
}

export interface Bar {
  view: View;
  hearing: Hearing;
  /** The design that is heard, and all that could be. */
  design: Shown;
  designs: readonly Shown[];
  programmes: readonly Programme[];
  seconds: number;
  lengthSeconds: number;
  want(change: Partial<Hearing>): void;
  seek(seconds: number): void;
  open(file: File): void;
}

const LEVELS: Option<boolean>[] = [
  { value: false, label: "True", hint: "Seats and designs keep their differences in level" },
  { value: true, label: "Matched", hint: "Everything is equally loud" },
];

export function playerBar(bar: Bar): Content {
  const { view, hearing, design, want } = bar;
  const canTurn = hearing.outlet === "headphones" && !design.sound?.headIsFixed;
  return [
    element("div", { class: "transport" }, transport(bar)),
    captioned(
      "Hear",
      segments({ label: "Hear", options: heardOptions(bar), value: hearing.heard, choose: (heard) => want({ heard }) }),
    ),
    captioned(
      "Level",
      segments({
        label: "Level",
        options: LEVELS,
        value: hearing.isMatched,
        choose: (isMatched) => want({ isMatched }),
      }),
    ),
    captioned("Sound", programmePicker(bar)),
    captioned("Output", outletPicker(bar)),
    canTurn && headDial(view.choices.turnDegrees, (turnDegrees) => view.choose({ turnDegrees })),
  ];
}

export function transport({ hearing: { isPlaying }, seconds, lengthSeconds, want, seek }: Bar): Content {
  const symbol = markup("path", { d: isPlaying ? "M6 4h4v16H6zM14 4h4v16h-4z" : "M8 4l13 8l-13 8z" });
  const clock = `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
  return [
    button(
      markup("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, symbol),
      () => want({ isPlaying: !isPlaying }),
      {
        class: "primary play",
        "aria-label": isPlaying ? "Pause" : "Play",
      },
    ),
    slider({
      label: "Place in the sound, in seconds",
      min: 0,
      max: lengthSeconds,
      step: 0.5,
      value: seconds,
      set: seek,
    }),
    element("span", { class: "muted small" }, clock),
  ];
}

function heardOptions({ view, designs }: Bar): Option<Hearing["heard"]>[] {
  return [
    ...inOrder(designs).map(({ letter, label, isCompared }) => ({
      value: isCompared ? ("compared" as const) : ("own" as const),
      label: view.shown.length > 1 ? letter : "Room",
      hint: label,
    })),
    { value: "dry", label: "Dry", hint: "The same distance away, with no room" },
  ];
}

function programmePicker({ programmes, hearing, want, open }: Bar): HTMLElement {
  const options = programmes.map((programme) => ({ value: programme, label: programme.label }));
  return element(
    "div",
    { class: "sound" },
    picker({ label: "Sound", options, value: hearing.programme, choose: (programme) => want({ programme }) }),
    fileButton("Open…", "audio/*", open),
  );
}

function outletPicker({ design, hearing, want }: Bar): HTMLElement {
  const rig = design.sound?.rig;
  const options: Option<Outlet>[] = [{ value: "headphones", label: "Headphones" }];
  if (rig) options.push({ value: "rig", label: `${rig.name} (${rig.channelNames.length} channels)` });
  return picker({ label: "Output", options, value: hearing.outlet, choose: (outlet) => want({ outlet }) });
}
