/** A kind of file that is often taken for a model, and that cannot be read. */
export interface ForeignFormat {
  /** Follows "it is". */
  name: string;
  extensions: string;
  /** Matches the file's opening, taken as one character for each byte. */
  signature?: RegExp;
  wayOut: string;
}

const FROM_REVIT = "In Revit, choose File > Export > IFC";
const FROM_MAX = "In 3ds Max, choose File > Export, and save as FBX or OBJ";
const AS_MESH = "Open it in a CAD program such as FreeCAD or Rhino, and export a mesh as OBJ or glTF";
const VIA_BLENDER = "Import it into Blender, and export it as glTF or OBJ";
const FROM_ITS_PROGRAM = "In that program, export it as IFC, DXF or OBJ";

export const FOREIGN_FORMATS: readonly ForeignFormat[] = [
  {
    name: "a SketchUp model",
    extensions: "skp skb",
    signature: /^\xff\xfe\xff.S\0k\0e\0t\0c\0h\0U\0p\0/s,
    wayOut: "In SketchUp, choose File > Export > 3D Model, and save as DXF, OBJ or COLLADA",
  },
  { name: "a Revit file", extensions: "rvt rfa rte", wayOut: FROM_REVIT },
  { name: "a 3ds Max scene", extensions: "max", wayOut: FROM_MAX },
  {
    // All of these are Microsoft compound files.
    name: "a project of Revit, 3ds Max or a similar program",
    extensions: "",
    signature: /^\xd0\xcf.\xe0\xa1\xb1/s,
    wayOut: `${FROM_REVIT}. ${FROM_MAX}`,
  },
  {
    name: "a STEP file",
    extensions: "step stp stpz",
    signature: /^\s*ISO-10303-21.*FILE_SCHEMA\s*\(\s*\(\s*'(AUTOMOTIVE|CONFIG_CONTROL|AP\d{3}|STRUCTURAL_FRAME)/is,
    wayOut: AS_MESH,
  },
  { name: "an IGES file", extensions: "iges igs", signature: /^.{72}S[ 0]{6}1\r?\n/, wayOut: AS_MESH },
  { name: "an ACIS solid", extensions: "sat sab", signature: /^ACIS BinaryFile/, wayOut: AS_MESH },
  { name: "a Parasolid file", extensions: "x_t x_b", signature: /^\*\*ABCDEFGHIJKLMNOPQRSTUVWXYZ/, wayOut: AS_MESH },
  {
    name: "a Blender scene",
    extensions: "blend blend1",
    signature: /^BLENDER([_-][vV]|\d\d-)\d/,
    wayOut: "In Blender, choose File > Export, and save as glTF or OBJ",
  },
  { name: "an Archicad project", extensions: "pln pla", wayOut: "In Archicad, choose File > Save As, and save as IFC" },
  { name: "a Vectorworks drawing", extensions: "vwx", wayOut: FROM_ITS_PROGRAM },
  { name: "a MicroStation drawing", extensions: "dgn", wayOut: FROM_ITS_PROGRAM },
  { name: "a FreeCAD document", extensions: "fcstd", wayOut: FROM_ITS_PROGRAM },
  { name: "a Navisworks file", extensions: "nwd nwc nwf", wayOut: "Export IFC from the model that it was made from" },
  { name: "a mechanical CAD file", extensions: "sldprt sldasm ipt iam f3d catpart", wayOut: "Export it as OBJ or STL" },
  { name: "a Cinema 4D or Maya scene", extensions: "c4d ma mb", wayOut: "Export it as FBX or OBJ" },
  { name: "a USD scene", extensions: "usd usda usdc usdz", signature: /^(PXR-USDC|#usda )/, wayOut: VIA_BLENDER },
  { name: "a VRML or X3D scene", extensions: "wrl vrml x3d", signature: /^#VRML V\d/, wayOut: VIA_BLENDER },
  { name: "a 3MF file", extensions: "3mf", wayOut: AS_MESH },
  {
    name: "a point cloud",
    extensions: "e57 las laz pts xyz rcp rcs",
    signature: /^(ASTM-E57|LASF)/,
    wayOut: "Mesh it, or draw the room's faces over it",
  },
  { name: "IFC in XML", extensions: "ifcxml", wayOut: "Export it as a plain .ifc file" },
  { name: "a KMZ archive", extensions: "kmz", wayOut: "Unzip it, and name the .dae file inside" },
  { name: "a zipped IFC file", extensions: "ifczip", wayOut: "Unzip it, and name the .ifc file inside" },
  {
    name: "a compressed archive",
    extensions: "zip gz 7z rar zae",
    // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the signatures of ZIP and gzip.
    signature: /^(PK\x03\x04|\x1f\x8b\x08|7z\xbc\xaf|Rar!)/,
    wayOut: "Unpack it, and name the model inside",
  },
  { name: "a PDF document", extensions: "pdf", signature: /^%PDF-/, wayOut: "Export the 3D model that it shows" },
  {
    name: "a web page",
    extensions: "",
    signature: /^\s*<(!doctype html|html)/i,
    wayOut: "Download the model itself, and not the page that shows it",
  },
  {
    name: "a Git LFS pointer",
    extensions: "",
    signature: /^version https:\/\/git-lfs/,
    wayOut: "Run git lfs pull to get the model itself",
  },
];
