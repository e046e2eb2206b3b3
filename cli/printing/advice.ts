import { LIMITED_FIGURES } from "../../acoustics/targets/limit.ts";
import { roundTo } from "../../base/round.ts";
import type { Advice, Ranking, Treatment } from "../../workflows/design/advice/types.ts";
import { bandOf, complianceTable, figureOf, verdictOf } from "./compliance.ts";
import { formatTable } from "./print.ts";

const MAX_SURFACES_SHOWN = 8;
const MAX_LIMITS_ACROSS = 6;

export function formatAdvice({ target, compliance, rankings, treatments, summary }: Advice): string {
  const tables = Array.from({ length: Math.ceil(rankings.length / MAX_LIMITS_ACROSS) }, (_, index) =>
    rankingTable(rankings.slice(index * MAX_LIMITS_ACROSS, (index + 1) * MAX_LIMITS_ACROSS)),
  );
  return [
    ...(compliance.length > 0 ? [`${target}: ${verdictOf(compliance)}.\n${complianceTable(compliance)}`] : []),
    `What 0.1 more absorption on each surface would do (* is left untreated):\n${tables.join("\n\n")}`,
    ...treatments.map(formatTreatment),
    summary,
  ].join("\n\n");
}

/** In the order of each surface's share of the effect, summed over the limits. */
function rankingTable(rankings: readonly Ranking[]): string {
  const effectIn = ({ surfaces }: Ranking, name: string): number =>
    surfaces.find(({ surface }) => surface === name)?.effect ?? 0;
  const weightOf = (name: string): number =>
    rankings.reduce(
      (total, ranking) => total + Math.abs(effectIn(ranking, name) / (ranking.surfaces[0].effect || 1)),
      0,
    );
  const rows = rankings[0].surfaces
    .toSorted((a, b) => weightOf(b.surface) - weightOf(a.surface))
    .slice(0, MAX_SURFACES_SHOWN)
    .map(({ surface, areaSquareMetres, isTreatable }) => [
      `${surface}${isTreatable ? "" : " *"}`,
      areaSquareMetres.toFixed(1),
      ...rankings.map((ranking) => {
        const effect = effectIn(ranking, surface);
        return `${effect > 0 ? "+" : ""}${effect.toFixed(LIMITED_FIGURES[ranking.limit.parameter].decimals + 1)}`;
      }),
    ]);
  const limits = rankings.map(({ limit }) => limit);
  return formatTable([["", "", ...limits.map(figureOf)], ["surface", "m²", ...limits.map(bandOf)], ...rows]);
}

function formatTreatment({ name, parts, areaSquareMetres, meetsTarget, compliance }: Treatment): string {
  const lines = parts.map(
    (part) =>
      `- ${part.areaSquareMetres.toFixed(1)} m² of ${part.material} on ${part.surface} (${roundTo(100 * part.share, 1)} % of it)`,
  );
  return [
    `${name}: ${areaSquareMetres.toFixed(1)} m², which ${meetsTarget ? "meets" : "comes nearest to"} the target when traced.`,
    ...lines,
    complianceTable(compliance),
  ].join("\n");
}
