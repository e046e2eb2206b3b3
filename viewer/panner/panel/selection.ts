import { roundTo } from "../../../base/round.ts";
import { length, type Vector3 } from "../../../base/vector.ts";
import { loudspeakersOf } from "../../../render/layouts/layout.ts";
import { anglesOf } from "../../../render/layouts/listener-frame.ts";
import { button, captioned, fileButton, note, numberBox, picker } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { formatNumber } from "../../shared/format.ts";
import type { Page } from "../page.ts";
import {
  canRemove,
  changeSource,
  changeSpeaker,
  fitted,
  type Item,
  isSelected,
  MAX_METRES,
  move,
  positionOf,
  remove,
  select,
} from "../state.ts";

import { block } from "./parts.ts";

const AXES = ["x, front", "y, left", "z, up"];

/** Tabbing from a marker to this panel passes other markers, and selects them, so the keyboard needs this list. */
function itemPicker({ state, show }: Page): HTMLElement {
  const options = [
    ...state.sources.map(({ name }, index) => ({ value: { kind: "source", index } as Item, label: `Source ${name}` })),
    ...loudspeakersOf(state.layout).map(({ name, channel: index }) => ({
      value: { kind: "speaker", index } as Item,
      label: `Loudspeaker ${index + 1}: ${name}`,
    })),
  ];
  const [{ value }] = options.filter(({ value }) => isSelected(state, value));
  return picker({ label: "Selected", options, value, choose: (item) => show(select(state, item)) });
}

export function selectionBlock(page: Page): HTMLElement {
  const { state, edit } = page;
  const { selected } = state;
  const position = positionOf(state, selected);
  const boxes = position.map((metres, axis) => {
    const set = (value: number): void => {
      const moved = move(state, selected, position.with(axis, value) as readonly number[] as Vector3);
      edit(axis < 2 && Math.abs(value) > state.reachMetres ? fitted(moved) : moved);
    };
    const limits = { min: -MAX_METRES, max: MAX_METRES, step: "any" } as const;
    return captioned(`${AXES[axis]} (m)`, numberBox({ label: AXES[axis], value: roundTo(metres, 3), ...limits, set }));
  });
  const { azimuthDegrees, elevationDegrees } = anglesOf(position);
  const isSource = selected.kind === "source";
  return block(
    [
      itemPicker(page),
      button("Remove", () => edit(remove(state, selected)), { disabled: !canRemove(state, selected) }),
    ],
    element("div", { class: "fields" }, boxes),
    note(
      `Azimuth ${formatNumber(azimuthDegrees, 1)}°, elevation ${formatNumber(elevationDegrees, 1)}°, `,
      `${formatNumber(length(position), 2)} m from the listener.`,
    ),
    element("div", { class: "fields" }, isSource ? soundFields(page) : speakerFields(page)),
    element(
      "p",
      { id: "keys", class: "muted small" },
      "Drag a marker, or reach it with Tab. The arrow keys move it 0.1\u00a0m, or 1\u00a0m with Shift. Page Up and Page Down change its height.",
    ),
  );
}

function soundFields({ state, sounds, edit, openRecording }: Page): Content {
  const { index } = state.selected;
  const options = sounds.map((value) => ({ value, label: value.label }));
  return [
    picker({
      label: "Sound",
      options,
      value: state.sources[index].sound,
      choose: (sound) => edit(changeSource(state, index, { sound })),
    }),
    fileButton("Your recording…", "audio/*", openRecording),
  ];
}

function speakerFields({ state, edit }: Page): Content {
  const { index } = state.selected;
  const { name, loudspeaker } = state.layout.channels[index];
  const rename = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    if (input.reportValidity()) edit(changeSpeaker(state, index, { name: input.value.trim() }));
  };
  const setWeight = (weight: number): void => edit(changeSpeaker(state, index, { weight }));
  return [
    captioned(
      "Name",
      element("input", {
        type: "text",
        "aria-label": "Name",
        value: name,
        required: true,
        pattern: ".*\\S.*",
        on: { change: rename },
      }),
    ),
    captioned(
      "Weight, for DBAP",
      numberBox({ label: "Weight", value: loudspeaker?.weight ?? 1, min: 0, step: "any", set: setWeight }),
    ),
  ];
}
