import { InputError } from "../base/input-error.ts";
import { quote } from "../base/wording.ts";
import { addFaces, areaOf } from "../geometry/add-faces.ts";
import type { Bounds } from "../geometry/room.ts";
import { prepareRoom } from "../tracing/prepare.ts";
import type { LoadedScene } from "./check-scene.ts";
import type { PreparedModel } from "./prepared-model.ts";
import type { Scene } from "./schema.ts";

type Panel = NonNullable<Scene["panels"]>[number];

/** A model that remembers its panels, so that it can serve a scene with other ones. */
interface PanelledModel extends PreparedModel {
  panelled?: { key: string; bare: PreparedModel };
}

const LEAST_AREA_SQUARE_METRES = 1e-4;
const BOUNDS_SLACK_METRES = 0.05;

export function withoutPanels(model: PanelledModel): PreparedModel {
  return model.panelled?.bare ?? model;
}

/** The model with the scene's panels and no others, whichever it had before. */
export function withPanels(given: PanelledModel, { scene, label }: LoadedScene): PanelledModel {
  const { panels = [] } = scene;
  const key = JSON.stringify(panels);
  if (given.panelled?.key === key) return given;
  const bare = withoutPanels(given);
  if (panels.length === 0) return bare;
  for (const panel of panels) checkPanel(panel, scene.model.open ? undefined : bare.room.bounds, label);
  const faces = panels.map(({ name, corners }) => ({ surface: name, vertices: corners }));
  return { ...bare, ...prepareRoom(addFaces(bare.room, faces)), panelled: { key, bare } };
}

function checkPanel({ name, corners }: Panel, bounds: Bounds | undefined, label: string): void {
  const place = `${label}: panel ${quote(name)}`;
  if (areaOf(corners) < LEAST_AREA_SQUARE_METRES) {
    throw new InputError(`${place} has no area. List its corners in metres, in their order round its edge.`);
  }
  if (!bounds) return;
  const isBeyond = (axis: number): boolean =>
    corners.every((corner) => corner[axis] < bounds.min[axis] - BOUNDS_SLACK_METRES) ||
    corners.every((corner) => corner[axis] > bounds.max[axis] + BOUNDS_SLACK_METRES);
  if (![0, 1, 2].some(isBeyond)) return;
  const [min, max] = [bounds.min, bounds.max].map((corner) => corner.map((metres) => +metres.toFixed(2)).join(", "));
  throw new InputError(
    `${place} is outside the room, which spans [${min}] to [${max}]. Give its corners in metres, with z up.`,
  );
}
