import { type Air, airAt, LOSSLESS_AIR } from "../acoustics/air.ts";
import type { BandValues } from "../acoustics/bands.ts";
import type { Material } from "../acoustics/material.ts";
import type { SoundSystem } from "../acoustics/systems/system.ts";
import type { Target } from "../acoustics/targets/limit.ts";
import { fileNameOf } from "../base/file-names.ts";
import { openTable } from "../base/tables/open-table.ts";
import type { Vector3 } from "../base/vector.ts";
import { quote } from "../base/wording.ts";
import { sizeWarnings, volumeWarnings } from "../geometry/plausibility.ts";
import { directionOf } from "../render/layouts/listener-frame.ts";
import { findLeaks, type Leaks } from "../tracing/probes/leaks.ts";
import type { LoadedScene } from "./check-scene.ts";
import { clearHeightMetres } from "./clear-height.ts";
import { climateOf } from "./climate.ts";
import { ceilingWarnings, leakWarnings } from "./leak-warnings.ts";
import { assignMaterials, type MaterialAssignment } from "./materials/assign-materials.ts";
import { datasheetNotes } from "./materials/datasheet.ts";
import { readMaterialTable } from "./materials/material-table.ts";
import { type OwnLibrary, resolveLibrary } from "./materials/resolve-entry.ts";
import type { MaterialSpecification } from "./materials/types.ts";
import { uncertaintyByBand, uncertaintyOf, withObjects } from "./materials/uncertainty.ts";
import { checkArray } from "./microphone-array.ts";
import { type PreparedPaths, preparePaths } from "./moving/prepare-paths.ts";
import { addObjects } from "./objects.ts";
import { withoutPanels, withPanels } from "./panels.ts";
import type { Seat } from "./place-seats.ts";
import { placeSeats } from "./place-seats.ts";
import { checkPositions } from "./positions.ts";
import { type PreparedSource, prepareSources, type ReadBytes } from "./prepare-sources.ts";
import type { PreparedModel } from "./prepared-model.ts";
import type { InputFile } from "./scene-files.ts";
import type { Scene } from "./schema.ts";
import { spreadOverChairs, withUnmetSurfaces } from "./space-materials.ts";
import { type SourcesSpace, sourcesSpace } from "./spaces/measure-space.ts";
import { prepareSystems, systemWarnings } from "./systems.ts";
import { resolveTarget } from "./target.ts";

/** A scene with its files read and its positions checked: all that tracing needs. */
export interface PreparedScene extends Omit<MaterialAssignment, "warnings"> {
  loaded: LoadedScene;
  model: PreparedModel;
  /** The scene's materials, or its table's. */
  specification: MaterialSpecification;
  /** By surface: its material before the scene's objects add their absorption. */
  finishes: Material[];
  /** By surface: the share of its absorption by which that may be off, nine times in ten. */
  uncertainties: BandValues[];
  /** The project's own materials. */
  library: OwnLibrary;
  target?: Target;
  air: Air;
  sources: PreparedSource[];
  systems: SoundSystem[];
  receivers: PreparedReceiver[];
  paths: PreparedPaths;
  seats: Seat[];
  /** The air that the sources are in. The volume and the leaks are its own. */
  space: SourcesSpace;
  volumeCubicMetres: number | null;
  leaks: Leaks;
  inputs: InputFile[];
  warnings: string[];
}

export type { PreparedSource };

export interface PreparedReceiver {
  name: string;
  position: Vector3;
  facing: Vector3;
  /** Microphones, as offsets in the listener frame. */
  array?: Vector3[];
}

/** The files that a scene names, from wherever they are kept. */
export interface SceneFiles {
  /** The model, and its files under the paths that the scene would give them. */
  readModel(): Promise<{ model: PreparedModel; inputs: InputFile[] }>;
  readFile(name: string): Promise<{ bytes: Uint8Array; input: InputFile }>;
}

/** Gives the room its materials, and checks the positions in it. */
export async function assembleScene(loaded: LoadedScene, files: SceneFiles): Promise<PreparedScene> {
  const { scene, label } = loaded;
  const tables: InputFile[] = [];
  const tableWarnings = new Set<string>();
  const readBytes: ReadBytes = async (name) => {
    const { bytes, input } = await files.readFile(name);
    tables.push(input);
    return bytes;
  };
  const readMaterials = async (name: string): Promise<MaterialSpecification> => {
    const { specification, warnings } = readMaterialTable(await openTable(await readBytes(name), name), name);
    for (const warning of warnings) tableWarnings.add(warning);
    return specification;
  };
  // Warnings are stored, so they name files in a way that does not depend on the working folder.
  const entriesOf = async (given: Scene["materials"]): Promise<[MaterialSpecification, place: string]> =>
    typeof given === "string" ? [await readMaterials(given), given] : [given, fileNameOf(label)];
  const [entries, materialsPlace] = await entriesOf(scene.materials);
  const [library, libraryPlace] = await entriesOf(scene.library ?? {});

  const { model: given, inputs } = await files.readModel();
  const model = withPanels(given, loaded);
  const { room } = model;
  checkPositions(loaded, model);
  const seats = placeSeats(loaded, model);
  const { sources, warnings: sourceWarnings } = await prepareSources(
    loaded,
    (scene.receivers[0] ?? seats[0]).position,
    readBytes,
  );
  const systems = prepareSystems(scene, sources);
  const origins = sources.map(({ position }) => position);
  const receivers = scene.receivers.map(({ path: _path, ...receiver }) => ({
    ...receiver,
    facing: receiver.facing ?? levelTowards(receiver.position, origins[0]),
  }));
  const paths = await preparePaths(loaded, model, readBytes);
  const arrayWarnings = receivers.flatMap((receiver) => checkArray(receiver, loaded, model));
  const leaks = findLeaks(model, origins);
  const space = sourcesSpace(model, origins);
  const { volumeCubicMetres } = space;
  const sound = { model, sources, space, leaks };
  const specification = withUnmetSurfaces(entries, sound);
  const ownLibrary = resolveLibrary(library, libraryPlace);
  const assigned = assignMaterials(room.surfaceNames, specification, materialsPlace, ownLibrary, scene.model.ignore);
  const assignment = spreadOverChairs(assigned, specification, sound);
  const furnished = addObjects(assignment.materials, scene.objects ?? {}, sound, fileNameOf(label));
  const usual = uncertaintyByBand(scene.uncertainty ?? "tabulated", fileNameOf(label));
  const uncertainties = assigned.keys.map((key, surface) => {
    const place = `${materialsPlace}: material of ${quote(key)}`;
    const own = uncertaintyOf(specification[key], place, { entries: library, library: ownLibrary, usual });
    return withObjects(own, usual, assignment.materials[surface], furnished.materials[surface]);
  });
  const positions = [...sources, ...receivers].map(({ position }) => position);
  const target = targetOf(loaded, model, positions, volumeCubicMetres);
  return {
    ...assignment,
    materials: furnished.materials,
    finishes: assignment.materials,
    uncertainties,
    library: ownLibrary,
    target,
    loaded,
    model,
    specification,
    air: airOf(scene),
    sources,
    systems,
    receivers,
    paths,
    seats,
    space,
    volumeCubicMetres,
    leaks,
    inputs: [...inputs, ...tables],
    warnings: [
      ...room.warnings,
      ...sizeWarnings(model),
      ...volumeWarnings(model, volumeCubicMetres),
      ...tableWarnings,
      ...sourceWarnings,
      ...datasheetNotes(library, Object.keys(library), libraryPlace),
      ...assignment.warnings,
      ...furnished.warnings,
      ...(target?.warnings ?? []),
      ...airWarnings(scene),
      ...arrayWarnings,
      ...paths.warnings,
      ...systemWarnings(systems, sources),
      ...scene.sources.flatMap(unusedKeyWarnings),
      ...(scene.model.open ? [] : [...ceilingWarnings(model, origins, leaks), ...leakWarnings(leaks)]),
    ],
  };
}

function targetOf(
  { scene, label }: LoadedScene,
  model: PreparedModel,
  positions: readonly Vector3[],
  volumeCubicMetres: number | null,
): Target | undefined {
  if (scene.target === undefined) return undefined;
  // A raft over the seats does not make the room lower.
  const heightMetres = clearHeightMetres(withoutPanels(model), positions);
  return resolveTarget(scene.target, { volumeCubicMetres, heightMetres }, label);
}

function unusedKeyWarnings({
  name,
  audio,
  effects,
  directivity,
  aim,
  roll,
  sensitivityDb,
  powerWatts,
}: Scene["sources"][number]): string[] {
  const unused = (key: string, needed: string): string =>
    `Source ${quote(name)} has ${key} but no ${needed}, so that key does nothing.`;
  return [
    ...(aim && directivity === undefined ? [unused("an aim", "directivity")] : []),
    ...(roll && directivity === undefined ? [unused("a roll", "directivity")] : []),
    ...(sensitivityDb !== undefined && powerWatts === undefined ? [unused("a sensitivityDb", "powerWatts")] : []),
    ...(effects?.length && audio === undefined ? [unused("effects", "audio")] : []),
  ];
}

/** Every other share in a scene is a fraction, and air this dry would dull the treble unnoticed. */
function airWarnings({ air }: Scene): string[] {
  if (!air || air.humidity === 0 || air.humidity > 1) return [];
  return [`air.humidity is ${air.humidity} %, which is drier than a desert. It is in per cent, so write a half as 50.`];
}

export function airOf(scene: Scene): Air {
  const climate = climateOf(scene);
  return climate ? airAt(climate) : LOSSLESS_AIR;
}

function levelTowards(from: Vector3, to: Vector3): Vector3 {
  return directionOf([to[0] - from[0], to[1] - from[1], 0]);
}
