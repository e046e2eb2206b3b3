import assimpjs from "assimpjs";
import { type Gltf, type GltfFile, parseGltf } from "../gltf/document.ts";
import { damaged } from "../reader.ts";

/** What Assimp calls the material of faces that have none. */
const NO_MATERIAL = /^(DefaultMaterial|%%%DEFAULT)$/;

/** The undeformed meshes of a file, as glTF. Assimp passes on neither units nor visibility. */
export async function convertToGltf(bytes: Uint8Array, format: "FBX" | "3DS"): Promise<GltfFile> {
  const glb = await convertToGlb(bytes, format);
  if (!glb) throw damaged(`it cannot be opened as ${format}`);
  const { gltf, embedded } = parseGltf(glb);
  for (const mesh of gltf.meshes) {
    for (const primitive of mesh.primitives) {
      primitive.targets = [];
      if (NO_MATERIAL.test(gltf.materials[primitive.material ?? -1]?.name ?? "")) primitive.material = undefined;
    }
  }
  for (const node of gltf.nodes) node.skin = undefined;
  return { gltf: { ...gltf, extensionsRequired: [] }, embedded };
}

export function markHidden({ nodes }: Gltf, names: ReadonlySet<string>): void {
  for (const node of nodes) if (names.has(node.name)) node.extensions = { KHR_node_visibility: { visible: false } };
}

async function convertToGlb(bytes: Uint8Array, format: string): Promise<Uint8Array | undefined> {
  // A new instance for each file, so that all of its memory goes when the file is done with.
  const assimp = await assimpjs({ print() {}, printErr() {} });
  try {
    const files = new assimp.FileList();
    files.AddFile(`model.${format.toLowerCase()}`, bytes);
    const result = assimp.ConvertFileList(files, "glb2");
    return result.IsSuccess() ? result.GetFile(0).GetContent().slice() : undefined;
  } catch {
    // The library traps on some broken files.
    return undefined;
  }
}
