import { formatParameter, PARAMETERS } from "../../acoustics/parameters/names.ts";
import { mean } from "../../base/statistics.ts";
import { counted, quote } from "../../base/wording.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import type { SeatMap } from "../../pipeline/formats/seat-map.ts";
import { formatTable } from "./print.ts";

const COLUMNS = ["C50", "C80", "D50", "STI"] as const;
const MAX_ROWS = 16;

/** A smaller change of delay is not worth making. */
const LEAST_CHANGE_SECONDS = 0.003;

const formatLevel = (db: number | null): string => db?.toFixed(1) ?? "–";

/** What each system's sources do together, and the delays that would suit them. */
export function formatSystems(results: Results, seatMap: SeatMap | undefined): string[] {
  const { systems, scene, files } = results;
  if (!systems) return [];
  const headings = COLUMNS.map((name) => (PARAMETERS[name].unit ? `${name} (${PARAMETERS[name].unit})` : name));
  const rows = systems
    .slice(0, MAX_ROWS)
    .map(({ system, receiver, singleNumbers, soundPressureLevelDb, echoes }) => [
      system,
      receiver,
      formatLevel(soundPressureLevelDb),
      ...COLUMNS.map((name) => formatParameter(name, singleNumbers[name])),
      echoes[0]?.kind === "echo" ? `${Math.round(1000 * echoes[0].delaySeconds)} ms` : "none",
    ]);
  const hidden = systems.length - rows.length;
  return [
    formatTable([["system", "receiver", "level (dB)", ...headings, "echo"], ...rows, ...seatRows(seatMap)], 2),
    ...(hidden > 0 ? [`…and ${counted(hidden, "more row")} in ${files.systemTable}.`] : []),
    ...(scene.systems ?? []).flatMap(({ name }) => delayAdvice(name, results)),
  ];
}

function seatRows(seatMap: SeatMap | undefined): string[][] {
  return (seatMap?.systems ?? []).flatMap(({ system, singleNumbers, soundPressureLevelDb, echoCriterion }) =>
    Object.entries({ lowest: Math.min, highest: Math.max }).map(([end, pick]) => {
      const extreme = (values: readonly (number | null)[]): number | null => {
        const known = values.filter((value) => value !== null);
        return known.length > 0 ? pick(...known) : null;
      };
      return [
        system,
        `${counted(echoCriterion.length, "seat")}, ${end}`,
        formatLevel(extreme(soundPressureLevelDb)),
        ...COLUMNS.map((name) => formatParameter(name, extreme(singleNumbers[name]))),
        end === "highest" ? counted(echoCriterion.filter((value) => value !== null).length, "seat") : "",
      ];
    }),
  );
}

function delayAdvice(system: string, { systems = [], systemDelays = [] }: Results): string[] {
  const changes = systemDelays
    .filter((row) => row.system === system && Math.abs(row.suggestedSeconds - row.delaySeconds) >= LEAST_CHANGE_SECONDS)
    .map((row) => `${quote(row.source)} ${row.suggestedSeconds} s (now ${row.delaySeconds})`);
  if (changes.length === 0) return [];
  const own = systems.filter((result) => result.system === system);
  const [now, then] = [
    own.flatMap((at) => at.singleNumbers.STI ?? []),
    own.flatMap((at) => at.stiWithSuggestedDelays ?? []),
  ];
  const effect =
    now.length > 0 && then.length > 0
      ? ` The receivers' mean STI would go from ${formatParameter("STI", mean(now))} to ${formatParameter("STI", mean(then))}.`
      : "";
  return [`Suggested delays for ${quote(system)}: ${changes.join(", ")}.${effect}`];
}
