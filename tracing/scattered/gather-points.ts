// Mirror rays from the receivers leave the points at which `kernel/gather.ts` collects scattered sound.
import { BAND_COUNT } from "../../acoustics/bands.ts";
import { mixSeeds } from "../../base/random.ts";
import type { Engine } from "../engine/engine.ts";
import type { TraceJob } from "../job.ts";
import { GATHER_POINT_BYTES, RECEIVER_BYTES, RECEIVER_IS_AT_SURFACE, WAVE_SIZE } from "../kernel/layout.ts";
import type { Sphere } from "../sphere.ts";
import {
  GATHER_RAY_FACTOR,
  MIN_GATHER_RAYS,
  NEAR_RADII,
  SEAT_MAP_RECEIVERS,
  SEAT_MAP_TARGET_SQUARES,
  SEAT_MAP_TILE_SHARE_OF_RADIUS,
  STARTING_IMPORTANCE,
  TARGET_SQUARES,
  TILE_SHARE_OF_RADIUS,
} from "../tuning.ts";
import type { Batch } from "./batch.ts";
import { sendRays } from "./launch.ts";
import { setImportances } from "./transport.ts";

export interface Gathering {
  /** The greatest side of a tile. */
  tileMetres: number;
  /** Within this length of path from a receiver, its own rays scatter too. */
  nearMetres: number;
  /** The targets whose rays are as dense as the gathered sound and the diffuse rain. With 0, the rain is gathered too. */
  gatherSquareMetres: number;
  rainSquareMetres: number;
}

/** `clearanceMetres` is the least distance from any receiver to a surface. */
export function gatheringFor(job: TraceJob, { leastRadiusMetres }: Sphere, clearanceMetres: number): Gathering {
  // Rain costs a test for every ray and receiver, and gathering does not.
  const isSeatMap = job.receiverPositions.length > SEAT_MAP_RECEIVERS;
  const squareMetres = (isSeatMap ? SEAT_MAP_TARGET_SQUARES : TARGET_SQUARES) * leastRadiusMetres ** 2;
  // What an impedance scatters depends on where the sound came from, which a receiver's ray does not know yet.
  const isReciprocal = job.materials.every(({ impedance }) => !impedance);
  const nearMetres = NEAR_RADII * leastRadiusMetres;
  return {
    tileMetres: (isSeatMap ? SEAT_MAP_TILE_SHARE_OF_RADIUS : TILE_SHARE_OF_RADIUS) * leastRadiusMetres,
    nearMetres: isReciprocal && clearanceMetres < nearMetres / 2 ? nearMetres : 0,
    gatherSquareMetres: squareMetres,
    rainSquareMetres: isSeatMap ? 0 : squareMetres,
  };
}

/** Each batch lays points of its own, so that the spread between groups of batches holds their noise too. */
export function layGatherPoints(
  engine: Engine,
  { plan: { transport, receivers, gathering }, rayCount: sourceRays, seed }: Batch,
): void {
  const { kernel } = engine;
  const receiverCount = receivers.byteLength / RECEIVER_BYTES;
  const rayCount = Math.ceil(Math.max(MIN_GATHER_RAYS, GATHER_RAY_FACTOR * Math.sqrt(sourceRays / receiverCount)));
  // These rays start with an energy of 1, however faint the source is in a band.
  const importances = transport.importances.map(
    (importance, at) => (STARTING_IMPORTANCE * importance) / (BAND_COUNT * transport.importances[at % BAND_COUNT]),
  );
  setImportances(engine, { ...transport, importances, scatteredShare: 1 });

  kernel.setTiles(gathering.tileMetres);
  kernel.setGatherPoints(engine.reserve(0));
  for (let receiver = 0; receiver < receiverCount; receiver++) {
    const record = receivers.subarray((receiver * RECEIVER_BYTES) / 4);
    if (record[RECEIVER_IS_AT_SURFACE / 4]) continue;
    sendRays(
      engine,
      { origin: [record[0], record[1], record[2]], rayCount, seed: mixSeeds(seed, receiver) },
      (liveCount) => {
        engine.top = kernel.pointsEnd.value;
        engine.reserve(WAVE_SIZE * GATHER_POINT_BYTES);
        return kernel.bounceFromReceiver(liveCount, receiver, rayCount);
      },
    );
  }
  const pointCount = kernel.pointCount.value;
  const bucketCount = 2 ** Math.ceil(Math.log2(4 * pointCount + 1));
  if (pointCount > 0)
    kernel.fileGatherPoints(engine.reserveZeros(bucketCount), bucketCount, gathering.gatherSquareMetres);
  setImportances(engine, transport);
}
