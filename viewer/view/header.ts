import { sampleSoundFor } from "../../scene/sample-sounds.ts";
import type { EditingState, Stage } from "../../workflows/design/view/types.ts";
import { button, picker } from "../shared/controls.ts";
import { type Content, element } from "../shared/dom.ts";
import { icon } from "../shared/icons.ts";
import type { Shown, View } from "./view.ts";

const STAGE_TEXTS: Record<Stage, string> = {
  estimated: "Quick estimate, refining…",
  refined: "Mapping the seats…",
  complete: "Up to date",
};

export function header(view: View): Content {
  const { state, shown } = view;
  return [
    element("a", { class: "brand", href: "/start/", title: "All jobs" }, "auralize"),
    element("h1", {}, shown[0].results.name),
    element("div", { class: "row designs" }, state.designs.length > 1 && designPickers(view)),
    element("div", { class: "row push" }, state.editing && editingControls(state.editing, view)),
    element("a", { href: `/panner/#${sampleSoundFor(shown[0].results.scene.use)}`, target: "_blank" }, "Panner"),
  ];
}

/** The letter by which the rest of the page knows a design, in the colour of its curves. */
export function badge({ letter, isCompared }: Pick<Shown, "letter" | "isCompared">): HTMLElement {
  return element("span", { class: isCompared ? "badge compared" : "badge" }, letter);
}

function designPickers({ state, shown: [first, second], choose }: View): Content {
  const options = state.designs.map(({ id, label }) => ({ value: id, label }));
  const chooseDesign = (design: string): void =>
    choose({ design, panel: undefined, ...(design === second?.id && { compared: first.id }) });
  return [
    element(
      "label",
      {},
      element("span", {}, second && badge(first)),
      picker({ label: "Design", options, value: first.id, choose: chooseDesign }),
    ),
    element(
      "label",
      {},
      element("span", { class: "muted small" }, "against"),
      element("span", {}, second && badge(second)),
      picker<string | null>({
        label: "Compare with",
        options: [{ value: null, label: "No comparison" }, ...options.filter(({ value }) => value !== first.id)],
        value: second?.id ?? null,
        choose: (compared) => choose({ compared }),
      }),
    ),
  ];
}

function editingControls(editing: EditingState, { isBusy, command }: View): Content {
  const { stage, editCount, fileName, problem, undoLabel, redoLabel } = editing;
  const isWorking = isBusy || stage !== "complete";
  const disabled = editCount === 0;
  const step = (kind: "undo" | "redo", name: string, label?: string): HTMLElement =>
    button(icon(kind), () => command({ kind }), {
      class: "square",
      "aria-label": name,
      title: label && `${name}: ${label}`,
      disabled: label === undefined,
    });
  return [
    element(
      "span",
      { role: "status", class: problem ? "status stuck" : isWorking ? "status working" : "status" },
      isBusy ? "Tracing…" : problem ? "Out of date" : STAGE_TEXTS[stage],
    ),
    step("undo", "Undo", undoLabel),
    step("redo", "Redo", redoLabel),
    button("Discard", () => command({ kind: "discard" }), { disabled, title: "Go back to the saved scene" }),
    button("Save", () => command({ kind: "save" }), {
      disabled,
      class: "primary",
      title: `Write the edits to ${fileName}`,
    }),
  ];
}
