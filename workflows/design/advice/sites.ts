// Which surfaces can take a treatment, and how much of each.

import { InputError } from "../../../base/input-error.ts";
import { didYouMean } from "../../../base/nearest-word.ts";
import { mean, sum } from "../../../base/statistics.ts";
import { cross, length, subtract, type Vector3 } from "../../../base/vector.ts";
import { quote, quoteSome } from "../../../base/wording.ts";
import { matchesGlob } from "../../../geometry/names.ts";
import { guessingRule } from "../../../scene/materials/guess-material.ts";
import { groupOf } from "../../../scene/materials/library.ts";
import { finishName } from "../../../scene/materials/name-meanings.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";

export const ROLES = ["ceiling", "wall", "floor"] as const;

export type Role = (typeof ROLES)[number];

export interface Site {
  surface: number;
  role: Role;
  areaSquareMetres: number;
  /** The most of it that may be covered. */
  maxShare: number;
}

/** Lights and vents take up some of a ceiling, and boards, doors and cupboards more of a wall. */
const MAX_SHARES: Record<Role, number> = { ceiling: 0.9, wall: 0.6, floor: 1 };

/** Smaller surfaces than these do little, and nobody wants a list of forty. */
const MAX_SITES = 12;
const LEAST_AREA_SHARE = 0.01;
/** A surface that is less than this of any one role, as when a whole room is one layer, is treated like a wall. */
const LEAST_ROLE_SHARE = 0.7;

const FIXED_GROUPS = ["glazing", "seats", "audience"];
const FIXED_MATERIALS = /^(door|opening|stage-opening|ventilation|water|gravel|soil|green-wall)/;

/** `vary` names the only surfaces that may be treated, whatever they are made of and over their whole area. */
export function findSites(prepared: PreparedScene, vary?: readonly string[]): Site[] {
  const { surfaceNames } = prepared.model.room;
  const unmatched = vary?.find((pattern) => !surfaceNames.some((name) => matchesGlob(pattern, name)));
  if (unmatched !== undefined) {
    const hint = didYouMean(unmatched, surfaceNames) || ` The model has ${quoteSome(surfaceNames)}.`;
    throw new InputError(`${prepared.loaded.label}: no surface matches ${quote(unmatched)}.${hint}`);
  }
  const areas = prepared.space.surfaceAreasSquareMetres;
  const leastSquareMetres = LEAST_AREA_SHARE * sum(areas);
  const isFree = (surface: number): boolean =>
    vary
      ? areas[surface] > 0 && vary.some((pattern) => matchesGlob(pattern, surfaceNames[surface]))
      : areas[surface] > leastSquareMetres && !isFixed(prepared, surface);
  const byRole = areasByRole(prepared);
  return [...areas.keys()]
    .filter(isFree)
    .sort((a, b) => areas[b] - areas[a])
    .slice(0, MAX_SITES)
    .map((surface) => {
      const shareOf = (role: Role): number => byRole[surface][role] / sum(Object.values(byRole[surface]));
      const role = ROLES.find((each) => shareOf(each) >= LEAST_ROLE_SHARE) ?? "wall";
      const usable: Role[] = role === "wall" ? ["ceiling", "wall"] : [role];
      const maxShare = vary ? 1 : sum(usable.map((each) => shareOf(each) * MAX_SHARES[each]));
      return { surface, role, areaSquareMetres: areas[surface], maxShare };
    });
}

/** By its material, or by its name. */
function isFixed({ libraryNames, model }: PreparedScene, surface: number): boolean {
  const [guessed, meaning] = guessingRule(finishName(model, surface)) ?? [];
  if (meaning === "furniture" || meaning === "writingBoard") return true;
  return [libraryNames[surface], guessed].some(
    (name) => name !== undefined && (FIXED_GROUPS.includes(groupOf(name) ?? "") || FIXED_MATERIALS.test(name)),
  );
}

/** A face that slopes by less than 45° is a ceiling if it is above the nearest person, and otherwise a floor. */
function areasByRole({ model: { room }, sources, receivers, seats }: PreparedScene): Record<Role, number>[] {
  const people = [...sources, ...receivers, ...seats].map(({ position }) => position);
  const sample = people.filter((_, index) => index % Math.ceil(people.length / 32) === 0);
  const areas = room.surfaceNames.map(() => ({ ceiling: 0, wall: 0, floor: 0 }));
  for (const [triangle, surface] of room.surfaceOfTriangle.entries()) {
    const [a, b, c] = [0, 1, 2].map((corner): Vector3 => {
      const at = 3 * room.triangles[3 * triangle + corner];
      return [room.positions[at], room.positions[at + 1], room.positions[at + 2]];
    });
    const normal = cross(subtract(b, a), subtract(c, a));
    const isLevel = Math.abs(normal[2]) > Math.SQRT1_2 * length(normal);
    const isOverhead = (): boolean => {
      const apart = ([x, y]: Vector3): number => Math.hypot(x - a[0], y - a[1]);
      const nearest = sample.reduce((best, next) => (apart(next) < apart(best) ? next : best));
      return mean([a[2], b[2], c[2]]) > nearest[2];
    };
    areas[surface][isLevel ? (isOverhead() ? "ceiling" : "floor") : "wall"] += length(normal) / 2;
  }
  return areas;
}
