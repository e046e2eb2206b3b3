import { InputError } from "../../base/input-error.ts";
import { openTable } from "../../base/tables/open-table.ts";
import { quote } from "../../base/wording.ts";
import type { Waypoint } from "../../render/moving/pose.ts";
import type { LoadedScene } from "../check-scene.ts";
import { distanceFault } from "../positions.ts";
import type { ReadBytes } from "../prepare-sources.ts";
import type { PreparedModel } from "../prepared-model.ts";
import type { Scene } from "../schema.ts";
import { approachesOf, pathFault, whenAndWhere } from "./check-path.ts";
import { readWaypoints } from "./read-waypoints.ts";

/** The paths of those that move, by name. */
export interface PreparedPaths {
  sources: Map<string, Waypoint[]>;
  receivers: Map<string, Waypoint[]>;
  warnings: string[];
}

type Mover = Scene["sources" | "receivers"][number];

/** Reads each path, and refuses one that leaves the room, goes through a surface or meets a source. */
export async function preparePaths(
  loaded: LoadedScene,
  model: PreparedModel,
  readBytes: ReadBytes,
): Promise<PreparedPaths> {
  const { scene, label } = loaded;
  const paths: PreparedPaths = { sources: new Map(), receivers: new Map(), warnings: [] };
  for (const kind of ["source", "receiver"] as const) {
    for (const { name, path } of scene[`${kind}s`]) {
      if (path === undefined) continue;
      const { waypoints, places, warnings } =
        typeof path === "string"
          ? readWaypoints(await openTable(await readBytes(path), path), path)
          : { waypoints: path, places: [], warnings: [] };
      const fault = pathFault(waypoints, model, scene.model.open);
      if (fault)
        throw new InputError(`${places[fault.index] ?? label}: the path of ${kind} ${quote(name)} ${fault.text}`);
      paths[`${kind}s`].set(name, waypoints);
      paths.warnings.push(...warnings);
    }
  }
  checkDistances(loaded, paths);
  paths.warnings.push(...unusedWarnings(scene, paths));
  return paths;
}

/** One that has no path stands at its position. */
export function waypointsOf(
  paths: Map<string, Waypoint[]>,
  mover: Pick<Waypoint, "position"> & { name: string },
): Waypoint[] {
  return paths.get(mover.name) ?? [{ time: 0, position: mover.position }];
}

function checkDistances({ scene, label }: LoadedScene, paths: PreparedPaths): void {
  const check = (receiver: Mover, source: Mover): void => {
    const approaches = approachesOf(waypointsOf(paths.receivers, receiver), waypointsOf(paths.sources, source));
    for (const approach of [approaches.nearest, approaches.furthest]) {
      const fault = distanceFault(approach.metres, source.name, scene.tracing.maxSeconds);
      if (fault) throw new InputError(`${label}: ${whenAndWhere(approach)}, receiver ${quote(receiver.name)} ${fault}`);
    }
  };
  for (const source of scene.sources) {
    for (const receiver of scene.receivers) if (source.path ?? receiver.path) check(receiver, source);
  }
}

function unusedWarnings({ sources }: Scene, paths: PreparedPaths): string[] {
  return sources.flatMap(({ name, audio, directivity }) => {
    const path = paths.sources.get(name);
    if (!path) return [];
    if (audio === undefined) return [`Source ${quote(name)} has a path but no audio, so that key does nothing.`];
    if (directivity !== undefined || !path.some(({ facing }) => facing)) return [];
    return [`The path of source ${quote(name)} has facings, which do nothing without a directivity.`];
  });
}
