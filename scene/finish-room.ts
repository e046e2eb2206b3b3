import type { BandValues } from "../acoustics/bands.ts";
import type { Material } from "../acoustics/material.ts";
import { fileNameOf } from "../base/file-names.ts";
import { openTable } from "../base/tables/open-table.ts";
import { quote } from "../base/wording.ts";
import type { LoadedScene } from "./check-scene.ts";
import type { SoundInSpace } from "./exposed-areas.ts";
import { assignMaterials, type MaterialAssignment } from "./materials/assign-materials.ts";
import { datasheetNotes } from "./materials/datasheet.ts";
import { readMaterialTable } from "./materials/material-table.ts";
import { type OwnLibrary, resolveLibrary } from "./materials/resolve-entry.ts";
import type { MaterialSpecification } from "./materials/types.ts";
import { uncertaintyByBand, uncertaintyOf, withObjects } from "./materials/uncertainty.ts";
import { addObjects } from "./objects.ts";
import type { ReadBytes } from "./prepare-sources.ts";
import type { Scene } from "./schema.ts";
import { spreadOverChairs, withUnmetSurfaces } from "./space-materials.ts";

/** What each surface of a room is made of. */
export interface RoomFinishes extends MaterialAssignment {
  /** The scene's materials, or its table's. */
  specification: MaterialSpecification;
  /** By surface: its material before the scene's objects add their absorption. */
  finishes: Material[];
  /** By surface: the share of its absorption by which that may be off, nine times in ten. */
  uncertainties: BandValues[];
  /** The project's own materials. */
  library: OwnLibrary;
}

/** A scene's `materials` and `library`, each with the file that messages name for it. */
export interface MaterialTables {
  entries: MaterialSpecification;
  materialsPlace: string;
  library: MaterialSpecification;
  libraryPlace: string;
  warnings: string[];
}

export async function readMaterialTables({ scene, label }: LoadedScene, readBytes: ReadBytes): Promise<MaterialTables> {
  const tableWarnings = new Set<string>();
  const readMaterials = async (name: string): Promise<MaterialSpecification> => {
    const { specification, warnings } = readMaterialTable(await openTable(await readBytes(name), name), name);
    for (const warning of warnings) tableWarnings.add(warning);
    return specification;
  };
  // Warnings are stored, so they name files in a way that does not depend on the working folder.
  const entriesOf = async (given: Scene["materials"]): Promise<[MaterialSpecification, place: string]> =>
    typeof given === "string" ? [await readMaterials(given), given] : [given, fileNameOf(label)];
  const [entries, materialsPlace] = await entriesOf(scene.materials);
  const [library, libraryPlace] = await entriesOf(scene.library ?? {});
  return { entries, materialsPlace, library, libraryPlace, warnings: [...tableWarnings] };
}

export function finishRoom(
  { scene, label }: LoadedScene,
  { entries, materialsPlace, library, libraryPlace }: MaterialTables,
  sound: SoundInSpace,
): RoomFinishes {
  const { room } = sound.model;
  const specification = withUnmetSurfaces(entries, sound);
  const ownLibrary = resolveLibrary(library, libraryPlace);
  const assigned = assignMaterials(room.surfaceNames, specification, materialsPlace, ownLibrary, scene.model.ignore);
  const assignment = spreadOverChairs(assigned, specification, sound);
  const furnished = addObjects(assignment.materials, scene.objects ?? {}, sound, fileNameOf(label));
  const usual = uncertaintyByBand(scene.uncertainty ?? "tabulated", fileNameOf(label));
  const uncertainties = assigned.keys.map((key, surface) => {
    const place = `${materialsPlace}: material of ${quote(key)}`;
    const own = uncertaintyOf(specification[key], place, { entries: library, library: ownLibrary, usual });
    return withObjects(own, usual, assignment.materials[surface], furnished.materials[surface]);
  });
  return {
    ...assignment,
    specification,
    materials: furnished.materials,
    finishes: assignment.materials,
    uncertainties,
    library: ownLibrary,
    warnings: [
      ...datasheetNotes(library, Object.keys(library), libraryPlace),
      ...assignment.warnings,
      ...furnished.warnings,
    ],
  };
}
