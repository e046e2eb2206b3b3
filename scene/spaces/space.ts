import type { Vector3 } from "../../base/vector.ts";
import { withCommas } from "../../base/wording.ts";

/**
 * - `roofless`: a floor and walls, with no ceiling.
 * - `service`: a corridor, store or the like, by its name or its width.
 * - `block`: closed and blank, as the inside of a neighbour's mass or of a stage is.
 * - `zone`: a space of an IFC file that overlaps others, such as a gross floor area.
 */
export type SpaceKind = "room" | "roofless" | "service" | "attic" | "outdoors" | "block" | "zone";

/** A body of air in a model, as `check --json` lists it. */
export interface Space {
  name: string;
  kind: SpaceKind;
  /** In m³. Null in the open air. */
  volume: number | null;
  /** A point at which somebody could stand in it. */
  inside: Vector3;
  /** The room number and GlobalId of an IFC space. */
  number?: string;
  id?: string;
}

export function formatVolume(cubicMetres: number): string {
  return `${withCommas(Number(cubicMetres.toPrecision(4)))} m³`;
}

/** `"Music room" (101, 189 m³)`. */
export function describeSpace({ name, number, volume }: Pick<Space, "name" | "number" | "volume">): string {
  const details = [...(number && number !== name ? [number] : []), ...(volume ? [formatVolume(volume)] : [])];
  return `${JSON.stringify(name)}${details.length > 0 ? ` (${details.join(", ")})` : ""}`;
}

export function describeSome(spaces: readonly Pick<Space, "name" | "number" | "volume">[], count = 8): string {
  const shown = spaces.slice(0, count).map(describeSpace).join(", ");
  return spaces.length > count ? `${shown} and ${spaces.length - count} more` : shown;
}
