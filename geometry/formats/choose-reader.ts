import { InputError } from "../../base/input-error.ts";
import type { Reader } from "./reader.ts";

/** By extension. Each reader is loaded only when a file needs it. */
const READERS = new Map<string, () => Promise<Reader>>([
  ["dxf", async () => (await import("./dxf/read-dxf.ts")).readDxf],
  ["obj", async () => (await import("./obj.ts")).readObj],
  ["stl", async () => (await import("./stl.ts")).readStl],
  ["ply", async () => (await import("./ply.ts")).readPly],
  ["gltf", async () => (await import("./gltf/read-gltf.ts")).readGltf],
  ["glb", async () => (await import("./gltf/read-gltf.ts")).readGltf],
  ["dae", async () => (await import("./collada/read-collada.ts")).readCollada],
  ["3dm", async () => (await import("./rhino/read-rhino.ts")).readRhino],
  ["ifc", async () => (await import("./ifc.ts")).readIfc],
]);

/** Formats that only their own programs can open. */
const WAYS_OUT = new Map([
  ["skp", "In SketchUp, choose File > Export > 3D Model, and save as DXF, OBJ or COLLADA"],
  ["dwg", "In AutoCAD, use SAVEAS and choose DXF"],
  ["rvt", "In Revit, choose File > Export > IFC"],
  ["blend", "In Blender, choose File > Export, and save as glTF or OBJ"],
  ["kmz", "Unzip it, and name the .dae file inside"],
  ["ifczip", "Unzip it, and name the .ifc file inside"],
]);

export const MODEL_EXTENSIONS: readonly string[] = [...READERS.keys()];

export function chooseReader(fileName: string): Promise<Reader> {
  const extension = /\.([^./\\]+)$/.exec(fileName)?.[1].toLowerCase() ?? "";
  const load = READERS.get(extension);
  if (load) return load();
  const known = MODEL_EXTENSIONS.map((name) => `.${name}`).join(", ");
  throw new InputError(
    `its extension is not that of a model format that can be read (${known}). ` +
      `${WAYS_OUT.get(extension) ?? "Export the model in one of those"}.`,
  );
}
