import { roundPoint, roundTo } from "../../../base/round.ts";
import { subtract, type Vector3 } from "../../../base/vector.ts";
import { anglesOf, directionAt, directionOf } from "../../../render/layouts/listener-frame.ts";
import type { Change } from "../../../scene/edit-scene.ts";
import { valueAt } from "../../../scene/scene-differences.ts";
import { button, fileButton, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { type NumberField, numberField, pickerField, pointFields, textField } from "../../shared/fields.ts";
import { uploadFile } from "../../shared/requests.ts";
import { addMarker, CHOICE_OF, type MarkerList } from "../adding.ts";
import type { Editor, View } from "../view.ts";

/** A box for the number at a key of the scene. Left empty, it takes the key out, and `usual` holds. */
export function settingField(
  { scene, edit }: Editor,
  at: string[],
  field: Pick<NumberField, "label" | "caption" | "min" | "max"> & { usual?: number | string },
): HTMLElement {
  const set = (value: number | null): unknown => edit(`Set ${field.label}`, { at, value });
  const value = valueAt(scene, at) as number | undefined;
  return numberField({ ...field, placeholder: String(field.usual ?? ""), value, set, clear: () => set(null) });
}

/** What is being typed into a form that has a button of its own. */
export function draftOf<Value>({ choices, choose }: View, key: string, first: Value): [Value, (value?: Value) => void] {
  const drafts = choices.drafts as Map<string, Value>;
  const set = (value?: Value): void => {
    if (value === undefined) drafts.delete(key);
    else drafts.set(key, value);
    choose({});
  };
  return [drafts.get(key) ?? first, set];
}

/** The names of the surfaces that the sound can meet. */
export function surfacesInRoom({ shown: [{ results }] }: View): string[] {
  return results.room.surfaces.filter(({ area }) => area > 0).map(({ name }) => name);
}

/** A list in which one item at a time is open. */
export function foldingList(
  items: readonly { title: Content; aside?: Content; isOpen: boolean; toggle(): void; body(): Content }[],
): HTMLElement {
  const rows = items.map(({ title, aside, isOpen, toggle, body }) =>
    element(
      "li",
      { "data-in-view": isOpen },
      button([element("b", {}, title), element("span", { class: "muted small" }, aside)], toggle, {
        "aria-expanded": String(isOpen),
      }),
      isOpen && element("div", { class: "stack" }, body()),
    ),
  );
  return element("ul", { class: "folding" }, rows);
}

/** Asks for a file, puts it beside the scene, and gives its name there. */
export function uploadButton(view: View, label: string, accept: string, use: (file: string) => unknown): HTMLElement {
  return fileButton(label, accept, (file) =>
    uploadFile(file, "scene")
      .then((upload) => use(upload.file))
      .catch(view.report),
  );
}

export function addButtons(editor: Editor, list: MarkerList): HTMLElement {
  const isPlacing = editor.choices.placing === list;
  return element(
    "div",
    { class: "row" },
    button(list === "sources" ? "Add a source" : "Add a seat", () => addMarker(editor, list), { class: "primary" }),
    button("Place one by clicking", () => editor.choose({ placing: isPlacing ? undefined : list }), {
      "aria-pressed": String(isPlacing),
    }),
    isPlacing && note("Click the floor under it."),
  );
}

/** The name and the position of a source or a seat. */
export function markerFields(editor: Editor, list: MarkerList, index: number): Content {
  const { name, position } = editor.scene[list][index];
  const at = [list, String(index)];
  const rename = async (fresh: string): Promise<void> => {
    const changes = [{ at: [...at, "name"], value: fresh }, ...mentionChanges(editor, list, name, fresh)];
    const isTaken = editor.scene[list].some((other) => other.name.trim() === fresh);
    if (!isTaken) editor.choose({ [CHOICE_OF[list]]: fresh });
    await editor.edit(`Rename ${name}`, ...changes);
  };
  return [
    textField({ label: `Name of ${name}`, caption: "Name", value: name, isRequired: true, set: rename }),
    pointFields(name, position, (axis, value) =>
      editor.edit(`Move ${name}`, { at: [...at, "position", String(axis)], value }),
    ),
  ];
}

export function removeButton(editor: Editor, list: MarkerList, index: number): HTMLElement {
  const { name } = editor.scene[list][index];
  const changes = [{ at: [list, String(index)], value: null }, ...mentionChanges(editor, list, name)];
  const disabled = editor.scene[list].length === 1 && (list === "sources" || !editor.scene.seatMap);
  const title = disabled ? "A scene needs at least one" : undefined;
  return element(
    "div",
    {},
    button(`Remove ${name}`, () => editor.edit(`Remove ${name}`, ...changes), { disabled, title }),
  );
}

/** Systems and lines of desks name sources and seats, and so must follow when one is renamed or removed. */
function mentionChanges({ scene }: Editor, list: MarkerList, name: string, fresh?: string): Change[] {
  const follow = (names: readonly string[]): string[] =>
    names.flatMap((each) => (each === name ? (fresh ?? []) : each));
  const systems = scene.systems
    ?.map((system) => (list === "sources" ? { ...system, sources: follow(system.sources) } : system))
    .filter(({ sources }) => sources.length > 0);
  const deskLines = scene.deskLines?.flatMap((line) =>
    list === "sources"
      ? follow([line.source]).map((source) => ({ ...line, source }))
      : [{ ...line, receivers: line.receivers && follow(line.receivers) }],
  );
  return Object.entries({ systems, deskLines }).flatMap(([key, items]) =>
    items ? [{ at: [key], value: items.length > 0 ? items : null }] : [],
  );
}

interface Aiming {
  name: string;
  /** The key that holds the direction. */
  at: string[];
  position: Vector3;
  /** The direction that was traced, for when the scene gives none. */
  traced?: Vector3;
  usual: string;
  goals: readonly { name: string; position: Vector3 }[];
}

/** Points a source or a listener at another marker, or by angles. */
export function aimFields({ scene, edit }: Editor, { name, at, position, traced, usual, goals }: Aiming): HTMLElement {
  const given = valueAt(scene, at) as Vector3 | undefined;
  const { azimuthDegrees, elevationDegrees } = anglesOf(given ?? traced ?? [1, 0, 0]);
  const aim = (direction: Vector3 | null): unknown =>
    edit(`Aim ${name}`, { at, value: direction && roundPoint(direction, 4) });
  const options = [
    { value: null, label: usual },
    ...(given ? [{ value: given, label: "By these angles" }] : []),
    ...goals.map((goal) => ({ value: directionOf(subtract(goal.position, position)), label: `At ${goal.name}` })),
  ];
  return element(
    "div",
    { class: "fields wide-first" },
    pickerField({ label: `Aim of ${name}`, caption: "Aim", options, value: given ?? null, choose: aim }),
    numberField({
      label: `Turn of ${name}, in degrees from x`,
      caption: "Turn (°)",
      value: roundTo(azimuthDegrees, 1),
      set: (degrees) => aim(directionAt(degrees, elevationDegrees)),
    }),
    numberField({
      label: `Tilt of ${name}, in degrees up`,
      caption: "Tilt (°)",
      value: roundTo(elevationDegrees, 1),
      min: -90,
      max: 90,
      set: (degrees) => aim(directionAt(azimuthDegrees, degrees)),
    }),
  );
}

/** How far the server's long task has come. */
export function progress({ state: { task } }: View): HTMLElement {
  return element(
    "div",
    { class: "inset stack", "aria-live": "off" },
    element("progress", { max: 1, value: task?.fraction ?? 0, "aria-label": "Progress" }),
    note(`${task?.activity ?? "Starting"}…`),
  );
}
