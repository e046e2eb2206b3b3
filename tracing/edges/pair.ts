import { type BandValues, mapBands } from "../../acoustics/bands.ts";
import type { ComplexGain } from "../../acoustics/complex-gain.ts";
import { directivityPressure } from "../../acoustics/directivity.ts";
import { mirrorGain } from "../../acoustics/impedance/mirror.ts";
import type { Arrival } from "../../acoustics/sound-field.ts";
import { distance, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import type { TraceJob } from "../job.ts";
import type { PreparedRoom } from "../prepare.ts";
import { imageOf } from "../specular/images.ts";
import { decayTable } from "./edge-integral.ts";
import { SAME_IMAGE_METRES } from "./interference.ts";
import type { Viewpoint } from "./viewpoint.ts";

/** What of a job the exact paths depend on. */
export type PathJob = Pick<
  TraceJob,
  "materials" | "air" | "sourcePosition" | "directivity" | "specularOrder" | "maxSeconds"
>;

/** A source and a receiver, with the mirror paths between them. */
export class Pair {
  readonly decay: Float64Array;
  private readonly sent?: (unitDirection: Vector3) => BandValues;
  /** Of the surfaces whose reflection is the same at every angle. */
  private readonly plainGains = new Map<number, ComplexGain>();

  constructor(
    readonly prepared: PreparedRoom,
    readonly job: PathJob,
    readonly receiver: Vector3,
    readonly arrivals: readonly Arrival[],
  ) {
    this.decay = decayTable(job.air.speedMetresPerSecond);
    this.sent = job.directivity && directivityPressure(job.directivity);
  }

  reflection(surface: number, cosine: number, pathMetres: number): ComplexGain {
    const material = this.job.materials[surface];
    const gain = this.plainGains.get(surface) ?? mirrorGain(material, cosine, pathMetres, this.job.air);
    if (!material.impedance) this.plainGains.set(surface, gain);
    return gain;
  }

  /** The factor on pressure from the source's directivity and the air, on a path that sets out towards a point. */
  carried(towards: Vector3, pathMetres: number): BandValues {
    const { sourcePosition, air } = this.job;
    const sent = this.sent?.(normalise(subtract(towards, sourcePosition)));
    return mapBands((band) => (sent?.[band] ?? 1) * Math.exp((-air.attenuationPerMetre[band] * pathMetres) / 2));
  }

  /** The source mirrored in the first viewpoint's mirror, then in `planes`, and then in the second's. */
  imageBy(from: Viewpoint, planes: readonly number[], to: Viewpoint): Vector3 {
    const sequence = [...planes];
    if (from.mirror) sequence.unshift(from.mirror.plane);
    if (to.mirror) sequence.push(to.mirror.plane);
    return imageOf(this.job.sourcePosition, sequence, this.prepared.room.planes);
  }

  /** Whether back-tracing found the mirror path of that image. It is undefined if it did not look so far. */
  hears(from: Viewpoint, planes: readonly number[], to: Viewpoint): boolean | undefined {
    const order = (from.mirror ? 1 : 0) + planes.length + (to.mirror ? 1 : 0);
    if (order > this.job.specularOrder) return undefined;
    const image = this.imageBy(from, planes, to);
    return this.arrivals.some(({ imagePosition }) => distance(imagePosition, image) < SAME_IMAGE_METRES);
  }
}
