import { InputError } from "../../base/input-error.ts";
import { FOREIGN_FORMATS } from "./foreign-formats.ts";
import type { Reader } from "./reader.ts";

interface Format {
  name: string;
  extensions: string[];
  /** Matches the file's opening, taken as one character for each byte. Only where it leaves no doubt. */
  signature?: RegExp;
  /** Each reader, with its library, is loaded only when a file needs it. */
  load(): Promise<Reader>;
}

const FORMATS: Format[] = [
  {
    name: "DXF",
    extensions: ["dxf"],
    signature: /^(AutoCAD Binary DXF|\s*0\s+SECTION\s+2\s)/,
    load: async () => (await import("./dxf/read-dxf.ts")).readDxf,
  },
  {
    name: "DWG",
    extensions: ["dwg"],
    signature: /^AC10\d\d\0/,
    load: async () => (await import("./dwg/read-dwg.ts")).readDwg,
  },
  { name: "OBJ", extensions: ["obj"], load: async () => (await import("./obj.ts")).readObj },
  { name: "STL", extensions: ["stl"], load: async () => (await import("./stl.ts")).readStl },
  {
    name: "PLY",
    extensions: ["ply"],
    signature: /^ply\s+format /,
    load: async () => (await import("./ply.ts")).readPly,
  },
  {
    name: "glTF",
    extensions: ["gltf", "glb"],
    signature: /^glTF.\0\0\0/s,
    load: async () => (await import("./gltf/read-gltf.ts")).readGltf,
  },
  {
    name: "COLLADA",
    extensions: ["dae"],
    signature: /^(<\?xml[^>]*>)?\s*<COLLADA\s/,
    load: async () => (await import("./collada/read-collada.ts")).readCollada,
  },
  {
    name: "FBX",
    extensions: ["fbx"],
    signature: /^(Kaydara FBX Binary|; FBX \d)/,
    load: async () => (await import("./assimp/read-fbx.ts")).readFbx,
  },
  { name: "3DS", extensions: ["3ds"], load: async () => (await import("./assimp/read-3ds.ts")).read3ds },
  {
    name: "3DM",
    extensions: ["3dm"],
    signature: /^3D Geometry File Format /,
    load: async () => (await import("./rhino/read-rhino.ts")).readRhino,
  },
  {
    name: "IFC",
    extensions: ["ifc"],
    signature: /^\s*ISO-10303-21.*FILE_SCHEMA\s*\(\s*\(\s*'IFC/is,
    load: async () => (await import("./ifc/read-ifc.ts")).readIfc,
  },
];

export const MODEL_EXTENSIONS: readonly string[] = FORMATS.flatMap((format) => format.extensions);

const OPENING_BYTES = 4096;

/** By the file's opening bytes where they tell, and otherwise by its extension. */
export async function chooseReader(fileName: string, bytes: Uint8Array): Promise<Reader> {
  const extension = /\.([^./\\]+)$/.exec(fileName)?.[1].toLowerCase() ?? "(none)";
  const opening = String.fromCharCode(...bytes.subarray(0, OPENING_BYTES));
  const named = FORMATS.find((format) => format.extensions.includes(extension));
  const found = FORMATS.find((format) => format.signature?.test(opening));
  if (found) return found === named ? found.load() : noteMisnaming(await found.load(), found);

  const foreign =
    FOREIGN_FORMATS.find((format) => format.extensions.split(" ").includes(extension)) ??
    FOREIGN_FORMATS.find((format) => format.signature?.test(opening));
  if (foreign) {
    const despite = named ? ` under the name of ${named.name}, and` : ", which";
    throw new InputError(`it is ${foreign.name}${despite} cannot be read. ${foreign.wayOut}.`);
  }
  if (named) return named.load();
  const known = MODEL_EXTENSIONS.map((name) => `.${name}`).join(", ");
  throw new InputError(
    `its extension is not that of a model format that can be read (${known}). Export the model in one of those.`,
  );
}

function noteMisnaming(read: Reader, { name }: Format): Reader {
  return async (bytes, context) => {
    const drawing = await read(bytes, context);
    const note = `The model was read as ${name}, which is what it holds, whatever its extension says.`;
    return { ...drawing, warnings: [...(drawing.warnings ?? []), note] };
  };
}
