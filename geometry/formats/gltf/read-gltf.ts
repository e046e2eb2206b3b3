import { counted, quote } from "../../../base/wording.ts";
import { assemble } from "../../mesh/assembly.ts";
import { DEFAULT_SURFACE } from "../../mesh/soup.ts";
import { hiddenWarnings } from "../hidden.ts";
import type { Drawing, ReadContext } from "../reader.ts";
import { Accessors } from "./accessors.ts";
import { type Gltf, type GltfFile, parseGltf } from "./document.ts";
import { buildScene } from "./scene.ts";

const EXTENSIONS_READ =
  /^(KHR_(draco_mesh_compression|mesh_quantization|node_visibility)|(EXT|KHR)_meshopt_compression|EXT_mesh_gpu_instancing)$/;
const EXTENSIONS_OF_APPEARANCE = /_(materials?|textures?|lights?|techniques?)(_|$)/;

/** glTF 2.0 and GLB, which are in metres with y up. A face's surface is its material, or else its node or mesh. */
export async function readGltf(bytes: Uint8Array, context: ReadContext): Promise<Drawing> {
  return { ...(await readScene(parseGltf(bytes), context)), metresPerUnit: 1, up: "y" };
}

export async function readScene(
  file: GltfFile,
  context: ReadContext,
): Promise<Required<Pick<Drawing, "soup" | "warnings">>> {
  const { surfaces } = context;
  const root = buildScene(file.gltf, await Accessors.open(file, context), surfaces);
  const assembly = assemble(root, surfaces.numberOf(DEFAULT_SURFACE));
  return { soup: assembly.soup, warnings: [...leftOut(file.gltf), ...hiddenWarnings(assembly, surfaces)] };
}

function leftOut({ extensionsRequired, scenes, scene, animations }: Gltf): string[] {
  const warnings = extensionsRequired
    .filter((name) => !EXTENSIONS_READ.test(name) && !EXTENSIONS_OF_APPEARANCE.test(name))
    .map(
      (name) =>
        `The model needs the glTF extension ${quote(name)}, which is not read, so its shape or place may be wrong. ` +
        "Export it without that.",
    );
  const otherScenes = scenes.filter(({ nodes }, at) => at !== scene && nodes.length > 0).length;
  if (otherScenes > 0) {
    warnings.push(
      `Read the default scene, and left out ${counted(otherScenes, "other")}. To use one, export it alone.`,
    );
  }
  if (animations.length > 0) {
    warnings.push(`Left out ${counted(animations.length, "animation")}: whatever moves was read at rest.`);
  }
  return warnings;
}
