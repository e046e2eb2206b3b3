// Where a surface's material depends on the space that the sources are in.

import { sum } from "../base/statistics.ts";
import { quoteSome } from "../base/wording.ts";
import { matchesGlob } from "../geometry/names.ts";
import { findDrawnSeating } from "./drawn-seating.ts";
import { exposedAreas, type SoundInSpace } from "./exposed-areas.ts";
import type { MaterialAssignment } from "./materials/assign-materials.ts";
import { groupOf } from "./materials/library.ts";
import type { MaterialSpecification } from "./materials/types.ts";

const MAX_LEAK_FRACTION = 0.1;

/** A surface that the sound does not meet needs no entry. The stray ray that finds it by a slit is absorbed. */
export function withUnmetSurfaces(
  given: MaterialSpecification,
  { model, space, leaks }: SoundInSpace,
): MaterialSpecification {
  // Sound that leaks out can reach any surface of the model, so all need a material.
  if (leaks.fraction > MAX_LEAK_FRACTION) return given;
  const keys = Object.keys(given).map((key) => key.trim());
  const unmet = model.room.surfaceNames.filter(
    (name, surface) =>
      space.surfaceAreasSquareMetres[surface] === 0 &&
      !Object.hasOwn(given, name) &&
      !keys.some((key) => matchesGlob(key, name)),
  );
  return { ...given, ...Object.fromEntries(unmet.map((name) => [name, { absorption: 1 }])) };
}

/** The library's groups whose coefficients are per square metre of the floor that is taken up. */
const PER_FLOOR_AREA = ["seats", "audience"];

/** Chairs that are drawn have several times the area of their floor, so such a coefficient is thinned to match. */
export function spreadOverChairs(
  assignment: MaterialAssignment,
  specification: MaterialSpecification,
  sound: SoundInSpace,
): MaterialAssignment {
  const { materials, keys, libraryNames, warnings } = assignment;
  const isSeating = libraryNames.map((name, surface) => {
    const entry = specification[keys[surface]];
    const hasOwnFigures = typeof entry !== "string" && entry.absorption !== undefined;
    const isMet = sound.space.surfaceAreasSquareMetres[surface] > 0;
    return name !== undefined && isMet && !hasOwnFigures && PER_FLOOR_AREA.includes(groupOf(name) ?? "");
  });
  const chairs = findDrawnSeating(sound.model.room, isSeating, sound.space.bounds);
  if (!chairs) return assignment;
  // The exposed area counts both sides of a sheet, and the touched area the narrow gaps that few rays enter.
  const [exposed, touched] = [exposedAreas(sound), sound.space.surfaceAreasSquareMetres].map((areas) =>
    sum(areas.filter((_, surface) => isSeating[surface])),
  );
  const drawnSquareMetres = Math.max(exposed, touched);
  const factor = Number((chairs.floorAreaSquareMetres / drawnSquareMetres).toPrecision(2));
  if (!(factor < 1)) return assignment;
  const names = sound.model.room.surfaceNames.filter((_, surface) => isSeating[surface]);
  return {
    ...assignment,
    materials: materials.map((material, surface) =>
      isSeating[surface] ? { ...material, absorption: material.absorption.map((value) => value * factor) } : material,
    ),
    warnings: [
      `The seating ${quoteSome(names)} is drawn as chairs, with ${drawnSquareMetres.toFixed(0)} m² of faces on ` +
        `${chairs.floorAreaSquareMetres.toFixed(0)} m² of floor. The library's figures are per floor area, so they ` +
        `are multiplied by ${factor}. An "absorption" of your own is used as it is.`,
      ...warnings,
    ],
  };
}
