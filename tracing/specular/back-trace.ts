import { mapBands } from "../../acoustics/bands.ts";
import { multiplyGains } from "../../acoustics/complex-gain.ts";
import { directivityPressure, polarityOf } from "../../acoustics/directivity.ts";
import { mirrorReflection } from "../../acoustics/impedance/mirror.ts";
import type { Arrival } from "../../acoustics/sound-field.ts";
import { normalise, subtract, type Vector3 } from "../../base/vector.ts";
import type { TraceJob } from "../job.ts";
import type { PreparedRoom } from "../prepare.ts";
import type { Sphere } from "../sphere.ts";
import { MAX_EXAMINED_PATHS } from "../tuning.ts";
import { confirmPaths, type MirrorPath } from "./confirm.ts";
import { enumerableOrder, enumerateSequences } from "./enumerate.ts";
import { imageKey, incidenceCosines, type Sequence } from "./images.ts";
import { PathSet } from "./path-set.ts";
import { proposeSequences } from "./propose.ts";

/** The mirror paths that back-tracing has dealt with, and that the rays must therefore leave out. */
export interface ExaminedPaths {
  /** All paths up to this order. */
  enumeratedOrder: number;
  /** From there up to this order, those in `table`. */
  specularOrder: number;
  table: Int32Array;
}

/** The exact mirror arrivals at each receiver, earliest first, and the planes that each meets. */
export function backTrace(
  prepared: PreparedRoom,
  job: TraceJob,
  sphere: Sphere,
  enumerationBudget: number,
): { arrivals: Arrival[][]; sequences: Sequence[][]; examined: ExaminedPaths } {
  const { sourcePosition: source, receiverPositions: receivers, specularOrder } = job;
  const enumeratedOrder = enumerableOrder(prepared.room, specularOrder, enumerationBudget);
  const candidates = enumerateSequences(prepared.room, source, receivers, enumeratedOrder);
  const examined = new PathSet(prepared.tree);
  const search = { source, receivers, fromOrder: enumeratedOrder + 1, toOrder: specularOrder, sphere };
  const seenImages = new Set<string>();
  for (const proposals of proposeSequences(prepared, search)) {
    for (const { sequence, receiver } of proposals) {
      if (!examined.add(sequence, receiver)) continue;
      // Square walls give one image by many sequences, and one ray towards it finds the real one.
      const target = `${receiver} ${imageKey(source, sequence, prepared.room.planes)}`;
      if (seenImages.has(target)) continue;
      seenImages.add(target);
      candidates[receiver].push(sequence);
    }
    seenImages.clear();
    if (examined.size > MAX_EXAMINED_PATHS) break;
  }

  const found = receivers.map((receiver, index) => {
    const paths = confirmPaths(prepared, source, receiver, candidates[index]);
    for (const { image, sequence } of paths) {
      if (sequence.length > enumeratedOrder)
        examined.addImage(subtract(image, prepared.tree.centre), sequence.length, index);
    }
    return paths
      .map((path) => ({ arrival: arrivalBy(path, receiver, prepared, job), sequence: path.sequence }))
      .filter(
        ({ arrival: { energy, timeSeconds, surfaces } }) =>
          energy.some((value) => value > 0) && (timeSeconds < job.maxSeconds || surfaces.length === 0),
      );
  });
  return {
    arrivals: found.map((each) => each.map(({ arrival }) => arrival)),
    sequences: found.map((each) => each.map(({ sequence }) => sequence)),
    examined: { enumeratedOrder, specularOrder, table: examined.toTable() },
  };
}

/** The energy is Π (1 − α)(1 − s) · exp(−m · d) / d², times what the source sends that way. */
function arrivalBy(path: MirrorPath, receiver: Vector3, { room }: PreparedRoom, job: TraceJob): Arrival {
  const { lengthMetres } = path;
  const leaving = normalise(subtract(path.points[0] ?? receiver, job.sourcePosition));
  const sent = job.directivity && directivityPressure(job.directivity)(leaving);
  const materials = path.surfaces.map((surface) => job.materials[surface]);
  const cosines = incidenceCosines(path.image, path.sequence, receiver, room.planes);
  const reflections = materials.map((material, at) => mirrorReflection(material, cosines[at], lengthMetres, job.air));
  const factors = [sent && polarityOf(sent), ...reflections.map(({ factor }) => factor)].filter(
    (factor) => factor !== undefined,
  );
  const mirrored = (band: number): number =>
    reflections.reduce(
      (share, { reflectance }, at) => share * reflectance[band] * (1 - materials[at].scattering[band]),
      1,
    );
  const carried = (band: number): number =>
    Math.exp(-job.air.attenuationPerMetre[band] * lengthMetres) / lengthMetres ** 2;
  return {
    timeSeconds: lengthMetres / job.air.speedMetresPerSecond,
    imagePosition: path.image,
    energy: mapBands((band) => (sent?.[band] ?? 1) ** 2 * mirrored(band) * carried(band)),
    surfaces: path.surfaces.map((surface) => room.surfaceNames[surface]),
    reflectionPoints: path.points,
    ...(factors.length > 0 && { factor: factors.reduce(multiplyGains) }),
  };
}
