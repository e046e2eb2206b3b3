import { add, distance, dot, length, normalise, subtract, type Vector3, vectorAt } from "../../base/vector.ts";
import { castRay, RayList } from "../cast.ts";
import type { PreparedRoom } from "../prepare.ts";
import { imageOf, type Sequence } from "./images.ts";

/** A path from source to receiver by mirror reflections alone. Its lists run from the source on. */
export interface MirrorPath {
  sequence: Sequence;
  surfaces: number[];
  points: Vector3[];
  image: Vector3;
  lengthMetres: number;
}

/**
 * Symmetric positions send paths exactly through edges, where rounding would decide. Looking from a hair's breadth
 * away, in no special direction, decides for all paths alike. Lengths are still measured from the true position.
 */
const NUDGE_METRES: Vector3 = [1.37e-4, 0.83e-4, 1.91e-4];

/** Walls that are square but for rounding give images this close, whichever is met first. */
const SAME_IMAGE_METRES = 0.002;

/** The real paths among the candidates, each once, shortest first. */
export function confirmPaths(
  prepared: PreparedRoom,
  source: Vector3,
  receiver: Vector3,
  candidates: Sequence[],
): MirrorPath[] {
  const byOrder: Sequence[][] = [];
  for (const sequence of candidates) {
    byOrder[sequence.length] ??= [];
    byOrder[sequence.length].push(sequence);
  }
  const eye = eyeBeside(prepared, receiver);
  const paths = byOrder.flatMap((sequences) => traceBack(prepared, { source, receiver, eye }, sequences));
  paths.sort((a, b) => a.lengthMetres - b.lengthMetres);
  return paths.filter((path, index) => {
    for (
      let other = index - 1;
      other >= 0 && path.lengthMetres - paths[other].lengthMetres < SAME_IMAGE_METRES;
      other--
    ) {
      if (isSamePath(path, paths[other])) return false;
    }
    return true;
  });
}

/** The nudged receiver. Beside a surface, the nudge is mirrored in one axis or more, so as not to pass through it. */
function eyeBeside(prepared: PreparedRoom, receiver: Vector3): Vector3 {
  const [x, y, z] = NUDGE_METRES;
  const nudges = [z, -z].flatMap((up) => [y, -y].flatMap((left) => [x, -x].map((ahead): Vector3 => [ahead, left, up])));
  const isClear = (nudge: Vector3): boolean =>
    (castRay(prepared, receiver, normalise(nudge))?.distanceMetres ?? Infinity) > 2 * length(nudge);
  return add(receiver, nudges.find(isClear) ?? [0, 0, 0]);
}

type Route = Pick<MirrorPath, "sequence" | "image">;

/** Paths by the same planes to the same image are one, even if they meet a corner's walls in another order. */
function isSamePath(a: Route, b: Route): boolean {
  const planesOf = ({ sequence }: Route): string => sequence.toSorted().join();
  return distance(a.image, b.image) < SAME_IMAGE_METRES && planesOf(a) === planesOf(b);
}

/** Follows a ray from the receiver towards each sequence's image, and keeps it if what it meets leads to the source. */
function traceBack(
  prepared: PreparedRoom,
  { source, receiver, eye }: Record<"source" | "receiver" | "eye", Vector3>,
  sequences: Sequence[],
): MirrorPath[] {
  const { planes } = prepared.room;
  const images = sequences.map((sequence) => imageOf(source, sequence, planes));
  const rays = new RayList(prepared, sequences.length);
  for (const [ray, image] of images.entries()) rays.aim(ray, eye, normalise(subtract(image, eye)));
  const bounces = sequences[0]
    .map(() => {
      rays.cast().moveToHits().mirror();
      return { planes: rays.planes.slice(), surfaces: rays.surfaces.slice(), points: rays.origins.slice() };
    })
    .reverse();

  const escaped = sequences.map((_, ray) => rays.isLost(ray));
  rays.cast();
  return sequences.flatMap((proposed, ray) => {
    // The source must lie ahead on the last segment, and nearer than anything that the segment meets.
    const aheadMetres = dot(subtract(source, vectorAt(rays.origins, ray)), vectorAt(rays.directions, ray));
    if (escaped[ray] || !(aheadMetres > 0 && aheadMetres < rays.distancesMetres[ray])) return [];
    const sequence = bounces.map((bounce) => bounce.planes[ray]);
    const image = imageOf(source, sequence, planes);
    if (!isSamePath({ sequence, image }, { sequence: proposed, image: images[ray] })) return [];
    const surfaces = bounces.map((bounce) => bounce.surfaces[ray]);
    const points = bounces.map((bounce) => vectorAt(bounce.points, ray));
    return [{ sequence, surfaces, points, image, lengthMetres: distance(image, receiver) }];
  });
}
