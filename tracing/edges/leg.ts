import type { Vector3 } from "../../base/vector.ts";
import type { Wedge } from "../../geometry/edges/wedge.ts";
import type { Viewpoint } from "./viewpoint.ts";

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

export function about({ start, along, across, normal }: Wedge, point: Vector3): About {
  const x = point[0] - start[0];
  const y = point[1] - start[1];
  const z = point[2] - start[2];
  const u = x * across[0] + y * across[1] + z * across[2];
  const v = x * normal[0] + y * normal[1] + z * normal[2];
  const radians = Math.atan2(v, u);
  return {
    radiusMetres: Math.max(LEAST_RADIUS_METRES, Math.sqrt(u * u + v * v)),
    radians: radians < 0 ? radians + 2 * Math.PI : radians,
    alongMetres: x * along[0] + y * along[1] + z * along[2],
  };
}

/** There is none from behind the faces, nor by a reflection in them, which the edge's formula holds already. */
export function legTo(wedge: Wedge, viewpoint: Viewpoint): Leg | undefined {
  const plane = viewpoint.mirror?.plane;
  if (plane === wedge.planes[0] || plane === wedge.planes[1]) return undefined;
  const { radiusMetres, radians, alongMetres } = about(wedge, viewpoint.image);
  if (radians > wedge.angleRadians) return undefined;
  const wedgeIndex = Math.PI / wedge.angleRadians;
  return {
    viewpoint,
    wedge,
    radiusMetres,
    radians,
    alongMetres,
    cosine: Math.cos(wedgeIndex * radians),
    sine: Math.sin(wedgeIndex * radians),
    halfTurnCosine: Math.cos(wedgeIndex * Math.PI),
    sight: undefined,
    firstMetres: 0,
    lastMetres: wedge.lengthMetres,
  };
}
