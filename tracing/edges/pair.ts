import type { BandValues } from "../../acoustics/bands.ts";
import { bandOfOctave, type ComplexGain, GAIN_COUNT } from "../../acoustics/complex-gain.ts";
import { directivityPressure } from "../../acoustics/directivity.ts";
import { mirrorGain } from "../../acoustics/impedance/mirror.ts";
import type { Arrival } from "../../acoustics/sound-field.ts";
import { distance, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import type { TraceJob } from "../job.ts";
import type { PreparedRoom } from "../prepare.ts";
import { imageOf } from "../specular/images.ts";
import { decayTable } from "./edge-integral.ts";
import { zeroGain } from "./gains.ts";
import { SAME_IMAGE_METRES } from "./interference.ts";
import { SightLines } from "./look.ts";
import type { Viewpoint } from "./viewpoint.ts";

/** What of a job the exact paths depend on. */
export type PathJob = Pick<
  TraceJob,
  "materials" | "air" | "sourcePosition" | "directivity" | "specularOrder" | "maxSeconds"
>;

/** What all the receivers of a source have in common. */
export class Setting {
  readonly decay: Float64Array;
  readonly lines: SightLines;
  private readonly sent?: (unitDirection: Vector3) => BandValues;
  /** Of the surfaces whose reflection is the same at every angle. */
  private readonly plainGains: (ComplexGain | undefined)[];

  constructor(
    readonly prepared: PreparedRoom,
    readonly job: PathJob,
  ) {
    this.decay = decayTable(job.air.speedMetresPerSecond);
    this.lines = new SightLines(prepared);
    this.sent = job.directivity && directivityPressure(job.directivity);
    this.plainGains = job.materials.map(() => undefined);
  }

  reflection(surface: number, cosine: number, pathMetres: number): ComplexGain {
    const material = this.job.materials[surface];
    const gain = this.plainGains[surface] ?? mirrorGain(material, cosine, pathMetres, this.job.air);
    if (!material.impedance) this.plainGains[surface] = gain;
    return gain;
  }

  /** The gain from the source's directivity and the air, on a path that sets out towards a point. */
  carried(towards: Vector3, pathMetres: number): number[] {
    const { sourcePosition, air } = this.job;
    const sent = this.sent?.(normalise(subtract(towards, sourcePosition)));
    const gain = zeroGain();
    for (let octave = 0; octave < GAIN_COUNT; octave++) {
      const band = bandOfOctave(octave);
      gain[2 * octave] = (sent ? sent[band] : 1) * Math.exp((-air.attenuationPerMetre[band] * pathMetres) / 2);
    }
    return gain;
  }

  /** The source mirrored in the first viewpoint's mirror, then in `planes`, and then in the second's. */
  imageBy(from: Viewpoint, planes: readonly number[], to: Viewpoint): Vector3 {
    const sequence = from.mirror ? [from.mirror.plane].concat(planes) : planes.slice();
    if (to.mirror) sequence.push(to.mirror.plane);
    return imageOf(this.job.sourcePosition, sequence, this.prepared.room.planes);
  }
}

/** A source and a receiver, with the mirror paths between them. */
export interface Pair {
  setting: Setting;
  receiver: Vector3;
  arrivals: readonly Arrival[];
}

/** Whether back-tracing found the mirror path of that image. It is undefined if it did not look so far. */
export function hears(
  { setting, arrivals }: Pair,
  from: Viewpoint,
  planes: readonly number[],
  to: Viewpoint,
): boolean | undefined {
  const order = (from.mirror ? 1 : 0) + planes.length + (to.mirror ? 1 : 0);
  if (order > setting.job.specularOrder) return undefined;
  const image = setting.imageBy(from, planes, to);
  return arrivals.some(({ imagePosition }) => distance(imagePosition, image) < SAME_IMAGE_METRES);
}
