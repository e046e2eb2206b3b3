import { roundPoint } from "../../base/round.ts";
import { median, sum } from "../../base/statistics.ts";
import { distance, type Vector3 } from "../../base/vector.ts";
import { boxHolds, type UprightBox } from "../../geometry/air-space/upright-box.ts";
import type { DeclaredSpace } from "../../geometry/building.ts";
import { doubleAreaVector } from "../../geometry/mesh/measure.ts";
import type { Model } from "../../geometry/read-model.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";
import { type NameTest, nameMentions, surfaceNameTest } from "../materials/name-meanings.ts";
import { type Body, findBodies, widthMetresOf } from "./find-bodies.ts";
import { findStands, isUnderSky, type Stand } from "./find-stands.ts";
import { evidenceFor, isAtticShaped, isUnderPitchedRoof } from "./judge-body.ts";
import type { Space, SpaceKind } from "./space.ts";

/** A model's spaces, with the one that is most likely meant first. They are those that its file declares, if any. */
export function listSpaces(model: PreparedRoom & Pick<Model, "building" | "finishNames">): Space[] {
  return model.building ? rankDeclared(model.building.spaces) : findSpaces(model, surfaceNameTest(model));
}

/** A space counts as so much of its volume: a yard or a corridor is meant only if it is far the largest. */
const WEIGHTS: Record<SpaceKind, number> = {
  room: 1,
  roofless: 0.25,
  service: 0.05,
  attic: 0.02,
  outdoors: 1e-4,
  block: 1,
  zone: 1e-6,
};

function weightOf({ kind, volume }: Pick<Space, "kind" | "volume">): number {
  return WEIGHTS[kind] * (volume ?? 0);
}

export function rankDeclared(spaces: readonly DeclaredSpace[]): Space[] {
  const lowestMetres = spaces.reduce((least, { bounds }) => Math.min(least, bounds.max[2]), Infinity);
  const kindOf = (space: DeclaredSpace): SpaceKind => {
    if (space.isZone) return "zone";
    if (space.isExternal) return "outdoors";
    if (nameMentions(space.name, "service")) return "service";
    return space.inside[2] > lowestMetres && hasPitchedRoof(space) ? "attic" : "room";
  };
  return spaces
    .map((space): Space => {
      const { name, number, id, volumeCubicMetres: volume, inside } = space;
      return { name, kind: kindOf(space), volume, inside: roundPoint(inside, 3), number, id };
    })
    .sort((a, b) => weightOf(b) - weightOf(a));
}

function hasPitchedRoof({ mesh }: DeclaredSpace): boolean {
  let [total, sloping, upright] = [0, 0, 0];
  for (let triangle = 0; triangle < mesh.triangles.length / 3; triangle++) {
    const normal = doubleAreaVector(mesh, triangle);
    const area = Math.hypot(...normal);
    total += area;
    if (Math.abs(normal[2]) < 0.2 * area) upright += area;
    else if (Math.abs(normal[2]) < 0.98 * area) sloping += area;
  }
  return isUnderPitchedRoof(sloping / total, upright / total);
}

/** The order in which bodies are offered. Open air goes before what is blank if it has a stage or seats, and first with both. */
const RANKS = { theatre: -1, interior: 0, plain: 1, venue: 2, blank: 3, ground: 4, solid: 5 };

interface Found extends Omit<Space, "name"> {
  rank: number;
}

interface Judged extends Found {
  volume: number;
  box: UprightBox;
  isPitched: boolean;
  isNarrow: boolean;
}

/** Narrower than this is a corridor, or the inside of a massive wall. */
const PASSAGE_METRES = 2;
/** A whole side of a square is a quarter of the view from within. */
const CANOPY_OPEN_SHARE = 0.25;

/** A canopy that is this small beside the largest body is a recess in its outer face. */
const RECESS_SHARE = 0.01;

/** A band shell or a porch, which is part of the open air around it. */
function isCanopy({ stands }: Body): boolean {
  return sum(stands.map(({ openShare }) => openShare)) > CANOPY_OPEN_SHARE * stands.length;
}

/** Between vaults, or behind a parapet: open above, small, and over a closed body. */
function isHollowInRoof(hollow: Judged, under: Judged): boolean {
  const [x, y, z] = hollow.inside;
  const isSmall = hollow.kind === "roofless" && under.kind === "room" && hollow.volume < under.volume / 4;
  return isSmall && z > under.inside[2] && boxHolds(under.box, [x, y, under.inside[2]]);
}

function findSpaces(prepared: PreparedRoom, isNamed: NameTest): Space[] {
  const stands = findStands(prepared);
  const outdoors = openAir(stands, isNamed);
  const all: Judged[] = [];
  const candidates = findBodies(prepared, stands);
  const largest = Math.max(...candidates.map(({ volumeCubicMetres }) => volumeCubicMetres));
  for (const body of candidates) {
    if (isCanopy(body) && (outdoors || body.volumeCubicMetres < RECESS_SHARE * largest)) continue;
    const rank = RANKS[evidenceFor(prepared, body, isNamed)];
    const { inside, box, volumeCubicMetres: volume } = body;
    const kind = body.isRoofless ? "roofless" : "room";
    const isNarrow = widthMetresOf(body) < PASSAGE_METRES;
    all.push({ kind, volume, inside, rank, box, isPitched: isAtticShaped(body), isNarrow });
  }
  const bodies = all.filter((body) => !all.some((other) => isHollowInRoof(body, other)));
  const bestRank = Math.min(outdoors?.rank ?? Infinity, ...bodies.map(({ rank }) => rank));
  for (const body of bodies) {
    const isOver = ({ inside: [x, y, z] }: Found): boolean =>
      z < body.box.min[2] && boxHolds(body.box, [x, y, body.inside[2]]);
    if (body.rank >= RANKS.blank && body.rank > bestRank) body.kind = "block";
    else if (body.isPitched && bodies.some(isOver)) body.kind = "attic";
    else if (body.isNarrow && body.kind === "room" && bodies.some(({ isNarrow }) => !isNarrow)) body.kind = "service";
  }
  const found: Found[] = [...bodies, ...(outdoors?.rank === bestRank ? [outdoors] : [])];
  // An attic has no better claim for its named roof than the blank rooms under it.
  const rankOf = ({ kind, rank }: Found): number => (kind === "attic" ? RANKS.blank : rank);
  return named(found.sort((a, b) => rankOf(a) - rankOf(b) || weightOf(b) - weightOf(a)));
}

/** The ground under the sky. A model that is only the outside of a solid has none. */
function openAir(stands: readonly Stand[], isNamed: NameTest): Found | undefined {
  const open = stands.filter((stand) => isUnderSky(stand) && !isNamed(stand.surface, "ceiling"));
  const lowestMetres = stands.reduce((least, { foot }) => Math.min(least, foot[2]), Infinity);
  const onStage = open.filter(({ surface }) => isNamed(surface, "stage"));
  const isSeating = ({ surface }: Stand): boolean => isNamed(surface, "seats", "audience", "pews");
  const onSeats = open.filter(isSeating);
  const onGround = open.filter(({ foot }) => foot[2] < lowestMetres + 1);
  const chosen = [onStage, onSeats, onGround].find((some) => some.length > 0);
  if (!chosen) return undefined;
  // A hall's stage and seating may stick out through its walls a little.
  const isTheatre =
    onSeats.length > stands.filter(isSeating).length / 2 && stands.some(({ surface }) => isNamed(surface, "stage"));
  const rank = isTheatre ? RANKS.theatre : chosen === onGround ? RANKS.ground : RANKS.venue;
  return { kind: "outdoors", volume: null, inside: middleOf(chosen, ({ point }) => point).point, rank };
}

/** The item nearest to the median of them all. */
export function middleOf<Item>(items: readonly Item[], pointOf: (item: Item) => Vector3): Item {
  const [x, y, z] = [0, 1, 2].map((axis) => median(items.map((item) => pointOf(item)[axis])));
  const offsetMetres = (item: Item): number => distance(pointOf(item), [x, y, z]);
  return items.reduce((best, item) => (offsetMetres(item) < offsetMetres(best) ? item : best));
}

function named(spaces: readonly Found[]): Space[] {
  const counts = new Map<string, number>();
  return spaces.map(({ kind, volume, inside }) => {
    const noun = kind === "roofless" || kind === "service" ? "room" : kind;
    counts.set(noun, (counts.get(noun) ?? 0) + 1);
    const name = kind === "outdoors" ? "open air" : `${noun} ${counts.get(noun)}`;
    return { name, kind, volume: volume && Number(volume.toPrecision(3)), inside: roundPoint(inside, 3) };
  });
}
