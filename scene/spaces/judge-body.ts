// Rules of thumb that tell a room from the inside of a solid. They decide only what is offered first.

import { advance, scale } from "../../base/vector.ts";
import { RayList } from "../../tracing/cast.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";
import type { Contact } from "../../tracing/probes/air.ts";
import type { NameTest } from "../materials/name-meanings.ts";
import type { Body } from "./find-bodies.ts";

/**
 * - `solid`: what is round it is named as a thing, such as a cupboard, a stage or a neighbour; or blank and low.
 * - `blank`: one surface all round, and nothing in it.
 * - `plain`: the same, on a floor of its own.
 * - `interior`: it has thick walls, furniture, several finishes, or named walls.
 */
export type Evidence = "solid" | "blank" | "plain" | "interior";

/** A blank box that is lower than building codes let a room be is a platform. */
const LOWEST_CEILING_METRES = 2.3;
const THICKEST_WALL_METRES = 0.8;
const FURNITURE_METRES = { least: 0.1, most: 1.3 };

const facesUp = ({ normal }: Contact): boolean => normal[2] > 0.9;
const isUpright = ({ normal }: Contact): boolean => Math.abs(normal[2]) < 0.2;

export function evidenceFor(prepared: PreparedRoom, body: Body, isNamed: NameTest): Evidence {
  const { contacts } = body.air;
  const above = contacts.filter((contact) => !facesUp(contact));
  const isThing = ({ surface }: Contact): boolean =>
    isNamed(surface, "surroundings") ||
    (isNamed(surface, "furniture", "stage", "seats", "audience", "structure") && !isNamed(surface, "ceiling"));
  const overhead = above.filter(({ normal }) => normal[2] < -0.5);
  if (shareOf(above, isThing) > 0.8 && shareOf(overhead, isThing) > 0.8) return "solid";

  const surfacesAbove = new Set(above.map(({ surface }) => surface));
  const isLined = [...surfacesAbove].some((surface) => isNamed(surface, "wall", "ceiling"));
  if (body.isRoofless || isLined || surfacesAbove.size > 1 || isFurnished(body) || hasThickWalls(prepared, body)) {
    return "interior";
  }
  const isOwnFloor = ({ surface }: Contact): boolean =>
    !surfacesAbove.has(surface) && !isNamed(surface, "surroundings", "soil", "grass");
  if (contacts.some(isOwnFloor)) return "plain";
  return body.stands.every(({ heightMetres }) => heightMetres < LOWEST_CEILING_METRES) ? "solid" : "blank";
}

/** Mostly under slopes, with little upright wall. */
export function isUnderPitchedRoof(slopingShare: number, uprightShare: number): boolean {
  return slopingShare > 0.3 && uprightShare < 0.25;
}

export function isAtticShaped({ air: { contacts } }: Body): boolean {
  return isUnderPitchedRoof(
    shareOf(contacts, ({ normal }) => normal[2] < -0.2 && normal[2] > -0.98),
    shareOf(contacts, isUpright),
  );
}

function isFurnished({ air, box }: Body): boolean {
  return air.contacts.some((contact) => {
    const heightMetres = contact.position[2] - box.min[2];
    return contact.normal[2] > 0.999 && heightMetres > FURNITURE_METRES.least && heightMetres < FURNITURE_METRES.most;
  });
}

/** Whether most of the walls have a second face close behind them. */
function hasThickWalls(prepared: PreparedRoom, { air }: Body): boolean {
  const walls = air.contacts.filter(isUpright);
  const rays = new RayList(prepared, walls.length);
  for (const [ray, { position, normal }] of walls.entries())
    rays.aim(ray, advance(position, normal, -0.01), scale(normal, -1));
  return shareOf([...rays.cast().distancesMetres], (metres) => metres < THICKEST_WALL_METRES) > 0.6;
}

function shareOf<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / (items.length || 1);
}
