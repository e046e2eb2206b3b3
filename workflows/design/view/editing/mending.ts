// What a scene needs when its model has changed under it.

import { roundPoint } from "../../../../base/round.ts";
import { distance, type Vector3 } from "../../../../base/vector.ts";
import { loadModel } from "../../../../pipeline/inputs/load-model.ts";
import { resolveScenePath } from "../../../../pipeline/inputs/load-scene.ts";
import { checkScene, type ScenePlace } from "../../../../scene/check-scene.ts";
import { type Change, editScene, variantOf } from "../../../../scene/edit-scene.ts";
import { BareSurfacesError } from "../../../../scene/materials/assign-materials.ts";
import { guessMaterial } from "../../../../scene/materials/guess-material.ts";
import { placementFault } from "../../../../scene/positions.ts";
import type { SceneInput } from "../../../../scene/schema.ts";
import { inspectModel } from "../../../setup/inspect-model.ts";
import { findPlaces } from "../../../setup/standing-places.ts";
import { suggestPositions } from "../../../setup/suggest-positions.ts";
import { entriesOf } from "./commands.ts";
import type { ProgressiveDesign } from "./progressive-design.ts";
import type { Variants } from "./variants.ts";

const LEAST_GAP_METRES = 0.5;

export interface Guessed {
  scene: SceneInput;
  design: ProgressiveDesign;
  /** Those that were given a guess. */
  surfaces: readonly string[];
}

/** Estimates a scene or its option. A surface that has no material, such as a layer that is new, gets a guess first. */
export async function estimateGuessing(variants: Variants, scene: SceneInput, option?: string): Promise<Guessed> {
  const variant = variantOf(scene, option);
  try {
    return { scene, design: await variants.estimate(variant), surfaces: [] };
  } catch (error) {
    if (!(error instanceof BareSurfacesError)) throw error;
    const { surfaces } = error;
    const guesses = surfaces.map((name) => [name, { material: guessMaterial(name), guess: true }]);
    const value = { ...(await entriesOf(variant.materials, variants.place)), ...Object.fromEntries(guesses) };
    const guessed = editScene(scene, [{ at: ["materials"], value }], option);
    return { scene: guessed, design: await variants.estimate(variantOf(guessed, option)), surfaces };
  }
}

/**
 * Moves each source and seat that is outside the room to the nearest place where someone could stand. If all are
 * outside, as after a change of unit, the first ones go where `init` would put them.
 */
export async function withMarkersInside(
  written: SceneInput,
  place: ScenePlace,
): Promise<{ scene: SceneInput; moved: string[] }> {
  const { model, sources, receivers } = checkScene(written, place).scene;
  const inspection = inspectModel(await loadModel(resolveScenePath(place, model.file), model), model.space);
  const markers = Object.entries({ sources, receivers }).flatMap(([list, items]) =>
    items.map(({ name, position }, index) => ({ list, index, name, position: position as Vector3 })),
  );
  const strays = markers.filter(({ position }) => placementFault(inspection.prepared, position, model.open));
  const suggested = strays.length === markers.length ? suggestPositions(inspection) : undefined;
  const places =
    strays.length > 0 ? findPlaces(inspection).filter((each) => each.clearanceMetres >= LEAST_GAP_METRES) : [];
  const taken = markers.filter((marker) => !strays.includes(marker)).map(({ position }) => position);
  const changes: Change[] = [];
  const moved: string[] = [];
  for (const { list, index, name, position } of strays) {
    const wanted = (list === "sources" ? [suggested?.source] : suggested?.receivers)?.[index];
    const nearest = places
      .map(({ mouth, ears }) => (list === "sources" ? mouth : ears))
      .sort((a, b) => distance(a, position) - distance(b, position));
    const spot = [...(wanted ? [wanted] : []), ...nearest].find((each) =>
      taken.every((other) => distance(each, other) > LEAST_GAP_METRES),
    );
    if (!spot) continue;
    taken.push(spot);
    moved.push(name);
    changes.push({ at: [list, String(index), "position"], value: roundPoint(spot, 2) });
  }
  return { scene: editScene(written, changes), moved };
}
