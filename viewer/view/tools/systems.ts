import { roundTo } from "../../../base/round.ts";
import { button, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { checkboxGroup, textField } from "../../shared/fields.ts";
import { formatNumber } from "../../shared/format.ts";
import { appending, freeName } from "../adding.ts";
import { block } from "../panels/parts.ts";
import { systemTable } from "../panels/systems.ts";
import type { Editor } from "../view.ts";

/** A delay that is this near to the suggestion is as good. */
const DELAY_TOLERANCE_SECONDS = 0.0005;

export function systemsBlock(editor: Editor): HTMLElement {
  const { systems = [], sources } = editor.scene;
  const name = freeName(
    "system",
    [...systems, ...sources].map((each) => each.name),
  );
  const add = (): unknown =>
    editor.edit(`Add ${name}`, appending("systems", { name, sources: sources.map((source) => source.name) }));
  return block(
    "Sound systems",
    note("A system is several sources that carry one signal. It is judged as a whole, with its echoes."),
    element("div", {}, button("Add a system", add)),
    systems.map((_, index) => systemCard(editor, index)),
  );
}

function systemCard(editor: Editor, index: number): HTMLElement {
  const { scene, edit } = editor;
  const { name, sources: members } = (scene.systems ?? [])[index];
  const at = ["systems", String(index)];
  const sourceNames = scene.sources.map((source) => source.name);
  return element(
    "div",
    { class: "stack inset" },
    textField({
      label: `Name of ${name}`,
      caption: "Name",
      value: name,
      isRequired: true,
      set: (value) => edit(`Rename ${name}`, { at: [...at, "name"], value }),
    }),
    checkboxGroup(`Sources of ${name}`, sourceNames, members, (value) =>
      edit(`Change ${name}`, { at: [...at, "sources"], value }),
    ),
    element("div", {}, systemTable(editor.shown[0], name)),
    element("div", { class: "stack" }, suggestedDelays(editor, name)),
    element(
      "div",
      {},
      button(`Remove ${name}`, () => edit(`Remove ${name}`, { at, value: null })),
    ),
  );
}

function suggestedDelays({ scene, shown: [{ results }], edit }: Editor, system: string): Content {
  const changed = (results.systemDelays ?? []).filter(
    (each) => each.system === system && Math.abs(each.suggestedSeconds - each.delaySeconds) > DELAY_TOLERANCE_SECONDS,
  );
  if (changed.length === 0) return undefined;
  const changes = changed.map(({ source, suggestedSeconds }) => ({
    at: ["sources", String(scene.sources.findIndex(({ name }) => name.trim() === source)), "delay"],
    value: roundTo(suggestedSeconds, 4),
  }));
  const list = changed.map(
    ({ source, suggestedSeconds }) => `${source} ${formatNumber(1000 * suggestedSeconds, 0)} ms`,
  );
  return [
    note(`Suggested delays: ${list.join(", ")}.`),
    element(
      "div",
      {},
      button("Use these delays", () => edit(`Set the delays of ${system}`, ...changes)),
    ),
  ];
}
