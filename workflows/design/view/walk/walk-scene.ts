import { InputError } from "../../../../base/input-error.ts";
import { quote } from "../../../../base/wording.ts";
import type { Results } from "../../../../pipeline/formats/results.ts";
import { listenerIn } from "../../../../pipeline/responses/make-responses.ts";
import { traceJobFor } from "../../../../pipeline/trace/trace-scene.ts";
import { FRONT } from "../../../../render/layouts/listener-frame.ts";
import { airOf } from "../../../../scene/climate.ts";
import { toBandValues } from "../../../../scene/materials/coefficients.ts";
import { prepareSources } from "../../../../scene/prepare-sources.ts";
import type { PreparedScene } from "../../../../scene/prepared-scene.ts";
import { patternName } from "../../../../scene/scene-files.ts";
import { waveSettingsOf } from "../../../../scene/waves.ts";
import type { Design } from "../design.ts";
import { roomOf } from "../result-design.ts";
import type { WalkScene } from "./types.ts";

type Traceable = Pick<PreparedScene, "loaded" | "materials" | "air" | "sources" | "receivers" | "volumeCubicMetres">;

export function walkSceneOf(prepared: Traceable, room: WalkScene["room"], notes: string[] = []): WalkScene {
  const { loaded, volumeCubicMetres } = prepared;
  const { scene, label } = loaded;
  const waves = scene.model.open ? undefined : waveSettingsOf(scene.waves);
  return {
    room,
    isOpen: scene.model.open,
    sources: prepared.sources.map(({ name }, index) => ({
      name,
      job: traceJobFor({ ...prepared, receivers: [] }, index),
    })),
    listener: listenerIn(scene, FRONT),
    waves: waves && { ...waves, volumeCubicMetres, label },
    notes,
  };
}

/** A result keeps its mesh and its coefficients, but none of the files that its scene names. */
export async function walkSceneOfResult(design: Design): Promise<WalkScene> {
  const { results } = design.details;
  const room = roomOf(await design.mesh());
  const surfaces = new Map(results.room.surfaces.map((surface) => [surface.name, surface]));
  const materials = room.surfaceNames.map((name) => {
    const { absorption, scattering } = surfaces.get(name) ?? results.room.surfaces[0];
    return { absorption: toBandValues(absorption, name), scattering: toBandValues(scattering, name) };
  });
  const { scene, notes } = withoutFiles(results.scene);
  const loaded = { scene, label: results.name, folder: "" };
  const { sources } = await prepareSources(loaded, FRONT, async (name) => {
    throw new InputError(`${name}: a result does not keep it. Open the scene with "auralize view".`);
  });
  const volumeCubicMetres = results.room.volume;
  return walkSceneOf({ loaded, materials, air: airOf(scene), sources, receivers: [], volumeCubicMetres }, room, notes);
}

function withoutFiles(scene: Results["scene"]): { scene: Results["scene"]; notes: string[] } {
  const notes = ["In a result, surfaces absorb alike at all angles, and the head is the built-in one."];
  const sources = scene.sources.map((source) => {
    const { name, directivity } = source;
    if (typeof directivity !== "string" || patternName(directivity)) return source;
    notes.push(`${quote(name)} is omnidirectional here, since a result does not keep its directivity file.`);
    return { ...source, directivity: undefined, powerWatts: undefined };
  });
  return { scene: { ...scene, sources }, notes };
}
