import type { Compliance } from "../../../acoustics/targets/judge.ts";
import { LIMITED_FIGURES, type Limit } from "../../../acoustics/targets/limit.ts";
import { sum } from "../../../base/statistics.ts";
import { counted } from "../../../base/wording.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import type { RunOptions } from "../../../pipeline/trace/trace-scene.ts";
import type { LoadedScene } from "../../../scene/check-scene.ts";
import { optionNames } from "../../../scene/options.ts";
import type { PreparedModel } from "../../../scene/prepared-model.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import { withMargin } from "./margin.ts";
import { paletteOf } from "./palette.ts";
import { missInSteps } from "./plan.ts";
import { type Search, searchTreatments, type Tried } from "./search.ts";
import { findSites } from "./sites.ts";
import { runTrial } from "./trial.ts";
import type { Advice, Ranking, Treatment } from "./types.ts";

export interface AdviceOptions extends RunOptions {
  /** That of an earlier scene with the same model, which saves reading it again. */
  model?: PreparedModel;
  /** Names or globs of the only surfaces that may be treated. */
  vary?: readonly string[];
  /** The only materials that may be used, from the built-in library or the project's. */
  use?: readonly string[];
  /** Brings the whole range within each limit, and not only the prediction. */
  margin?: boolean;
}

/** The surfaces are ranked by this where no limit is missed. */
const REVERBERATION: Limit = { parameter: "T30", band: null, min: null, max: null };
const RANKED_ABSORPTION = 0.1;
/** The largest. */
const MAX_RANKED_SURFACES = 32;

/** Ranks a scene's surfaces by their effect on each missed limit, and looks for small treatments that meet them all. */
export async function advise(loaded: LoadedScene, options: AdviceOptions = {}): Promise<Advice> {
  const prepared = await prepareScene(loaded, options);
  const [sites, palette] = [findSites(prepared, options.vary), paletteOf(prepared, options.use)];
  const { target } = prepared;
  const limits = target?.limits ?? [];
  const first = await runTrial(prepared, [...limits, REVERBERATION], options);
  const compliance = first.compliance.slice(0, -1);
  const aimedAt: Search["aimedAt"] = (rows) => (options.margin ? rows.map(withMargin) : [...rows]);
  const aimed = aimedAt(compliance);
  const search = { prepared, sites, palette, aimedAt, untreated: { ...first, compliance: aimed } };
  const missed = [...aimed.keys()].filter((index) => aimed[index].passes === false);
  const rankings = (missed.length > 0 ? missed : [limits.length]).map((index) =>
    rank(search, first.compliance[index], index),
  );
  const found = missed.length > 0 ? await searchTreatments(search, options) : [];
  const treatments = named(
    found.filter((each) => each.meetsTarget || missInSteps(aimedAt(each.compliance)) < missInSteps(aimed)),
    optionNames(loaded),
  );
  const unjudged = compliance.filter(({ passes }) => passes === null).length;
  const unjudgedWarning = `${counted(unjudged, "limit")} of the target cannot be judged, and took no part in the advice.`;
  return {
    version: 1,
    target: target?.title,
    ...(options.margin ? concludeWithMargin(search, treatments, compliance) : conclude(search, treatments)),
    compliance,
    rankings,
    treatments,
    warnings: [...prepared.warnings, ...(unjudged > 0 ? [unjudgedWarning] : [])],
  };
}

function rank({ prepared, untreated, sites }: Search, limit: Compliance, index: number): Ranking {
  const surfaces = largestSurfaces(prepared).map((surface) => ({
    surface: prepared.model.room.surfaceNames[surface],
    areaSquareMetres: prepared.space.surfaceAreasSquareMetres[surface],
    effect: effectOn(limit, RANKED_ABSORPTION * sum(untreated.slopesOf(surface)[index])),
    isTreatable: sites.some((site) => site.surface === surface),
  }));
  return { limit, surfaces: surfaces.sort((a, b) => Math.abs(b.effect) - Math.abs(a.effect)) };
}

/** It is 1/T that is straight in the absorption. In a bare room, a straight line in T would soon pass 0. */
function effectOn({ parameter, value }: Compliance, firstOrder: number): number {
  const isFallingTime = LIMITED_FIGURES[parameter].unit === "s" && firstOrder < 0;
  return isFallingTime && value ? firstOrder / (1 - firstOrder / value) : firstOrder;
}

function largestSurfaces({ space: { surfaceAreasSquareMetres: areas } }: PreparedScene): number[] {
  const met = [...areas.keys()].filter((surface) => areas[surface] > 0);
  return met.sort((a, b) => areas[b] - areas[a]).slice(0, MAX_RANKED_SURFACES);
}

function named(found: readonly Tried[], taken: readonly string[]): Treatment[] {
  const names = Array.from({ length: found.length + taken.length }, (_, index) => `advice-${index + 1}`);
  const free = names.filter((name) => !taken.some((other) => other.toLowerCase() === name));
  return found.map((each, index) => ({ name: free[index], ...each }));
}

function conclude(
  { prepared, untreated, sites, aimedAt }: Search,
  [best]: readonly Treatment[],
): Pick<Advice, "outcome" | "summary"> {
  const { target } = prepared;
  if (!target) {
    return {
      outcome: "no target",
      summary: 'The scene has no target to meet. Give it one, such as "target": "din-18041-a3".',
    };
  }
  if (untreated.compliance.length > 0 && untreated.compliance.every(({ passes }) => passes === null)) {
    return {
      outcome: "no target",
      summary: "None of the target's limits can be judged in this room. Render it to see why.",
    };
  }
  if (!untreated.compliance.some(({ passes }) => passes === false)) {
    return { outcome: "already met", summary: "The prediction meets the target already, so nothing is proposed." };
  }
  if (best?.meetsTarget) {
    return {
      outcome: "can be met",
      summary: `The target can be met by treating ${best.areaSquareMetres.toFixed(1)} m².`,
    };
  }
  const stillMissed = (best ? aimedAt(best.compliance) : untreated.compliance).filter(({ passes }) => passes === false);
  const names = [...new Set(stillMissed.map(({ parameter }) => parameter))].join(" and ");
  const cause = sites.length === 0 ? "no surface is free to be treated" : `the nearest still misses ${names}`;
  return {
    outcome: "cannot be met",
    summary:
      `The target cannot be met by any treatment that was found: ${cause}. ` +
      "Allow other surfaces or materials, add panels or scattering, change the room's shape, or relax the brief.",
  };
}

/** As `conclude`, for limits that were narrowed. `untreated` is judged by the target's own. */
function concludeWithMargin(
  search: Search,
  treatments: readonly Treatment[],
  untreated: readonly Compliance[],
): Pick<Advice, "outcome" | "summary"> {
  const { outcome, summary } = conclude(search, treatments);
  const compliance = treatments[0]?.compliance ?? untreated;
  if (outcome === "no target") return { outcome, summary };
  if (outcome === "cannot be met") {
    if (compliance.some(({ passes }) => passes === false)) return { outcome, summary };
    const subject = treatments.length > 0 ? "With the nearest, the prediction" : "The prediction";
    return { outcome, summary: `No treatment that was found gives the whole margin. ${subject} does meet the target.` };
  }
  const count = compliance.filter(({ verdict }) => verdict === "too close to call").length;
  const narrow = `${counted(count, "limit is", "limits are")} too narrow for the range, which measured materials would shrink.`;
  return { outcome, summary: `${summary} ${count === 0 ? "Every range is then within its limit." : narrow}` };
}
