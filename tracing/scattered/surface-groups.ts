import type { Material } from "../../acoustics/material.ts";
import { sum } from "../../base/statistics.ts";
import { MAX_GROUPS } from "../kernel/layout.ts";

/**
 * The group in which each surface's hits are counted. Surfaces with equal coefficients start in one group, and past the
 * limit the smallest of those groups become one. While there is room, each entry of the scene, which is one `Material`,
 * then gets a group of its own, and after them each surface: the largest first.
 */
export function groupSurfaces(materials: readonly Material[], areasSquareMetres: readonly number[]): Uint8Array {
  const setsBy = (keyOf: (surface: number) => unknown): number[][] => {
    const sets = new Map<unknown, number[]>();
    for (const surface of materials.keys()) {
      const key = keyOf(surface);
      if (!sets.get(key)?.push(surface)) sets.set(key, [surface]);
    }
    return [...sets.values()]
      .map((set) => ({ set, area: sum(set.map((surface) => areasSquareMetres[surface])) }))
      .sort((a, b) => b.area - a.area)
      .map(({ set }) => set);
  };

  const groups = new Uint8Array(materials.length);
  const sizes = [materials.length];
  for (const set of [
    ...setsBy((surface) => JSON.stringify(materials[surface])),
    ...setsBy((surface) => materials[surface]),
    ...setsBy((surface) => surface),
  ]) {
    if (sizes.length === MAX_GROUPS) break;
    if (sizes[groups[set[0]]] === set.length) continue;
    sizes[groups[set[0]]] -= set.length;
    for (const surface of set) groups[surface] = sizes.length;
    sizes.push(set.length);
  }
  return groups;
}
