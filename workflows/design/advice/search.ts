import type { Compliance } from "../../../acoustics/targets/judge.ts";
import { sum } from "../../../base/statistics.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import type { RunOptions } from "../../../pipeline/trace/trace-scene.ts";
import { applyChanges } from "../../../scene/options.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import { changesFor } from "./option.ts";
import type { Palette, Product } from "./palette.ts";
import { type Cut, cutsOf, missInSteps, type Plan, planFor } from "./plan.ts";
import { ROLES, type Role, type Site } from "./sites.ts";
import { runTrial, type Trial } from "./trial.ts";
import type { Treatment } from "./types.ts";

export interface Search {
  prepared: PreparedScene;
  /** Its limits are as `aimedAt` gives them. */
  untreated: Trial;
  /** The limits that a treatment must meet, from those of the target. */
  aimedAt(compliance: readonly Compliance[]): Compliance[];
  sites: readonly Site[];
  palette: Palette;
}

export type Tried = Omit<Treatment, "name">;

const TREATMENT_COUNT = 3;
/** Those that come after the first treatment start from its lines, and need fewer. */
const MAX_TRIALS = { first: 8, later: 4 };
/** A plan must save this share of the area to be worth another trace, or another product. */
const WORTHWHILE_SAVING = 0.1;

/** A few that meet the target, each without the main product of those before it. If none does, the nearest. */
export async function searchTreatments(search: Search, options: RunOptions): Promise<Tried[]> {
  const trials = [search.untreated];
  const found: Tried[] = [];
  const spent = new Set<string>();
  while (found.length < TREATMENT_COUNT) {
    const onProgress = (fraction: number): void =>
      options.onProgress?.(fraction, `Treatment ${found.length + 1}, trial ${trials.length}`);
    const best = await refine(search, trials, spent, { ...options, onProgress });
    if (!best?.meetsTarget) return found.length > 0 || !best ? sortedByArea(found) : [best];
    found.push(best);
    const areaOf = (name: string): number =>
      sum(best.parts.filter(({ material }) => material === name).map((part) => part.areaSquareMetres));
    spent.add(best.parts.map(({ material }) => material).reduce((a, b) => (areaOf(b) > areaOf(a) ? b : a)));
  }
  return sortedByArea(found);
}

function sortedByArea(found: readonly Tried[]): Tried[] {
  return found.toSorted((a, b) => a.areaSquareMetres - b.areaSquareMetres);
}

/** Plans and traces in turn, adding to `trials`, until a plan holds and no smaller one is in sight. */
async function refine(
  search: Search,
  trials: Trial[],
  spent: ReadonlySet<string>,
  options: RunOptions,
): Promise<Tried | undefined> {
  const { prepared, untreated, sites, aimedAt } = search;
  const tried: Tried[] = [];
  const scoreOf = (each: Tried): number =>
    each.meetsTarget ? -1 / each.areaSquareMetres : missInSteps(aimedAt(each.compliance));
  const bestSoFar = (): Tried | undefined => tried.toSorted((a, b) => scoreOf(a) - scoreOf(b))[0];
  while (tried.length < (spent.size === 0 ? MAX_TRIALS.first : MAX_TRIALS.later)) {
    options.signal?.throwIfAborted();
    const plan = bestPlan(search, cutsOf(trials, untreated, sites), spent);
    const best = bestSoFar();
    if (plan.covers.length === 0) break;
    if (best?.meetsTarget && plan.areaSquareMetres > (1 - WORTHWHILE_SAVING) * best.areaSquareMetres) break;
    const parts = plan.covers.map(({ site, product, share }) => ({
      surface: prepared.model.room.surfaceNames[site.surface],
      material: product.name,
      share,
      areaSquareMetres: share * site.areaSquareMetres,
    }));
    if (tried.some((earlier) => JSON.stringify(earlier.parts) === JSON.stringify(parts))) break;
    const changes = changesFor(prepared, parts);
    const treated = await prepareScene(applyChanges(prepared.loaded, changes), { model: prepared.model });
    const trial = await runTrial(treated, prepared.target?.limits ?? [], options);
    const { compliance } = trial;
    const aimed = aimedAt(compliance);
    trials.push({ ...trial, compliance: aimed });
    // A figure that the treatment has made unknown is not met.
    const meetsTarget = aimed.every(({ passes }, index) => passes ?? untreated.compliance[index].passes === null);
    tried.push({ parts, areaSquareMetres: plan.areaSquareMetres, meetsTarget, compliance, changes });
  }
  return bestSoFar();
}

/** One product for the ceilings and one for the walls. A bass absorber or a floor covering must earn its place. */
function bestPlan({ palette, sites, untreated }: Search, cuts: readonly Cut[], spent: ReadonlySet<string>): Plan {
  const choices = (role: Role, products: readonly Product[]): Product[] =>
    sites.some((site) => site.role === role) ? products.filter(({ name }) => !spent.has(name)) : [];
  type Choice = { role: Role; product: Product }[];
  const planOf = (choice: Choice): Plan & { choice: Choice } => {
    const placements = choice.flatMap(({ role, product }) =>
      sites.filter((site) => site.role === role).map((site) => ({ site, product })),
    );
    return { ...planFor(placements, cuts, untreated, sites), choice };
  };
  const extended = (choice: Choice, role: Role, products: readonly Product[]): Choice[] => {
    const longer = choices(role, products).map((product) => [...choice, { role, product }]);
    return longer.length > 0 ? longer : [choice];
  };
  const cheapest = (all: readonly Choice[]): ReturnType<typeof planOf> =>
    all.map(planOf).reduce((best, next) => (next.cost < best.cost ? next : best));

  const [ceiling, wall, floor] = ROLES;
  let best = cheapest(
    extended([], ceiling, palette.main.ceiling).flatMap((one) => extended(one, wall, palette.main.wall)),
  );
  for (const [role, products] of [
    [wall, palette.bass],
    [floor, palette.main.floor],
  ] as const) {
    const next = cheapest(extended(best.choice, role, products));
    if (next.cost < best.cost - WORTHWHILE_SAVING * best.areaSquareMetres) best = next;
  }
  return best;
}
