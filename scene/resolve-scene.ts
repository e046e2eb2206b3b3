import type { PreparedScene } from "./prepared-scene.ts";
import type { Scene } from "./schema.ts";

/** The scene with all that was decided for it written in. */
export function resolveScene({ loaded, model, sources, receivers }: PreparedScene): Scene {
  const { $schema: _editorHint, ...scene } = structuredClone(loaded.scene);
  scene.model = { ...scene.model, units: model.units, up: model.up };
  for (const [index, { directivity }] of sources.entries())
    if (directivity && scene.sources[index].directivity !== undefined) scene.sources[index].aim = [...directivity.aim];
  for (const [index, { facing }] of receivers.entries()) scene.receivers[index].facing = [...facing];
  return scene;
}
