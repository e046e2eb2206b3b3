import * as z from "zod";
import { InputError } from "../../../../base/input-error.ts";
import { checkData } from "../../../../base/json/check-data.ts";
import { name, point } from "../../../../base/json/values.ts";
import { quote } from "../../../../base/wording.ts";
import { loadTable } from "../../../../pipeline/files/load-table.ts";
import { resolveScenePath } from "../../../../pipeline/inputs/load-scene.ts";
import type { ScenePlace } from "../../../../scene/check-scene.ts";
import type { Change } from "../../../../scene/edit-scene.ts";
import { type Finish, withMaterial } from "../../../../scene/materials/edit-materials.ts";
import { layerList } from "../../../../scene/materials/layers.ts";
import { groupOf } from "../../../../scene/materials/library.ts";
import { readMaterialTable } from "../../../../scene/materials/material-table.ts";
import { resolveLibrary } from "../../../../scene/materials/resolve-entry.ts";
import type { MaterialSpecification } from "../../../../scene/materials/types.ts";
import type { PreparedScene } from "../../../../scene/prepared-scene.ts";
import { isSame } from "../../../../scene/scene-differences.ts";
import type { SceneInput } from "../../../../scene/schema.ts";
import { bandValues } from "../../../../scene/values.ts";
import type { DesignCommand, Edit, MaterialEdit } from "../types.ts";

const coefficient = z.union([z.number().min(0).max(1), z.record(z.string(), z.number())]);
const share = z.number().gt(0).max(1).optional();
const option = z.string().optional();

const commandSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.enum(["undo", "redo", "discard", "save", "reapply", "forget", "bring-inside"]) }),
  z.strictObject({ kind: z.literal("branch"), name }),
  z.strictObject({
    kind: z.literal("change"),
    option,
    label: z.string().max(1000),
    changes: z.array(z.strictObject({ at: z.array(z.string()).min(1).max(20), value: z.unknown() })).max(10_000),
  }),
  z.strictObject({ kind: z.enum(["sources", "receivers"]), option, name: z.string(), position: point }),
  z.strictObject({
    kind: z.literal("material"),
    option,
    saveAs: name.optional(),
    surface: z.union([z.string(), z.array(z.string()).min(1)]),
    change: z.union([
      z.strictObject({ material: z.string(), share }),
      z.strictObject({ absorption: coefficient, share }),
      z.strictObject({ layers: layerList, share }),
      z.strictObject({ scattering: bandValues.nullable() }),
      z.strictObject({ reliefMetres: z.number().nullable() }),
      z.strictObject({ withoutPart: z.int().min(0) }),
      z.strictObject({ guess: z.literal(false) }),
    ]),
  }),
]);

export function checkCommand(data: unknown): DesignCommand {
  return checkData(commandSchema, data, "the edit");
}

/** What an edit is called in the history, and what it changes in `scene`. `prepared` is that scene, or a recent one. */
export async function changesFor(
  edit: Edit,
  scene: SceneInput,
  prepared: PreparedScene,
): Promise<{ label: string; changes: Change[] }> {
  if (edit.kind === "change") return edit;
  if (edit.kind === "material" && edit.saveAs !== undefined) return namedFinish(edit, edit.saveAs, scene, prepared);
  if (edit.kind === "material") {
    const surfaces = [edit.surface].flat();
    const subject = surfaces.length === 1 ? `the material of ${surfaces[0]}` : `${surfaces.length} materials`;
    return {
      label: `${"guess" in edit.change ? "Confirm" : "Change"} ${subject}`,
      changes: [{ at: ["materials"], value: await changedMaterials(surfaces, edit.change, scene, prepared) }],
    };
  }
  const index = scene[edit.kind].findIndex(({ name }) => name.trim() === edit.name);
  if (index < 0) throw new InputError(`The scene has no ${quote(edit.name)} any more.`);
  return {
    label: `Move ${edit.name}`,
    changes: [{ at: [edit.kind, String(index), "position"], value: edit.position }],
  };
}

/** Puts a finish in the project's library, and gives it to the surface by that name. */
async function namedFinish(
  { surface, change }: MaterialEdit,
  material: string,
  scene: SceneInput,
  prepared: PreparedScene,
): Promise<{ label: string; changes: Change[] }> {
  const { share, ...finish } = change as { share?: number } & Finish;
  const entries = await entriesOf(scene.library ?? {}, prepared.loaded);
  if (Object.hasOwn(entries, material) ? !isSame(entries[material], finish) : groupOf(material.toLowerCase())) {
    throw new InputError(`The library has another material called ${quote(material)}. Choose another name.`);
  }
  const library = { ...entries, [material]: finish } as SceneInput["library"];
  const edit = { kind: "material", surface, change: { material, share } } as const;
  const { label, changes } = await changesFor(edit, { ...scene, library }, prepared);
  return { label, changes: [{ at: ["library"], value: library }, ...changes] };
}

/** A table of materials may serve other scenes, so an edit copies it into this one. */
async function changedMaterials(
  surfaces: readonly string[],
  change: MaterialEdit["change"],
  scene: SceneInput,
  { loaded, model, specification: implied }: PreparedScene,
): Promise<MaterialSpecification> {
  const written = await entriesOf(scene.materials, loaded);
  const library = resolveLibrary(await entriesOf(scene.library ?? {}, loaded), "the library");
  const { surfaceNames } = model.room;
  const edited = surfaces.reduce(
    (specification, surface) => withMaterial({ surfaceNames, specification, library }, surface, change),
    { ...implied, ...written },
  );
  // Surfaces that no sound meets were given entries that the scene can do without.
  const isWanted = (key: string): boolean => Object.hasOwn(written, key) || edited[key] !== implied[key];
  return Object.fromEntries(Object.entries(edited).filter(([key]) => isWanted(key)));
}

export async function entriesOf(given: SceneInput["materials"], place: ScenePlace): Promise<MaterialSpecification> {
  if (typeof given !== "string") return given;
  return readMaterialTable(await loadTable(resolveScenePath(place, given)), given).specification;
}
