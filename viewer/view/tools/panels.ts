import { LOSSLESS_AIR } from "../../../acoustics/air.ts";
import { roundPoint, roundTo } from "../../../base/round.ts";
import { advance, distance, subtract, type Vector3 } from "../../../base/vector.ts";
import { anglesOf } from "../../../render/layouts/listener-frame.ts";
import type { Change } from "../../../scene/edit-scene.ts";
import { button, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { fieldRow, numberField, pointFields, textField } from "../../shared/fields.ts";
import { formatNumber } from "../../shared/format.ts";
import { materialLabel } from "../../shared/material-colours.ts";
import { appending, freeName } from "../adding.ts";
import { block } from "../panels/parts.ts";
import {
  centreOf,
  cornersOfRectangle,
  imageIn,
  movedTo,
  type Rectangle,
  rectangleOf,
  reflectsTo,
} from "../rectangle.ts";
import type { Editor } from "../view.ts";
import { foldingList } from "./parts.ts";

const KINDS = {
  raft: { label: "Ceiling raft", material: "acoustic-panel" },
  reflector: { label: "Reflector", material: "wood-panelling-thick" },
  screen: { label: "Screen", material: "acoustic-panel" },
};

export function panelsTool(editor: Editor): Content {
  const { scene, shown, choices, choose } = editor;
  const adders = (Object.keys(KINDS) as (keyof typeof KINDS)[]).map((kind) =>
    button(KINDS[kind].label, () => addPanel(editor, kind), {
      "aria-label": `Add a ${KINDS[kind].label.toLowerCase()}`,
    }),
  );
  const items = (scene.panels ?? []).map(({ name }, index) => {
    const surface = shown[0].results.room.surfaces.find((each) => each.name === name);
    const isOpen = index === choices.panel;
    return {
      title: name,
      aside: surface && materialLabel(surface),
      isOpen,
      toggle: () => choose({ panel: isOpen ? undefined : index }),
      body: () => panelFields(editor, index),
    };
  });
  return block(
    undefined,
    note("Try a surface that the model lacks, without going back to CAD. Drag it in the room, or type its place."),
    element("div", { class: "row" }, "Add", adders),
    foldingList(items),
  );
}

/** It starts between the source and the seat, where it has most effect. */
function firstRectangle({ shown: [{ source, receiver, results }] }: Editor, kind: keyof typeof KINDS): Rectangle {
  const { min, max } = results.room.bounds;
  const middle = centreOf([min, max]);
  const path = subtract(receiver?.position ?? middle, source.position);
  const [x, y, z] = advance(source.position, path, 0.5);
  const sideMetres = roundTo(Math.min(6, 0.4 * Math.min(max[0] - min[0], max[1] - min[1])), 1);
  const headMetres = Math.max(source.position[2], source.position[2] + path[2]);
  const overhead = headMetres + 0.65 * Math.max(0.5, Math.min(max[2] - headMetres, 10));
  const centre = roundPoint([x, y, kind === "screen" ? z : overhead], 2);
  const turnDegrees = kind === "raft" ? 0 : Math.round(anglesOf(path).azimuthDegrees);
  const [depthMetres, tiltDegrees] = kind === "screen" ? [1.5, 90] : [sideMetres, 0];
  return { centre, widthMetres: sideMetres, depthMetres, turnDegrees, tiltDegrees };
}

async function addPanel(editor: Editor, kind: keyof typeof KINDS): Promise<void> {
  const { scene, shown, edit, choose } = editor;
  const [{ results }] = shown;
  const name = freeName(
    kind,
    [...results.room.surfaces, ...(scene.panels ?? [])].map((each) => each.name),
  );
  const panel = appending("panels", { name, corners: cornersOfRectangle(firstRectangle(editor, kind)) });
  const isAdded = await edit(`Add ${name}`, panel, ...materialChanges(editor, [[name, KINDS[kind].material]]));
  if (isAdded) choose({ panel: scene.panels?.length ?? 0 });
}

/** A table of materials cannot take an entry, so it is copied into the scene first. */
function materialChanges({ scene, shown }: Editor, entries: [name: string, entry: unknown][]): Change[] {
  const table = typeof scene.materials === "string" ? [{ at: ["materials"], value: shown[0].specification }] : [];
  return [...table, ...entries.map(([name, value]) => ({ at: ["materials", name], value }))];
}

function panelFields(editor: Editor, index: number): Content {
  const { scene, shown, edit, choose } = editor;
  const panels = scene.panels ?? [];
  const { name, corners } = panels[index];
  const [{ results, specification = {} }] = shown;
  const at = ["panels", String(index)];
  const centre = centreOf(corners);
  const rectangle = rectangleOf(corners);
  const reshape = (verb: string, value: Vector3[]): unknown =>
    edit(`${verb} ${name}`, { at: [...at, "corners"], value });
  const sizeField = (key: Exclude<keyof Rectangle, "centre">, caption: string, min?: number): Content =>
    rectangle &&
    numberField({
      label: `${caption} of ${name}`,
      caption,
      value: rectangle[key],
      min,
      set: (value) => reshape("Reshape", cornersOfRectangle({ ...rectangle, [key]: value })),
    });
  const key = results.room.surfaces.find((surface) => surface.name === name)?.key ?? name;
  const isLastOfName = key === name && panels.filter((panel) => panel.name === name).length === 1;
  const released: [string, null][] = isLastOfName ? [[name, null]] : [];
  const rename = (value: string): unknown => {
    const joinsSurface = results.room.surfaces.some((surface) => surface.name === value);
    const kept: [string, unknown][] = joinsSurface ? [] : [[value, specification[key]]];
    return edit(`Rename ${name}`, { at: [...at, "name"], value }, ...materialChanges(editor, [...released, ...kept]));
  };
  return [
    textField({ label: `Name of ${name}`, caption: "Name", value: name, isRequired: true, set: rename }),
    pointFields(name, roundPoint(centre, 3), (axis, metres) =>
      reshape("Move", movedTo(corners, centre.with(axis, metres) as unknown as Vector3)),
    ),
    fieldRow(
      sizeField("widthMetres", "Width (m)", 0.02),
      sizeField("depthMetres", "Depth (m)", 0.02),
      sizeField("tiltDegrees", "Tilt (°)"),
      sizeField("turnDegrees", "Turn (°)"),
      !rectangle && note("It is no plain rectangle. Its corners are under Settings."),
    ),
    element("p", { class: "inset small", "aria-live": "polite" }, whereItLands(editor, corners)),
    element(
      "div",
      { class: "row" },
      button("Choose its material", () => choose({ tab: "room", surface: name })),
      button(`Remove ${name}`, () => edit(`Remove ${name}`, { at, value: null }, ...materialChanges(editor, released))),
    ),
  ];
}

function whereItLands({ shown: [{ source, results }] }: Editor, corners: readonly Vector3[]): string {
  const image = imageIn(corners, source.position);
  const reached = results.receivers
    .filter(({ position }) => reflectsTo(corners, source.position, position))
    .map(({ name, position }) => {
      const detourMetres = distance(image, position) - distance(source.position, position);
      return `${name} (${formatNumber((1000 * detourMetres) / LOSSLESS_AIR.speedMetresPerSecond, 0)} ms after the direct sound)`;
    });
  const seats = reached.length > 0 ? `It is aimed at ${reached.slice(0, 8).join(", ")}.` : "It misses every seat.";
  return `The orange dots in the room show where its reflection of ${source.name} lands. ${seats}`;
}
