import { InputError } from "../base/input-error.ts";
import { roomFromSoup } from "./build-room.ts";
import { chooseReader } from "./formats/choose-reader.ts";
import type { Drawing, ReadContext } from "./formats/reader.ts";
import { SurfaceTable } from "./mesh/soup.ts";
import { compose, IDENTITY, scaling, transformPoints, Y_UP_TO_Z_UP } from "./mesh/transform.ts";
import { IgnoreList } from "./names.ts";
import { likelyUnits, likelyUp } from "./plausibility.ts";
import type { Room } from "./room.ts";
import { type LengthUnit, METRES_PER_UNIT, type UpAxis, unitOfLength } from "./units.ts";

export interface ModelOptions {
  /** Overrides what the file declares. */
  units?: LengthUnit;
  /** Overrides what the file declares. */
  up?: UpAxis;
  /** Names or globs of surfaces, blocks, groups or objects to leave out. */
  ignore?: readonly string[];
}

/** Who decided: the caller, the file, or nobody, so that the format's habit was followed. */
export type Decision = "option" | "file" | "convention";

export interface Model {
  room: Room;
  /** The unit that the file was read in. Undefined if it declares one that scenes have no name for, such as yards. */
  units: LengthUnit | undefined;
  metresPerUnit: number;
  unitsFrom: Decision;
  /** The same as `units`, unless the model's size speaks for another. */
  likelyUnits: LengthUnit | undefined;
  up: UpAxis;
  upFrom: Decision;
  /** The same as `up`, unless the model's shape speaks for the other. */
  likelyUp: UpAxis;
}

export type ReadOptions = ModelOptions & Pick<ReadContext, "readCompanion">;

/** Reads and repairs a model. Its opening bytes or its extension give the format, and `fileName` begins every error. */
export async function readModel(bytes: Uint8Array, fileName: string, options: ReadOptions = {}): Promise<Model> {
  try {
    const read = await chooseReader(fileName, bytes);
    if (bytes.length === 0) throw new InputError("the file is empty. Copy or export it again.");
    const surfaces = new SurfaceTable(new IgnoreList(options.ignore ?? []));
    return buildModel(await read(bytes, { surfaces, readCompanion: options.readCompanion }), surfaces, options);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${fileName}: ${error.message}`, { cause: error }) : error;
  }
}

function buildModel(drawing: Drawing, surfaces: SurfaceTable, options: ModelOptions): Model {
  if (drawing.soup.triangleCount === 0) throw noFaces(drawing, surfaces.ignore);
  const units = options.units ?? unitOfLength(drawing.metresPerUnit ?? 1);
  const metresPerUnit = units ? METRES_PER_UNIT[units] : (drawing.metresPerUnit ?? 1);
  const up = options.up ?? drawing.up ?? drawing.usualUp ?? "z";
  const toMetres = scaling([metresPerUnit, metresPerUnit, metresPerUnit]);
  transformPoints(compose(up === "y" ? Y_UP_TO_Z_UP : IDENTITY, toMetres), drawing.soup.corners.view());

  const room = roomFromSoup(drawing.soup, surfaces.names);
  room.warnings.unshift(...(drawing.warnings ?? []), ...surfaces.ignore.warnings());
  const unitsFrom = decidedBy(options.units, drawing.metresPerUnit);
  const upFrom = decidedBy(options.up, drawing.up);
  const read = { room, units, metresPerUnit, unitsFrom, up, upFrom };
  return { ...read, likelyUnits: likelyUnits(read), likelyUp: likelyUp(read) };
}

function noFaces({ warnings = [] }: Drawing, ignore: IgnoreList): InputError {
  if (warnings.length > 0) return new InputError(`it holds no faces that can be read. ${warnings.join(" ")}`);
  if (ignore.hasMatched) return new InputError("no faces are left once model.ignore is applied. Ignore less.");
  return new InputError("it holds no faces. Check that it is whole, and export the room's surfaces as a 3D mesh.");
}

function decidedBy(option: unknown, declared: unknown): Decision {
  if (option !== undefined) return "option";
  return declared === undefined ? "convention" : "file";
}
