import { roundPoint } from "../../../base/round.ts";
import { type HullMode, PANNING_LAWS } from "../../../render/panning/panner.ts";
import { isTrimmed } from "../../../render/panning/trims.ts";
import { captioned, type NumberSetting, note, picker, segments, slider } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { formatNumber } from "../../shared/format.ts";
import { fileNameOf } from "../layout-files.ts";
import type { Page } from "../page.ts";
import { optionsToGive } from "../panning.ts";
import type { State } from "../state.ts";

import { block } from "./parts.ts";
import { selectionBlock } from "./selection.ts";

const HULL_OPTIONS: { value: HullMode; label: string }[] = [
  { value: "none", label: "none: pan as inside it" },
  { value: "project", label: "project: from the hull, quieter" },
  { value: "blend", label: "blend: between the two" },
];

export function panel(page: Page): Content {
  return [pannerBlock(page), gainsBlock(page), selectionBlock(page), usageBlock(page.state)];
}

function pannerBlock({ state, show }: Page): HTMLElement {
  const { panner, law, rolloffDb, blurMetres, hull } = state.options;
  const setOptions = (change: Partial<State["options"]>): void =>
    show({ ...state, options: { ...state.options, ...change } });
  const panners = segments({
    label: "Panner",
    options: (["vbap", "dbap"] as const).map((value) => ({ value, label: value.toUpperCase() })),
    value: panner,
    choose: (chosen) => setOptions({ panner: chosen }),
  });
  if (panner === "vbap") {
    const options = PANNING_LAWS.map((value) => ({ value, label: `${value} law` }));
    return block(
      ["Panner", panners],
      note("By direction, for a listener in the middle. A source's distance does not count."),
      picker({ label: "Law", options, value: law, choose: (chosen) => setOptions({ law: chosen }) }),
    );
  }
  const sliding = (unit: string, setting: NumberSetting): HTMLElement =>
    captioned(`${setting.label}: ${formatNumber(setting.value, 1)} ${unit}`, slider(setting));
  const mostBlurMetres = Math.ceil(Math.max(state.reachMetres, blurMetres));
  return block(
    ["Panner", panners],
    note("By distance from each loudspeaker, for listeners anywhere."),
    element(
      "div",
      { class: "fields" },
      sliding("dB", {
        label: "Rolloff",
        value: rolloffDb,
        min: 0,
        max: 24,
        step: 0.5,
        set: (value) => setOptions({ rolloffDb: value }),
      }),
      sliding("m", {
        label: "Blur",
        value: blurMetres,
        min: 0,
        max: mostBlurMetres,
        step: 0.1,
        set: (value) => setOptions({ blurMetres: value }),
      }),
    ),
    captioned(
      "Outside the hull",
      picker({
        label: "Outside the hull",
        options: HULL_OPTIONS,
        value: hull,
        choose: (chosen) => setOptions({ hull: chosen }),
      }),
    ),
  );
}

function gainsBlock({ state: { layout, sources, shownSource }, panning }: Page): HTMLElement {
  const gains = panning.gains[shownSource];
  const levelDb = (gain: number): string => formatNumber(gain < 1e-6 ? null : 20 * Math.log10(gain), 1);
  const rows = layout.channels.map(({ name, loudspeaker }, channel) =>
    element(
      "tr",
      {},
      element("td", { class: "number muted" }, String(channel + 1)),
      element("th", { scope: "row" }, name, !loudspeaker && element("span", { class: "muted" }, " (silent)")),
      element("td", { class: "bar" }, element("span", { style: `width: ${100 * Math.min(gains[channel], 1)}%` })),
      element("td", { class: "number", "data-gain": channel }, formatNumber(panning.output && gains[channel], 3)),
      element("td", { class: "number muted" }, levelDb(gains[channel])),
    ),
  );
  const headings = [
    element("th", { colspan: 3 }, "Channel"),
    ["Gain", "dB"].map((text) => element("th", { class: "number" }, text)),
  ];
  return block(
    `Gains for source ${sources[shownSource].name}`,
    element(
      "div",
      { class: "channels" },
      element("table", {}, element("thead", {}, element("tr", {}, headings)), element("tbody", {}, rows)),
    ),
    note(
      panning.output && `Total power: ${levelDb(Math.hypot(...gains))} dB. `,
      panning.output &&
        isTrimmed(panning.output.trims) &&
        "After this, nearer loudspeakers are delayed and turned down.",
    ),
  );
}

/** A layout file holds the loudspeakers alone, so the panner's settings are given where it is used. */
function usageBlock(state: State): HTMLElement {
  const [options, fileName] = [optionsToGive(state), fileNameOf(state.layout)];
  const keys = [["layout", fileName], ...options].map(([key, value]) => `"${key}": ${JSON.stringify(value)}`);
  const flags = options.map(([key, value]) => ` --${key} ${value}`).join("");
  const position = roundPoint(state.sources[state.shownSource].position, 6).join(",");
  // A name that a shell would take apart is left for the user to type.
  const word = /^\w[\w.-]*$/.test(fileName) ? fileName : "FILE";
  return block(
    "Use the saved layout",
    captioned("In a scene", element("code", {}, `"output": { ${keys.join(", ")} }`)),
    captioned(
      "For these gains",
      element("code", { id: "command" }, `auralize gains --layout ${word} --position=${position}${flags}`),
    ),
  );
}
