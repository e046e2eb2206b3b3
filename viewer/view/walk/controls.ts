import type { Waypoint } from "../../../render/moving/pose.ts";
import { button, captioned, optionsOf, picker, segments, slider } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import type { Programme } from "../sound/programmes.ts";
import { isEditor, type View } from "../view.ts";
import { EAR_HEIGHTS_METRES } from "./body.ts";
import { formatWaypoints } from "./recorder.ts";
import { VOLUME_RANGE_DB, type WalkSound } from "./sound/walk-sound.ts";

/** What the controls show, and what they can ask for. */
export interface Controls {
  view: View;
  sound: WalkSound;
  programmes: readonly Programme[];
  programme: Programme | undefined;
  earMetres: number;
  isRecording: boolean;
  recorded: Required<Waypoint>[] | undefined;
  isAskingForVoice: boolean;
  problem: string | undefined;
  notes: readonly string[];
  chooseProgramme(programme: Programme | undefined): void;
  chooseEars(metres: number): void;
  toggleRecording(): void;
  askForVoice(isAsking: boolean): void;
  startVoice(): void;
  dismiss(): void;
  close(): void;
}

/** More designs than this go into a list. */
const MAX_SEGMENTS = 4;

export function topBar(controls: Controls): Content {
  const { view, sound, programmes, programme, earMetres, isRecording } = controls;
  const {
    state,
    shown: [design],
    choose,
  } = view;
  const designs = {
    label: "Design to walk in",
    options: state.designs.map(({ id, label }) => ({ value: id, label })),
    value: design.id,
    choose: (id: string) => choose({ design: id, panel: undefined }),
  };
  const seats = optionsOf(design.results.receivers.map(({ name }) => name));
  const sounds = [
    ...programmes.map((value) => ({ value, label: value.label })),
    { value: undefined, label: "Silence" },
  ];
  const postures = [
    { value: EAR_HEIGHTS_METRES.standing, label: "Standing" },
    { value: EAR_HEIGHTS_METRES.seated, label: "Seated" },
  ];
  const { db = 0, firstDb = 0 } = sound.volume ?? {};
  const range = { min: firstDb - VOLUME_RANGE_DB.below, max: firstDb + VOLUME_RANGE_DB.above, step: 1 };
  // Each control keeps its place whatever is missing, and so its focus.
  const groups = [
    state.designs.length > 1 && captioned("Design", (state.designs.length > MAX_SEGMENTS ? picker : segments)(designs)),
    seats.length > 1 &&
      captioned(
        "Go to",
        picker({
          label: "Go to a seat",
          options: seats,
          value: design.receiver?.name ?? "",
          choose: (seat) => choose({ seat }),
        }),
      ),
    captioned(
      "Sound",
      picker({ label: "Sound on the walk", options: sounds, value: programme, choose: controls.chooseProgramme }),
    ),
    sound.volume &&
      captioned("Volume", slider({ label: "Volume in dB", ...range, value: db, set: (to) => sound.setVolume(to) })),
    captioned(
      "Ears",
      segments({ label: "Height of the ears", options: postures, value: earMetres, choose: controls.chooseEars }),
    ),
  ];
  return [
    groups.map((group) => element("div", { hidden: !group }, group)),
    element(
      "div",
      { class: "row push" },
      button(isRecording ? "Stop recording" : "Record", controls.toggleRecording, {
        class: isRecording && "walk-live",
      }),
      sound.hasVoice
        ? button("Microphone off", () => sound.stopVoice(), { class: "walk-live" })
        : button("Your voice", () => controls.askForVoice(true)),
      button("Close", controls.close, { class: "primary" }),
    ),
  ];
}

export function cards(controls: Controls): Content {
  const { problem, dismiss, recorded, isAskingForVoice, sound } = controls;
  const card = (...content: Content[]): HTMLElement => element("div", { class: "walk-card" }, content);
  return [
    problem &&
      element(
        "div",
        { class: "walk-card walk-problem", role: "alert" },
        element("p", {}, problem),
        button("Dismiss", dismiss),
      ),
    recorded && card(recordedCard(recorded, controls)),
    isAskingForVoice &&
      card(
        element("p", {}, "Put on headphones first, or it will howl. The microphone's sound stays in this browser."),
        button("Start the microphone", controls.startVoice, { class: "primary" }),
        button("Cancel", () => controls.askForVoice(false)),
      ),
    sound.hasVoice && card(voiceCard(sound)),
  ];
}

function recordedCard(waypoints: Required<Waypoint>[], { view, dismiss }: Controls): Content {
  const [{ receiver, results }] = view.shown;
  const seconds = waypoints[waypoints.length - 1].time;
  const download = (): void => {
    const file = new File([formatWaypoints(waypoints)], "walk.csv", { type: "text/csv" });
    element("a", { href: URL.createObjectURL(file), download: file.name }).click();
  };
  const keep = async (): Promise<void> => {
    const index = results.receivers.findIndex(({ name }) => name === receiver?.name);
    if (await view.edit("Record a walk", { at: ["receivers", String(index), "path"], value: waypoints })) dismiss();
  };
  return [
    element("p", {}, `A walk of ${seconds.toFixed(1)} s, in ${waypoints.length} points.`),
    isEditor(view) && receiver && button(`Make it the path of ${receiver.name}`, keep, { class: "primary" }),
    button("Download CSV", download),
    button("Discard", dismiss),
  ];
}

function voiceCard(sound: WalkSound): Content {
  const { voiceLateSeconds: late, voiceDb } = sound;
  const lateness =
    late && late > 0.005 ? ` This computer brings the answer about ${Math.round(1000 * late)} ms late.` : "";
  return [
    element("p", {}, late === undefined ? "Listening to the room…" : `Speak or clap.${lateness}`),
    captioned(
      `The room's answer: ${voiceDb} dB`,
      slider({
        label: "Level of the room's answer in dB",
        min: -30,
        max: 20,
        step: 1,
        value: voiceDb,
        set: (db) => sound.setVoiceLevel(db),
      }),
    ),
  ];
}

export function hints({ notes, sound, programme }: Controls): Content {
  return [
    element("p", {}, "W A S D or the pad to walk, Shift to hurry. Drag, or ← →, to look round. Use headphones."),
    notes.map((note) => element("p", {}, note)),
    programme && element("p", { class: "walk-state" }, sound.isSettled ? "Traced in full" : "Following…"),
  ];
}
