// New sources and seats, wherever on the page they are asked for.

import { roundPoint } from "../../base/round.ts";
import { advance, distance, subtract, type Vector3 } from "../../base/vector.ts";
import type { Change } from "../../scene/edit-scene.ts";
import { type Editor, isEditor, type View } from "./view.ts";

export type MarkerList = "sources" | "receivers";

export const CHOICE_OF = { sources: "source", receivers: "seat" } as const;

/** Above the floor: the mouth of someone who stands, and the ears of someone who sits. */
export const USUAL_HEIGHT_METRES = { sources: 1.5, receivers: 1.2 };

/** The seat that goes wherever the seat map is clicked. */
const ROAMING_SEAT = "map seat";

export function freeName(stem: string, taken: readonly string[]): string {
  for (let count = 1; ; count++) {
    const name = count === 1 ? stem : `${stem} ${count}`;
    if (!taken.some((other) => other.toLowerCase() === name.toLowerCase())) return name;
  }
}

/** The change that puts an item at the end of one of the scene's lists. */
export function appending(list: string, item: { name: string; [key: string]: unknown }): Change {
  return { at: [list, item.name], value: item };
}

export async function addMarker(editor: Editor, list: MarkerList, position = freeSpot(editor)): Promise<void> {
  const taken = editor.scene[list].map(({ name }) => name);
  const name = freeName(list === "sources" ? "source" : "seat", taken);
  editor.choose({ placing: undefined, [CHOICE_OF[list]]: name });
  await editor.edit(`Add ${name}`, appending(list, { name, position: roundPoint(position, 2) }));
}

/** The one whose fields are open. It may be so new that it is not traced yet. */
export function openMarker(
  { scene, choices, shown: [{ source, receiver }] }: Editor,
  list: MarkerList,
): string | undefined {
  const chosen = choices[CHOICE_OF[list]];
  return scene[list].some(({ name }) => name.trim() === chosen)
    ? chosen
    : (list === "sources" ? source : receiver)?.name;
}

/** Of the points that are known to be in the air, the one that is furthest from every marker. */
function freeSpot({ shown: [{ results, seatMap }] }: Editor): Vector3 {
  const positionOf = (list: MarkerList, name: string): Vector3 =>
    (results[list] as { name: string; position: Vector3 }[]).filter((each) => each.name === name)[0].position;
  const onSightLines = results.pairs
    .filter(({ lineOfSight }) => lineOfSight)
    .slice(0, 50)
    .flatMap(({ source, receiver }) => {
      const [from, to] = [positionOf("sources", source), positionOf("receivers", receiver)];
      return [0.4, 0.5, 0.6, 0.7, 0.8, 0.9].map((share) => advance(from, subtract(to, from), share));
    });
  const markers = [...results.sources, ...results.receivers].map(({ position }) => position);
  const clearance = (spot: Vector3): number => Math.min(...markers.map((marker) => distance(marker, spot)));
  const spots = [...(seatMap?.seats.map(({ position }) => position) ?? []), ...onSightLines];
  const overLast = advance(markers[markers.length - 1], [0, 0, 1], 0.2);
  return spots.reduce((best, spot) => (clearance(spot) > clearance(best) ? spot : best), spots[0] ?? overLast);
}

/** Listens at a place on the seat map. A result has sound at its own seats only, so there it takes the nearest. */
export async function listenAt(view: View, position: Vector3): Promise<void> {
  if (!isEditor(view)) {
    const metresTo = (seat: { position: Vector3 }): number => distance(seat.position, position);
    return view.choose({
      seat: view.shown[0].results.receivers.toSorted((a, b) => metresTo(a) - metresTo(b))[0]?.name,
    });
  }
  const seat = appending("receivers", { name: ROAMING_SEAT, position: roundPoint(position, 2) });
  if (await view.edit("Listen at a place on the map", seat)) view.choose({ seat: ROAMING_SEAT });
}
