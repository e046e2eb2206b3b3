import type { ListedScene } from "../../workflows/browser/types.ts";
import { button, note } from "../shared/controls.ts";
import { type Content, element } from "../shared/dom.ts";
import { icon } from "../shared/icons.ts";
import type { Start } from "./start.ts";

export function welcome(start: Start): Content {
  const { listing, enter, look } = start;
  const sceneCards = listing?.scenes.map((scene) => card(scene, scene.file, () => enter("open", { file: scene.file })));
  const modelCards = listing?.models.map((file) => card({ name: file }, "Start a new job", () => look({ file })));
  const exampleCards = listing?.examples.map((scene) =>
    card(scene, scene.description?.replace(/[:,] our own drawing.*/, "."), () =>
      enter("example", { file: scene.file }),
    ),
  );
  return [
    element("h1", {}, "Hear a room before it is built"),
    element(
      "p",
      { class: "lead" },
      "Bring a model, give it its materials and a target, try some options, and send the client a report.",
    ),
    dropZone(start),
    section(`Your jobs in ${listing?.name}`, sceneCards),
    section("Models in this folder", modelCards),
    section("Examples", exampleCards, "An example is copied into your folder, so you can change it freely."),
  ];
}

function dropZone({ listing, activity, take }: Start): HTMLElement {
  const change = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    take(Array.from(input.files ?? []));
    input.value = "";
  };
  const formats = listing?.modelExtensions.map((extension) => extension.toUpperCase()).join(", ");
  return element(
    "div",
    { class: activity ? "drop busy" : "drop" },
    icon("upload"),
    element("p", { class: "call", role: "status" }, activity ?? "Drop a model here"),
    element(
      "label",
      { class: "file" },
      "Choose a file…",
      element("input", { type: "file", multiple: true, on: { change } }),
    ),
    note(formats && `${formats}. From SketchUp or Revit, export one of these. Nothing leaves this computer.`),
  );
}

function section(heading: string, cards: HTMLElement[] = [], remark?: string): HTMLElement {
  return element(
    "section",
    { hidden: cards.length === 0 },
    element("h2", {}, heading),
    remark && note(remark),
    element("ul", { class: "cards" }, cards),
  );
}

function card(
  { name, hasUnsavedEdits }: Partial<ListedScene>,
  beneath: string | undefined,
  open: () => void,
): HTMLElement {
  const content = [
    element("b", {}, name),
    " ",
    element("span", { class: "muted small" }, beneath),
    hasUnsavedEdits && element("span", { class: "chip guess" }, "Has edits to save"),
  ];
  return element("li", {}, button(content, open));
}
