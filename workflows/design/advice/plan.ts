// The least area that the trials so far say would meet the target, by Kelley's cutting planes: each trial gives each
// limit a straight line in the shares that are covered.

import { type Compliance, excessOver } from "../../../acoustics/targets/judge.ts";
import { LIMITED_FIGURES, type Limit } from "../../../acoustics/targets/limit.ts";
import { roundTo } from "../../../base/round.ts";
import { sum } from "../../../base/statistics.ts";
import { type Inequality, leastCost } from "./linear-programme.ts";
import type { Product } from "./palette.ts";
import type { Site } from "./sites.ts";
import type { Trial } from "./trial.ts";

export interface Placement {
  site: Site;
  product: Product;
}

export interface Plan {
  covers: (Placement & { share: number })[];
  areaSquareMetres: number;
  /** The area, and much more for each limit that the lines say will still be missed. */
  cost: number;
}

/** The aim lies so far within each limit, in noticeable steps, since the lines are not exact and the rays are noisy. */
const MARGIN_STEPS = 0.7;
/** A miss of one step costs as much as this share of all the area that could be treated. */
const MISS_COST = 2;
/** Nobody orders less than this of a surface. */
const LEAST_SHARE = 0.005;

/** A just-noticeable difference, or 5 % where none is known. */
function stepOf({ parameter }: Limit, value: number): number {
  const { jnd, unit } = LIMITED_FIGURES[parameter];
  if (unit === "dB") return jnd ?? 1;
  return (jnd === undefined || unit === "s" ? 0.05 * Math.abs(value) : jnd) || 1;
}

/** The sum of the misses, in noticeable steps. */
export function missInSteps(compliance: readonly Compliance[]): number {
  const misses = compliance.map((row) => {
    if (row.value === null || row.passes !== false) return 0;
    return (
      excessOver(row, row.value) / stepOf(row, row.value > (row.max ?? Infinity) ? (row.max ?? 0) : (row.min ?? 0))
    );
  });
  return sum(misses);
}

/** One end of one limit, as one trial sees it: Σ weight · (absorption − the untreated one) ≤ bound, in steps. */
export interface Cut {
  limit: number;
  /** By surface and band. */
  weights: Map<number, number[]>;
  bound: number;
}

/**
 * Absorption has diminishing returns, so a line that asks for more of it holds everywhere, and is kept from every
 * trial. A line that asks for less holds only near its own, and is taken from the latest.
 */
export function cutsOf(trials: readonly Trial[], untreated: Trial, sites: readonly Site[]): Cut[] {
  return trials.flatMap((trial) =>
    trial.compliance.flatMap((row, limit) =>
      (["min", "max"] as const).flatMap((end) => {
        // A margin narrows the limit by the range, which the latest trial knows best.
        const { min, max } = trials[trials.length - 1].compliance[limit];
        const line = lineOf({ ...row, min, max }, end);
        if (!line) return [];
        const weights = new Map(
          sites.map(({ surface }) => [surface, trial.slopesOf(surface)[limit].map((slope) => slope * line.scale)]),
        );
        const asksForMore = row.parameter !== "BR" && sum([...weights.values()].flat()) < 0;
        if (!asksForMore && trial !== trials.at(-1)) return [];
        const moved = sum(
          sites.map(({ surface }) =>
            weighted(weights, surface, trial.absorptions[surface], untreated.absorptions[surface]),
          ),
        );
        return [{ limit, weights, bound: moved - line.excess }];
      }),
    ),
  );
}

/** The figure's excess over its aim, in steps, and the factor from its slopes to those of that excess. */
function lineOf(row: Compliance, end: "min" | "max"): { excess: number; scale: number } | undefined {
  const { value, min, max } = row;
  const bound = row[end];
  if (value === null || bound === null) return undefined;
  const sign = end === "max" ? 1 : -1;
  const step = stepOf(row, bound);
  const aim = bound - sign * Math.min(MARGIN_STEPS * step, ((max ?? Infinity) - (min ?? -Infinity)) / 3);
  // By Sabine, it is 1/T that is straight in the absorption.
  const isTime = LIMITED_FIGURES[row.parameter].unit === "s" || row.parameter === "Ts";
  const shrink = isTime && value > 0 && aim > 0 ? aim / value : 1;
  return { excess: (sign * (value - aim) * shrink) / step, scale: (sign * shrink ** 2) / step };
}

function weighted(weights: Cut["weights"], surface: number, to: readonly number[], from: readonly number[]): number {
  return weights.get(surface)?.reduce((total, weight, band) => total + weight * (to[band] - from[band]), 0) ?? 0;
}

/** The shares of these placements that cost least. */
export function planFor(
  placements: readonly Placement[],
  cuts: readonly Cut[],
  untreated: Trial,
  sites: readonly Site[],
): Plan {
  const limits = [...untreated.compliance.keys()];
  const missCost = MISS_COST * sum(sites.map(({ areaSquareMetres }) => areaSquareMetres));
  const costs = [...placements.map(({ site }) => site.areaSquareMetres), ...limits.map(() => missCost)];
  const inequalities: Inequality[] = [
    ...cuts.map(({ limit, weights, bound }) => ({
      coefficients: [
        ...placements.map(({ site: { surface }, product }) =>
          weighted(weights, surface, product.absorption, untreated.absorptions[surface]),
        ),
        ...limits.map((other) => (other === limit ? -1 : 0)),
      ],
      bound,
    })),
    ...sites.map((site) => ({
      coefficients: costs.map((_, index) => Number(placements[index]?.site === site)),
      bound: site.maxShare,
    })),
  ];
  const solution = leastCost(costs, inequalities);
  if (!solution) return { covers: [], areaSquareMetres: 0, cost: Infinity };
  const covers = placements
    .map((placement, index) => ({
      ...placement,
      share: roundTo(solution[index], solution[index] < 0.1 ? 3 : 2),
    }))
    .filter(({ share }) => share >= LEAST_SHARE);
  return {
    covers,
    areaSquareMetres: sum(covers.map(({ site, share }) => share * site.areaSquareMetres)),
    cost: sum(costs.map((cost, index) => cost * solution[index])),
  };
}
