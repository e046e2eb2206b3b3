import type { Air } from "../acoustics/air.ts";
import type { SoundSystem } from "../acoustics/systems/system.ts";
import type { Target } from "../acoustics/targets/limit.ts";
import type { Vector3 } from "../base/vector.ts";
import { sizeWarnings, volumeWarnings } from "../geometry/plausibility.ts";
import { directionOf } from "../render/layouts/listener-frame.ts";
import { findLeaks, type Leaks } from "../tracing/probes/leaks.ts";
import type { LoadedScene } from "./check-scene.ts";
import { clearHeightMetres } from "./clear-height.ts";
import { airOf } from "./climate.ts";
import { finishRoom, type RoomFinishes, readMaterialTables } from "./finish-room.ts";
import { airWarnings, unusedKeyWarnings } from "./key-warnings.ts";
import { ceilingWarnings, leakWarnings } from "./leak-warnings.ts";
import { checkArray } from "./microphone-array.ts";
import { type PreparedPaths, preparePaths } from "./moving/prepare-paths.ts";
import { withoutPanels, withPanels } from "./panels.ts";
import type { Seat } from "./place-seats.ts";
import { placeSeats } from "./place-seats.ts";
import { checkPositions } from "./positions.ts";
import { type PreparedSource, prepareSources, type ReadBytes } from "./prepare-sources.ts";
import type { PreparedModel } from "./prepared-model.ts";
import type { InputFile } from "./scene-files.ts";
import { type SourcesSpace, sourcesSpace } from "./spaces/measure-space.ts";
import { prepareSystems, systemWarnings } from "./systems.ts";
import { resolveTarget } from "./target.ts";

/** A scene with its files read and its positions checked: all that tracing needs. */
export interface PreparedScene extends RoomFinishes {
  loaded: LoadedScene;
  model: PreparedModel;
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
  const { scene } = loaded;
  const namedFiles: InputFile[] = [];
  const readBytes: ReadBytes = async (name) => {
    const { bytes, input } = await files.readFile(name);
    namedFiles.push(input);
    return bytes;
  };
  const tables = await readMaterialTables(loaded, readBytes);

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
  const finished = finishRoom(loaded, tables, { model, sources, space, leaks });
  const positions = [...sources, ...receivers].map(({ position }) => position);
  const target = targetOf(loaded, model, positions, volumeCubicMetres);
  return {
    ...finished,
    target,
    loaded,
    model,
    air: airOf(scene),
    sources,
    systems,
    receivers,
    paths,
    seats,
    space,
    volumeCubicMetres,
    leaks,
    inputs: [...inputs, ...namedFiles],
    warnings: [
      ...room.warnings,
      ...sizeWarnings(model),
      ...volumeWarnings(model, volumeCubicMetres),
      ...tables.warnings,
      ...sourceWarnings,
      ...finished.warnings,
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

function levelTowards(from: Vector3, to: Vector3): Vector3 {
  return directionOf([to[0] - from[0], to[1] - from[1], 0]);
}
