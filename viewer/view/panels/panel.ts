import { captioned, optionsOf, picker, segments } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import type { Tab, View } from "../view.ts";
import { bassTab } from "./bass.ts";
import { figuresTab, headlineFigures } from "./figures.ts";
import { findingsTab } from "./findings.ts";
import { reflectionsTab } from "./reflections.ts";
import { roomTab } from "./room.ts";
import { seatsTab } from "./seats.ts";

const TABS: Record<Tab, { label: string; draw(view: View): Content }> = {
  figures: { label: "Figures", draw: figuresTab },
  findings: { label: "Findings", draw: findingsTab },
  reflections: { label: "Reflections", draw: reflectionsTab },
  bass: { label: "Bass", draw: bassTab },
  seats: { label: "Seat map", draw: seatsTab },
  room: { label: "Room", draw: roomTab },
};

export function panel(view: View): Content {
  const { choices, choose, shown } = view;
  const findingCount = shown[0].results.findings.length + shown[0].results.warnings.length;
  const hasBass = choices.tab === "bass" || shown.some(({ results }) => results.waves);
  const tabs = (Object.keys(TABS) as Tab[]).filter((tab) => tab !== "bass" || hasBass);
  const options = tabs.map((value) => {
    const label = TABS[value].label;
    return { value, label: value === "findings" && findingCount > 0 ? `${label} (${findingCount})` : label };
  });
  return [
    element("div", { class: "summary" }, pairPickers(view), headlineFigures(view)),
    element("nav", {}, segments({ label: "Show", options, value: choices.tab, choose: (tab) => choose({ tab }) })),
    // Each tab has a scrolling element of its own, and so opens at its top.
    options.map(({ value }) =>
      element("div", { class: "tab", hidden: value !== choices.tab }, value === choices.tab && TABS[value].draw(view)),
    ),
  ];
}

function pairPickers({ shown: [{ results, source, receiver }], choose }: View): HTMLElement {
  const sources = optionsOf(results.sources.map(({ name }) => name));
  const seats = optionsOf(results.receivers.map(({ name }) => name));
  return element(
    "div",
    { class: "pair" },
    captioned(
      "Source",
      picker({ label: "Source", options: sources, value: source.name, choose: (name) => choose({ source: name }) }),
    ),
    receiver &&
      captioned(
        "Seat",
        picker({ label: "Seat", options: seats, value: receiver.name, choose: (seat) => choose({ seat }) }),
      ),
  );
}
