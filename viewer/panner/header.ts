import { clamp } from "../../base/clamp.ts";
import { BUILT_IN_LAYOUTS } from "../../render/layouts/built-in.ts";
import { button, fileButton, optionsOf, picker, segments } from "../shared/controls.ts";
import { type Content, element } from "../shared/dom.ts";
import type { Outlet, Page } from "./page.ts";
import { addSource, addSpeaker, builtInLayout, fitted, MAX_METRES, SOURCE_NAMES, withLayout } from "./state.ts";

const ZOOM_STEP = 1.5;
const LEAST_REACH_METRES = 0.3;

export function header({ state, outlet, isPlaying, edit, listen, openLayout, saveLayout }: Page): Content {
  const names = BUILT_IN_LAYOUTS.map(({ name }) => name);
  const layouts = picker({
    label: "Layout",
    options: optionsOf([...new Set([...names, state.layout.name])]),
    value: state.layout.name,
    choose: (name) => edit(withLayout(state, builtInLayout(name))),
  });
  const outlets = segments<Outlet>({
    label: "Listen on",
    options: [
      { value: "headphones", label: "Headphones", hint: "Hear the rig from the listener's place" },
      { value: "rig", label: "Rig", hint: "Send each channel to the sound card" },
    ],
    value: outlet,
    choose: (chosen) => listen({ outlet: chosen }),
  });
  return [
    element("span", { class: "brand" }, "auralize"),
    element("h1", {}, "Panner"),
    element(
      "div",
      { class: "row" },
      layouts,
      fileButton("Open…", ".json", openLayout),
      button("Save layout", saveLayout),
    ),
    element(
      "div",
      { class: "row push" },
      outlets,
      button(isPlaying ? "Stop" : "Play", () => listen({ isPlaying: !isPlaying }), { class: "primary play" }),
    ),
  ];
}

/** What lies over the plan's lower edge. */
export function planTools({ state, sounds, canUndo, edit, show, undo }: Page): Content {
  const zoom = (factor: number): void =>
    show({ ...state, reachMetres: clamp(state.reachMetres / factor, LEAST_REACH_METRES, MAX_METRES) });
  const nextSound = sounds[state.sources.length % sounds.length];
  return [
    button("Add source", () => edit(addSource(state, nextSound)), {
      disabled: state.sources.length >= SOURCE_NAMES.length,
    }),
    button("Add loudspeaker", () => edit(addSpeaker(state))),
    button("Undo", undo, { disabled: !canUndo }),
    element(
      "div",
      { class: "row push" },
      button("−", () => zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out" }),
      button("+", () => zoom(ZOOM_STEP), { "aria-label": "Zoom in" }),
      button("Fit", () => show(fitted(state))),
    ),
  ];
}
