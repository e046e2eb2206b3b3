import { button, segments } from "../shared/controls.ts";
import { type Content, element } from "../shared/dom.ts";
import { type IconName, icon } from "../shared/icons.ts";
import { bassTab } from "./panels/bass.ts";
import { figuresTab } from "./panels/figures.ts";
import { findingsTab } from "./panels/findings.ts";
import { emptyNote } from "./panels/parts.ts";
import { reflectionsTab } from "./panels/reflections.ts";
import { seatsTab } from "./panels/seats.ts";
import { briefTool } from "./tools/brief.ts";
import { exportTool } from "./tools/export.ts";
import { optionsTool } from "./tools/options.ts";
import { panelsTool } from "./tools/panels.ts";
import { receiversTool } from "./tools/receivers.ts";
import { settingsTool } from "./tools/settings.ts";
import { sourcesTool } from "./tools/sources.ts";
import { surfacesTool } from "./tools/surfaces.ts";
import { type Editor, isEditor, type ResultTab, type Tab, type ToolTab, type View } from "./view.ts";

interface Page {
  label: string;
  draw(view: View): Content;
}

const RESULTS: Record<ResultTab, Page> = {
  figures: { label: "Figures", draw: figuresTab },
  findings: { label: "Findings", draw: findingsTab },
  reflections: { label: "Reflections", draw: reflectionsTab },
  bass: { label: "Bass", draw: bassTab },
  seats: { label: "Seat map", draw: seatsTab },
};

function editing(draw: (editor: Editor) => Content): { needsScene: true; draw: Page["draw"] } {
  const refusal = "This design cannot be edited. Choose the base design or an option at the top.";
  return { needsScene: true, draw: (view) => (isEditor(view) ? draw(view) : emptyNote(refusal)) };
}

/** In the order of a job. */
const TOOLS: Record<ToolTab, Page & { icon: IconName; needsScene?: true }> = {
  brief: { label: "Brief", icon: "brief", draw: briefTool },
  room: { label: "Surfaces", icon: "surfaces", draw: surfacesTool },
  sources: { label: "Sources", icon: "sources", ...editing(sourcesTool) },
  receivers: { label: "Seats", icon: "seats", ...editing(receiversTool) },
  panels: { label: "Panels", icon: "panels", ...editing(panelsTool) },
  options: { label: "Options", icon: "options", ...editing(optionsTool) },
  export: { label: "Export", icon: "export", draw: exportTool },
  settings: { label: "Settings", icon: "settings", ...editing(settingsTool) },
};

function isResultTab(tab: Tab): tab is ResultTab {
  return Object.hasOwn(RESULTS, tab);
}

export function rail({ state, choices: { tab, lastResultTab }, choose }: View): Content {
  const entry = (name: IconName, label: string, isChosen: boolean, wanted: Tab): HTMLElement =>
    button([icon(name), label], () => choose({ tab: wanted, placing: undefined }), {
      "aria-pressed": String(isChosen),
    });
  const tools = (Object.keys(TOOLS) as ToolTab[]).filter((tool) => state.editing || !TOOLS[tool].needsScene);
  return [
    entry("results", "Results", isResultTab(tab), lastResultTab),
    tools.map((tool) => entry(TOOLS[tool].icon, TOOLS[tool].label, tool === tab, tool)),
  ];
}

export function sidePanel(view: View): Content {
  const { tab, surface } = view.choices;
  const pages = { ...RESULTS, ...TOOLS };
  // Each page has a scrolling element of its own, and so opens at its top. So does each surface.
  const scroller = (isShown: boolean): HTMLElement =>
    element(
      "div",
      { class: "tab", hidden: !isShown, tabindex: 0, role: "group", "aria-label": pages[tab].label },
      isShown && pages[tab].draw(view),
    );
  const isOneSurface = tab === "room" && surface !== undefined;
  return [
    element("div", { class: "panel-head" }, isResultTab(tab) ? resultTabs(view) : toolHeading(TOOLS[tab].label, view)),
    Object.keys(pages).map((each) => scroller(each === tab && !isOneSurface)),
    scroller(isOneSurface),
  ];
}

function resultTabs({ choices, choose, shown }: View): HTMLElement {
  const findingCount = shown[0].results.findings.length + shown[0].results.warnings.length;
  const hasBass = choices.tab === "bass" || shown.some(({ results }) => results.waves);
  const tabs = (Object.keys(RESULTS) as ResultTab[]).filter((tab) => tab !== "bass" || hasBass);
  const options = tabs.map((value) => {
    const { label } = RESULTS[value];
    return { value, label: value === "findings" && findingCount > 0 ? `${label} (${findingCount})` : label };
  });
  const value = choices.tab as ResultTab;
  return segments({ label: "Show", options, value, choose: (tab) => choose({ tab, lastResultTab: tab }) });
}

function toolHeading(label: string, { shown: [{ option }], choices: { tab } }: View): HTMLElement {
  const isOfOption = option !== undefined && ["brief", "room", "sources", "panels", "settings"].includes(tab);
  const part = tab === "brief" ? "people, noise and air of the " : "";
  return element(
    "div",
    { class: "tool-heading" },
    element("h2", {}, label),
    isOfOption && element("span", { class: "chip" }, `Editing the ${part}option ${option}`),
  );
}
