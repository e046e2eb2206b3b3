import type { Compliance } from "../../../acoustics/targets/judge.ts";
import { LIMITED_FIGURES } from "../../../acoustics/targets/limit.ts";

/** The limit, narrowed so that a prediction within it has its whole range within the real one, where there is room. */
export function withMargin(row: Compliance): Compliance {
  const { parameter, value, range } = row;
  if (value === null || !range || row.passes === null) return row;
  // A time's range is a share of it.
  const isScaled = LIMITED_FIGURES[parameter].unit === "s" && range[0] > 0;
  const moved = (bound: number | null, end: number): number | null =>
    bound === null ? null : isScaled ? (bound * value) / end : bound + value - end;
  const [min, max] = [moved(row.min, range[0]), moved(row.max, range[1])];
  return (min ?? -Infinity) < (max ?? Infinity) ? { ...row, min, max, passes: row.verdict === "met" } : row;
}
