import { InputError } from "../../../base/input-error.ts";
import { narrowText } from "../../../base/text.ts";
import { cross, dot, type Vector3 } from "../../../base/vector.ts";
import { checkDocumentSize } from "../../limits.ts";
import { Soup } from "../../mesh/soup.ts";
import { compose, IDENTITY, projection, type Transform, transformPoints, Y_UP_TO_Z_UP } from "../../mesh/transform.ts";
import type { UpAxis } from "../../units.ts";
import { readScene } from "../gltf/read-gltf.ts";
import { Counter, cutOff, type Drawing, damaged, type ReadContext } from "../reader.ts";
import { convertToGltf, markHidden } from "./convert.ts";
import { childrenNamed, type FbxRecord, isBinaryFbx, parseFbx } from "./fbx-records.ts";

/** FBX 2011. */
const FIRST_VERSION = 7100;
const METRES_PER_CENTIMETRE = 0.01;
/** Beyond this, single precision has steps of a millimetre or more. */
const FAR_METRES = 2 ** 13;
/** The values of `InheritType`. Assimp treats every object as `whole`. */
const INHERITS = { scaleAfterRotation: 0, whole: 1, noScale: 2 };

/** FBX, as text or binary, from 2011 on. A face's surface is its material, or else its object. */
export async function readFbx(original: Uint8Array, context: ReadContext): Promise<Drawing> {
  checkDocumentSize(original, "FBX");
  const bytes = isBinaryFbx(original) ? original : narrowText(original);
  const records = parseFbx(bytes);
  checkHeader(records);
  const objects = childrenNamed(records, "Objects");
  const warnings = leftOut(objects, childrenNamed(records, "Connections"));
  if (!objects.some(({ name, values }) => name === "Geometry" && values[2] === "Mesh"))
    return { soup: new Soup(), warnings };

  const settings = childrenNamed(records, "GlobalSettings");
  const [centimetresPerUnit = 1] = property(settings, "UnitScaleFactor");
  if (!(centimetresPerUnit > 0 && Number.isFinite(centimetresPerUnit))) throw damaged("its unit is not a length");
  const metresPerUnit = centimetresPerUnit * METRES_PER_CENTIMETRE;
  const { up, toUsualAxes } = axesOf(settings);

  const file = await convertToGltf(bytes, "FBX");
  markHidden(file.gltf, new Set(objects.filter(isHiddenModel).map(nameOf)));
  const { soup, warnings: sceneWarnings } = await readScene(file, context);
  transformPoints(toUsualAxes, soup.corners.view());
  if (soup.corners.view().some((value) => Math.abs(value) * metresPerUnit > FAR_METRES)) {
    warnings.push(
      "FBX is read in single precision, and this far from the origin that moves corners by a millimetre or more. " +
        "Export the model near the origin, or as DXF, OBJ or IFC.",
    );
  }
  return { soup, metresPerUnit, up, warnings: [...warnings, ...sceneWarnings] };
}

function checkHeader(records: FbxRecord[]): void {
  const version = childrenNamed(records, "FBXHeaderExtension").find(({ name }) => name === "FBXVersion")?.values[0];
  if (version === undefined) throw damaged("it does not begin as an FBX file does");
  if (Number(version) < FIRST_VERSION) {
    throw new InputError("it is in a version of FBX from before 2011. Export it as FBX 2013 or later, or as OBJ.");
  }
  if (!records.some(({ name }) => name === "Connections")) throw cutOff("it has no Connections section");
}

/** A property is its name, two types and its flags, and then its values. */
function property(records: FbxRecord[], name: string): number[] {
  const found = childrenNamed(records, "Properties70").find(({ values }) => values[0] === name);
  return found?.values.slice(4).map(Number) ?? [];
}

/** The file names the axes that point right, up and towards the viewer. */
function axesOf(settings: FbxRecord[]): { up: UpAxis; toUsualAxes: Transform } {
  const [right, up, front] = ["CoordAxis", "UpAxis", "FrontAxis"].map((name, usual): Vector3 => {
    const [[axis = usual], [sign = 1]] = [property(settings, name), property(settings, `${name}Sign`)];
    const along = (candidate: number): number => (candidate === axis ? Math.sign(sign) : 0);
    return [along(0), along(1), along(2)];
  });
  if (Math.abs(dot(right, cross(up, front))) !== 1) throw damaged("its settings do not name three different axes");
  const isZUp = up[2] === 1;
  return { up: isZUp ? "z" : "y", toUsualAxes: compose(isZUp ? Y_UP_TO_Z_UP : IDENTITY, projection(right, up, front)) };
}

function isHiddenModel({ name, children }: FbxRecord): boolean {
  return name === "Model" && ["Visibility", "Show"].some((key) => property(children, key)[0] < 0.5);
}

/** Text files write `Model::name`, and binary ones the name, the bytes 0 and 1, and `Model`. */
function nameOf({ values: [, name = ""] }: FbxRecord): string {
  return name.split("\0")[0].replace(/^Model::/, "");
}

function leftOut(objects: FbxRecord[], connections: FbxRecord[]): string[] {
  const skipped = new Counter();
  for (const { name, values } of objects) {
    if (name === "Geometry" && /^(Nurbs?|(Trim)?NurbsSurface|Patch)$/.test(values[2])) skipped.add("curved surface");
    if (name === "Deformer" && /^(Skin|BlendShape)$/.test(values[2])) skipped.add(`deformation by ${values[2]}`);
  }
  const models = new Map(objects.filter(({ name }) => name === "Model").map((model) => [model.values[0], model]));
  for (const { values } of connections) {
    const [child, parent] = [models.get(values[1]), models.get(values[2])];
    if (child && parent && inheritsOtherwise(child, parent)) skipped.add("rule for inheriting a parent's scale");
  }
  if (skipped.counts.size === 0) return [];
  return [`Skipped ${skipped}. Export plain meshes, with modifiers and scales applied.`];
}

/** Whether the child's `InheritType` puts it somewhere else than the plain product of transforms would. */
function inheritsOtherwise(child: FbxRecord, parent: FbxRecord): boolean {
  const [type = INHERITS.scaleAfterRotation] = property(child.children, "InheritType");
  const scales = property(parent.children, "Lcl Scaling");
  const differsFrom = (value: number): boolean => scales.some((scale) => Math.abs(scale / value - 1) > 1e-4);
  if (type === INHERITS.noScale) return differsFrom(1);
  const isTurned = ["Lcl Rotation", "PreRotation"].some((name) => property(child.children, name).some(Boolean));
  return type !== INHERITS.whole && isTurned && differsFrom(scales[0]);
}
