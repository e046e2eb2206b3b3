import { sampleSoundFor } from "../../scene/sample-sounds.ts";
import type { EditingState, Stage } from "../../workflows/design/view/types.ts";
import { button, picker } from "../shared/controls.ts";
import { type Content, element } from "../shared/dom.ts";
import type { Shown, View } from "./view.ts";

const STAGE_TEXTS: Record<Stage, string> = {
  estimated: "Quick estimate, refining…",
  refined: "Mapping the seats…",
  complete: "Up to date",
};

export function header(view: View): Content {
  const { state, shown } = view;
  return [
    element("span", { class: "brand" }, "auralize"),
    element("h1", {}, shown[0].results.name),
    element("div", { class: "row" }, state.designs.length > 1 && designPickers(view)),
    element("div", { class: "row push" }, state.editing && editingControls(state.editing, view)),
    element("a", { href: `/panner/#${sampleSoundFor(shown[0].results.scene.use)}`, target: "_blank" }, "Panner"),
  ];
}

/** The letter by which the rest of the page knows a design. */
export function badge({ letter }: Pick<Shown, "letter">): HTMLElement {
  return element("span", { class: `badge badge-${letter}` }, letter);
}

function designPickers({ state, shown: [first, second], choose }: View): Content {
  const options = state.designs.map(({ id, label }) => ({ value: id, label }));
  const chooseDesign = (design: string): void =>
    choose(design === second?.id ? { design, compared: first.id } : { design });
  return [
    element("label", {}, badge(first), picker({ label: "Design", options, value: first.id, choose: chooseDesign })),
    element(
      "label",
      {},
      badge({ letter: "B" }),
      picker<string | null>({
        label: "Compare with",
        options: [{ value: null, label: "No comparison" }, ...options.filter(({ value }) => value !== first.id)],
        value: second?.id ?? null,
        choose: (compared) => choose({ compared }),
      }),
    ),
  ];
}

function editingControls({ stage, editCount, fileName }: EditingState, { isBusy, command }: View): Content {
  const isWorking = isBusy || stage !== "complete";
  const disabled = editCount === 0;
  return [
    element(
      "span",
      { role: "status", class: isWorking ? "status working" : "status" },
      isBusy ? "Tracing…" : STAGE_TEXTS[stage],
    ),
    button("Undo", () => command({ kind: "undo" }), { disabled }),
    button("Discard", () => command({ kind: "discard" }), { disabled, title: "Undo all edits" }),
    button("Save", () => command({ kind: "save" }), {
      disabled,
      class: "primary",
      title: `Write the edits to ${fileName}`,
    }),
  ];
}
