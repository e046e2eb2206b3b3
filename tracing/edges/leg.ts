import type { Vector3 } from "../../base/vector.ts";
import { endOf, type Wedge } from "../../geometry/edges/wedge.ts";
import { mayShow, type Viewpoint } from "./viewpoint.ts";

/** A point in cylindrical coordinates about an edge. */
export interface About {
  radiusMetres: number;
  /** From the first face, through the air. */
  radians: number;
  alongMetres: number;
}

/** Between two places on an edge, what is seen of it changes. Each is a result of `look`. */
export interface Change {
  fromMetres: number;
  toMetres: number;
  before: number;
  after: number;
}

/** What is seen at an edge's start, and how that changes along it. */
export interface Sight {
  atStart: number;
  changes: Change[];
  /** Whether the changes have been narrowed down. */
  isSharp: boolean;
}

/** The way between a viewpoint and an edge. */
export interface Leg extends About {
  viewpoint: Viewpoint;
  wedge: Wedge;
  /** Of ν · radians, and of νπ, where ν is π over the wedge's angle. */
  cosine: number;
  sine: number;
  halfTurnCosine: number;
  /** Missing until `sightLegs` has looked. All that it sees lies between the two places that follow. */
  sight: Sight | undefined;
  firstMetres: number;
  lastMetres: number;
}

/** Nearer than this, a point is on the edge and has no angle. */
const LEAST_RADIUS_METRES = 1e-4;

/** Puts a point's coordinates about an edge into `about`. */
export function locate(about: About, { start, along, across, normal }: Wedge, point: Vector3): void {
  const x = point[0] - start[0];
  const y = point[1] - start[1];
  const z = point[2] - start[2];
  const u = x * across[0] + y * across[1] + z * across[2];
  const v = x * normal[0] + y * normal[1] + z * normal[2];
  const radians = Math.atan2(v, u);
  about.radiusMetres = Math.max(LEAST_RADIUS_METRES, Math.sqrt(u * u + v * v));
  about.radians = radians < 0 ? radians + 2 * Math.PI : radians;
  about.alongMetres = x * along[0] + y * along[1] + z * along[2];
}

/** The legs between one point and each wedge. They number thousands, so the next point has the same objects. */
export class Legs {
  readonly all: Leg[] = [];
  /** For each wedge, where its legs begin and end in `all`. */
  readonly firsts: Int32Array;
  readonly ends: Int32Array;
  private count = 0;

  /** Only the first `mirroredCount` wedges are looked at in mirrors. */
  constructor(
    private readonly wedges: readonly Wedge[],
    private readonly mirroredCount: number,
  ) {
    this.firsts = new Int32Array(wedges.length);
    this.ends = new Int32Array(wedges.length);
  }

  /** Replaces the legs by those to the wanted wedges. The first viewpoint is the one without a mirror. */
  aim(viewpoints: readonly Viewpoint[], wanted: readonly number[]): void {
    this.count = 0;
    for (let at = 0; at < wanted.length; at++) this.aimAt(wanted[at], viewpoints);
  }

  to(wedge: number): Leg[] {
    return this.all.slice(this.firsts[wedge], this.ends[wedge]);
  }

  /** There is none by a reflection in the wedge's own faces, which its formula holds already. */
  private aimAt(index: number, viewpoints: readonly Viewpoint[]): void {
    const wedge = this.wedges[index];
    this.firsts[index] = this.count;
    this.add(wedge, viewpoints[0]);
    if (index < this.mirroredCount) {
      const end = endOf(wedge);
      for (let at = 1; at < viewpoints.length; at++) {
        const plane = viewpoints[at].mirror?.plane;
        if (plane !== wedge.planes[0] && plane !== wedge.planes[1] && mayShow(viewpoints[at], wedge.start, end))
          this.add(wedge, viewpoints[at]);
      }
    }
    this.ends[index] = this.count;
  }

  /** There is none from behind the faces. */
  private add(wedge: Wedge, viewpoint: Viewpoint): void {
    if (this.count === this.all.length) this.all.push(blankLeg(wedge, viewpoint));
    const leg = this.all[this.count];
    locate(leg, wedge, viewpoint.image);
    if (leg.radians > wedge.angleRadians) return;
    const wedgeIndex = Math.PI / wedge.angleRadians;
    leg.viewpoint = viewpoint;
    leg.wedge = wedge;
    leg.cosine = Math.cos(wedgeIndex * leg.radians);
    leg.sine = Math.sin(wedgeIndex * leg.radians);
    leg.halfTurnCosine = Math.cos(wedgeIndex * Math.PI);
    leg.sight = undefined;
    leg.firstMetres = 0;
    leg.lastMetres = wedge.lengthMetres;
    this.count++;
  }
}

function blankLeg(wedge: Wedge, viewpoint: Viewpoint): Leg {
  return {
    viewpoint,
    wedge,
    radiusMetres: NaN,
    radians: NaN,
    alongMetres: NaN,
    cosine: NaN,
    sine: NaN,
    halfTurnCosine: NaN,
    sight: undefined,
    firstMetres: NaN,
    lastMetres: NaN,
  };
}
