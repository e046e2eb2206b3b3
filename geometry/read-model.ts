import { InputError } from "../base/input-error.ts";
import { vectorAt } from "../base/vector.ts";
import { counted, quoteSome } from "../base/wording.ts";
import { roomFromSoup } from "./build-room.ts";
import { type Building, type DeclaredSpace, declareSpaces, type SpaceChoice } from "./building.ts";
import { chooseReader } from "./formats/choose-reader.ts";
import type { Drawing, ReadContext } from "./formats/reader.ts";
import { Soup, SurfaceTable } from "./mesh/soup.ts";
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
  /** The room that will be cut out of the model. With one, a file that declares spaces has its elements read too. */
  space?: SpaceChoice;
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
  /** If the file declares spaces. `room` is then their bare shapes. */
  building?: Building;
  /** By surface name: words that tell its finish better than that name does. */
  finishNames?: ReadonlyMap<string, string>;
}

export type ReadOptions = ModelOptions & Pick<ReadContext, "readCompanion" | "withElements">;

/** Reads and repairs a model. Its opening bytes or its extension give the format, and `fileName` begins every error. */
export async function readModel(bytes: Uint8Array, fileName: string, options: ReadOptions = {}): Promise<Model> {
  try {
    const read = await chooseReader(fileName, bytes);
    if (bytes.length === 0) throw new InputError("the file is empty. Copy or export it again.");
    const surfaces = new SurfaceTable(new IgnoreList(options.ignore ?? []));
    const { readCompanion, withElements = options.space !== undefined } = options;
    return buildModel(await read(bytes, { surfaces, readCompanion, withElements }), surfaces, options);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${fileName}: ${error.message}`, { cause: error }) : error;
  }
}

function buildModel(drawing: Drawing, surfaces: SurfaceTable, options: ModelOptions): Model {
  const units = options.units ?? unitOfLength(drawing.metresPerUnit ?? 1);
  const metresPerUnit = units ? METRES_PER_UNIT[units] : (drawing.metresPerUnit ?? 1);
  const up = options.up ?? drawing.up ?? drawing.usualUp ?? "z";
  const toMetres = scaling([metresPerUnit, metresPerUnit, metresPerUnit]);
  const toRoom = compose(up === "y" ? Y_UP_TO_Z_UP : IDENTITY, toMetres);
  transformPoints(toRoom, drawing.soup.corners.view());
  for (const { mesh } of drawing.spaces ?? []) transformPoints(toRoom, mesh.positions);

  const warnings = [...(drawing.warnings ?? []), ...surfaces.ignore.warnings()];
  const building = buildingOf(drawing, surfaces.names, warnings);
  const soup = building ? shellsOf(building.spaces) : drawing.soup;
  if (soup.triangleCount === 0) throw noFaces(drawing, surfaces.ignore);
  const room = roomFromSoup(soup, surfaces.names);
  room.warnings.unshift(...warnings, ...(building ? shellWarnings(building.spaces) : []));
  const unitsFrom = decidedBy(options.units, drawing.metresPerUnit);
  const upFrom = decidedBy(options.up, drawing.up);
  const read = { room, units, metresPerUnit, unitsFrom, up, upFrom, building, finishNames: drawing.finishNames };
  return { ...read, likelyUnits: likelyUnits(read), likelyUp: likelyUp(read) };
}

function buildingOf({ spaces = [], soup }: Drawing, surfaceNames: string[], warnings: string[]): Building | undefined {
  if (spaces.length === 0) return undefined;
  const elements = soup.triangleCount > 0 ? roomFromSoup(soup, surfaceNames) : undefined;
  return { spaces: declareSpaces(spaces), elements, surfaceNames, warnings };
}

/** Zones would cut through the rooms, so they count only where there is nothing else. */
function roomsAmong(spaces: DeclaredSpace[]): DeclaredSpace[] {
  return spaces.every(({ isZone }) => isZone) ? spaces : spaces.filter(({ isZone }) => !isZone);
}

function shellsOf(spaces: DeclaredSpace[]): Soup {
  const soup = new Soup();
  for (const { mesh, surfaceOfTriangle } of roomsAmong(spaces)) {
    for (const [triangle, surface] of surfaceOfTriangle.entries()) {
      soup.addTriangles(surface, mesh.positions, vectorAt(mesh.triangles, triangle));
    }
  }
  return soup;
}

function shellWarnings(spaces: DeclaredSpace[]): string[] {
  const rooms = new Set(roomsAmong(spaces));
  const zones = spaces.filter((space) => !rooms.has(space)).map(({ name }) => name);
  return [
    `Read ${counted(rooms.size, "IfcSpace")} as closed and bare, without windows, doors or fittings. ` +
      "For one room with its building elements, name it in model.space, or with --space.",
    ...(zones.length > 0 ? [`Left out, as they overlap other spaces or are gross areas: ${quoteSome(zones)}.`] : []),
  ];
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
