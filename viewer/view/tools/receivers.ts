import { nameMentions } from "../../../scene/materials/name-meanings.ts";
import { button, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { checkboxGroup, fieldRow } from "../../shared/fields.ts";
import { formatNumber } from "../../shared/format.ts";
import { openMarker } from "../adding.ts";
import { block } from "../panels/parts.ts";
import type { Editor } from "../view.ts";
import {
  addButtons,
  aimFields,
  foldingList,
  markerFields,
  removeButton,
  settingField,
  surfacesInRoom,
} from "./parts.ts";

export function receiversTool(editor: Editor): Content {
  const { scene, shown, choose } = editor;
  const [{ receiver, source, results }] = shown;
  const open = openMarker(editor, "receivers");
  const items = scene.receivers.map(({ name, position }, index) => {
    const pair = results.pairs.find((each) => each.source === source.name && each.receiver === name.trim());
    const aiming = { name, position, traced: receiver?.facing, usual: "At the first source", goals: results.sources };
    return {
      title: name,
      aside:
        pair && `${formatNumber(pair.distanceMetres, 1)} m from ${source.name}${pair.lineOfSight ? "" : ", unseen"}`,
      isOpen: name.trim() === open,
      toggle: () => choose({ seat: name.trim() }),
      body: () => [
        markerFields(editor, "receivers", index),
        aimFields(editor, { ...aiming, at: ["receivers", String(index), "facing"] }),
        removeButton(editor, "receivers", index),
      ],
    };
  });
  return [
    block(
      undefined,
      addButtons(editor, "receivers"),
      foldingList(items),
      note("Drag a marker in the room to move it. Every option is heard from these same seats."),
    ),
    seatMapBlock(editor),
  ];
}

function seatMapBlock(editor: Editor): HTMLElement {
  const { scene, edit, choose } = editor;
  const chosen = scene.seatMap?.surfaces ?? [];
  const likelihood = (name: string): number =>
    2 * Number(nameMentions(name, "seats", "audience", "pews")) + Number(nameMentions(name, "floor"));
  const names = [...new Set([...surfacesInRoom(editor).sort((a, b) => likelihood(b) - likelihood(a)), ...chosen])];
  const setMapped = (surfaces: string[]): unknown => {
    const change =
      surfaces.length > 0 ? { at: ["seatMap", "surfaces"], value: surfaces } : { at: ["seatMap"], value: null };
    return edit("Change the seat map", change);
  };
  return block(
    "Seat map",
    note("A map gives the figures all over the surfaces that people sit on. Tick those."),
    checkboxGroup("Mapped surfaces", names, chosen, setMapped),
    scene.seatMap && [
      fieldRow(
        settingField(editor, ["seatMap", "spacing"], { label: "Spacing (m)", usual: 1, min: 0.05 }),
        settingField(editor, ["seatMap", "height"], { label: "Ear height (m)", usual: 1.2, min: 0.01 }),
      ),
      element(
        "div",
        {},
        button("Show the map", () => choose({ tab: "seats", lastResultTab: "seats" })),
      ),
    ],
  );
}
