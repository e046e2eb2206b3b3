import * as z from "zod";
import { checkData } from "../../../../base/json/check-data.ts";
import { point } from "../../../../base/json/values.ts";
import { matchKeys } from "../../../../scene/materials/assign-materials.ts";
import { findMaterial } from "../../../../scene/materials/library.ts";
import type { MaterialDescription, MaterialEntry, MaterialSpecification } from "../../../../scene/materials/types.ts";
import type { SceneInput } from "../../../../scene/schema.ts";
import type { DesignCommand, Edit, MaterialEdit } from "../types.ts";

const coefficient = z.number().min(0).max(1);

const commandSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.enum(["undo", "discard", "save"]) }),
  z.strictObject({ kind: z.enum(["sources", "receivers"]), name: z.string(), position: point }),
  z.strictObject({
    kind: z.literal("material"),
    surface: z.string(),
    change: z.union([
      z.strictObject({ material: z.string() }),
      z.strictObject({ absorption: coefficient }),
      z.strictObject({ scattering: coefficient }),
    ]),
  }),
]);

export function checkCommand(data: unknown): DesignCommand {
  return checkData(commandSchema, data, "the edit");
}

/** The model's surfaces, and the materials of the scene or of its table. */
export interface Finishes {
  surfaceNames: readonly string[];
  specification: MaterialSpecification;
}

/**
 * The scene as it was written, with the edits and no other change. An edit of something that has since gone is
 * passed over. A table of materials may serve other scenes, so an edit copies it into this one.
 */
export function applyEdits(written: SceneInput, edits: readonly Edit[], finishes: Finishes): SceneInput {
  const scene = structuredClone(written);
  let { specification } = finishes;
  for (const edit of edits) {
    if (edit.kind === "material")
      specification = withMaterial({ ...finishes, specification }, edit, scene.library !== undefined);
    else for (const item of scene[edit.kind]) if (item.name === edit.name) item.position = [...edit.position];
  }
  if (specification !== finishes.specification) scene.materials = specification as SceneInput["materials"];
  return scene;
}

function withMaterial(
  { surfaceNames, specification }: Finishes,
  { surface, change }: MaterialEdit,
  hasOwnLibrary: boolean,
): MaterialSpecification {
  if (!surfaceNames.includes(surface)) return specification;
  const keysIn = (entries: MaterialSpecification): string[] => {
    const allKeys = Object.keys(entries);
    return matchKeys(surfaceNames, allKeys, "the scene").indices.map((index) => allKeys[index]);
  };
  const keys = keysIn(specification);
  const key = keys[surfaceNames.indexOf(surface)];
  const isShared = keys.indexOf(key) !== keys.lastIndexOf(key);
  const edited = {
    ...specification,
    [isShared ? surface : key]: changedEntry(specification[key], change, hasOwnLibrary),
  };
  // A name such as "A*" is a glob too. The other surfaces that it catches keep what they had.
  const caught = keysIn(edited).flatMap((newKey, index): [string, MaterialEntry][] =>
    newKey === surface && surfaceNames[index] !== surface ? [[surfaceNames[index], specification[keys[index]]]] : [],
  );
  return { ...edited, ...Object.fromEntries(caught) };
}

/** Scattering that the scene spells out stands for the surface's shape, so it outlasts a change of finish. */
function changedEntry(entry: MaterialEntry, change: MaterialEdit["change"], hasOwnLibrary: boolean): MaterialEntry {
  const {
    material,
    scattering,
    reliefMetres,
    guess: _,
    ...absorbing
  }: MaterialDescription = typeof entry === "string" ? { material: entry } : entry;
  if ("scattering" in change) return { material, ...absorbing, ...change };
  if (scattering !== undefined || reliefMetres !== undefined) return { ...change, scattering, reliefMetres };
  if ("material" in change) return change.material;
  if (absorbing.mix) return { mix: absorbing.mix, ...change };
  if (hasOwnLibrary) return { material, ...change };
  return { ...change, reliefMetres: material === undefined ? undefined : findMaterial(material).reliefMetres };
}
