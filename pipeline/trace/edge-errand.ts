import type { Vector3 } from "../../base/vector.ts";
import { type EdgeSearch, type EdgeSetting, searchEdgesHere } from "../../tracing/edge-search.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";
import type { BatchRunner } from "../../tracing/trace.ts";
import { delegate, type Errand, freeWorker } from "../threads/errands.ts";
import type { TraceWorker } from "../threads/trace-pool.ts";
import { type PackedPaths, packPaths, unpackPaths } from "./packed-paths.ts";

/** What is left out is as in the worker's order before. */
interface EdgeOrder {
  prepared?: PreparedRoom;
  source?: Omit<EdgeSetting, "prepared">;
  receivers: readonly Vector3[];
  mirrorPaths: PackedPaths;
}

/** A plainer room's edges are found before a worker has loaded the code. */
const MIN_SHARED_TRIANGLES = 100;

const lastSent = new WeakMap<TraceWorker, EdgeSetting>();

/** Has a worker look from the source at once, and later for the receivers, while the other threads trace rays. */
export function searchEdgesOn(runner: BatchRunner | undefined, setting: EdgeSetting): EdgeSearch {
  const { prepared, ...source } = setting;
  const worker = prepared.room.triangles.length / 3 >= MIN_SHARED_TRIANGLES && freeWorker(runner);
  if (!worker) return searchEdgesHere(setting);
  const search: EdgeSearch = async (receivers, arrivals) => {
    const last = lastSent.get(worker);
    const order: EdgeOrder = {
      prepared: last?.prepared.room === prepared.room ? undefined : { room: prepared.room, tree: prepared.tree },
      source: last === setting ? undefined : source,
      receivers,
      mirrorPaths: packPaths(arrivals.map((each) => ({ arrivals: each, edgePaths: [] }))),
    };
    lastSent.set(worker, setting);
    const here = async (): Promise<PackedPaths> => packPaths(await searchEdgesHere(setting)(receivers, arrivals));
    return unpackPaths(await delegate(worker, EDGE_ERRAND, { order, here }));
  };
  search([], []).catch(() => undefined);
  return search;
}

let room: PreparedRoom;
let search: EdgeSearch | undefined;

export const EDGE_ERRAND: Errand<EdgeOrder, PackedPaths> = {
  name: "edges",
  async run({ prepared, source, receivers, mirrorPaths }) {
    room = prepared ?? room;
    if (source) {
      // Cleared first, so that a throw does not leave the last source's search in use.
      search = undefined;
      search = searchEdgesHere({ prepared: room, ...source });
    }
    if (!search) throw new Error("There is no source.");
    return packPaths(
      await search(
        receivers,
        unpackPaths(mirrorPaths).map(({ arrivals }) => arrivals),
      ),
    );
  },
};
