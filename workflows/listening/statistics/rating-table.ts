import { mean } from "../../../base/statistics.ts";
import type { Cell } from "./additive-model.ts";
import { groupBy } from "./collections.ts";
import type { AttributeStatistics, Rating } from "./types.ts";

/** One attribute's ratings, listener by stimulus. */
export interface RatingTable {
  /** Those with at least one rating, in the order in which they first appear. */
  listeners: string[];
  stimuli: string[];
  /** By listener, then by stimulus. Each value is the mean of its repeats. */
  cells: (Cell & { repeats: number[] })[];
  missing: AttributeStatistics["missing"];
}

/** Tabulates the ratings of one attribute. Any of `allListeners` who gave none is missing too. */
export function tabulate(ratings: Rating[], allListeners: string[]): RatingTable {
  const byStimulus = groupBy(ratings, (row) => row.stimulus);
  const byListener = groupBy(ratings, (row) => row.listener);
  const isRated = (rows: Rating[] = []): boolean => rows.some((row) => row.rating !== null);
  const listeners = allListeners.filter((listener) => isRated(byListener.get(listener)));
  const stimuli = [...byStimulus.keys()].filter((stimulus) => isRated(byStimulus.get(stimulus)));
  const listenerIndices = new Map(listeners.map((listener, index) => [listener, index]));

  const table: RatingTable = { listeners, stimuli, cells: [], missing: [] };
  for (const listener of allListeners) {
    const own = groupBy(byListener.get(listener) ?? [], (row) => row.stimulus);
    const row = listenerIndices.get(listener);
    for (const stimulus of byStimulus.keys()) {
      const repeats = (own.get(stimulus) ?? []).flatMap(({ rating }) => rating ?? []);
      if (row === undefined || repeats.length === 0) table.missing.push({ listener, stimulus });
      else table.cells.push({ listener: row, stimulus: stimuli.indexOf(stimulus), value: mean(repeats), repeats });
    }
  }
  return table;
}
