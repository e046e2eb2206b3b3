import type { Vector3 } from "./vector.ts";

/** Never −0, which would be written as such. */
export function roundTo(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}

export function roundPoint([x, y, z]: Vector3, decimals: number): [number, number, number] {
  return [roundTo(x, decimals), roundTo(y, decimals), roundTo(z, decimals)];
}
