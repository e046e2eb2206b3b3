import { differenceInJnd, isAudible } from "../../../acoustics/parameters/audibility.ts";
import { listed } from "../../../base/wording.ts";
import type { Entry, SingleName } from "../../../workflows/report/types.ts";
import { formatDifference } from "../../shared/figures.ts";
import { audibility, changeFrom } from "../cells.ts";

/** What a listener would say of less of a parameter, and of more. */
const IMPRESSIONS: [SingleName, less: string, more: string][] = [
  ["T30", "drier", "more reverberant"],
  ["EDT", "drier", "more reverberant"],
  ["C80", "less clear in music", "clearer in music"],
  ["G", "quieter", "louder"],
  ["LF", "narrower", "wider"],
  ["STI", "harder to follow in speech", "easier to follow in speech"],
];

/** How a design will sound beside the reference, to the audience and to the players. */
export function impression(entry: Entry, reference: Entry): string {
  const supportDb = changeFrom(reference.averages.STearly, entry.averages.STearly);
  const onStage =
    supportDb === null || Math.abs(supportDb) < 0.05
      ? ""
      : ` On stage, early support changes by ${formatDifference("STearly", supportDb)}.`;
  return inTheSeats(entry, reference) + onStage;
}

/** The greatest change comes first. */
function inTheSeats({ averages }: Entry, reference: Entry): string {
  // EDT speaks only where T30 cannot.
  const hasT30 = averages.T30.value !== null && reference.averages.T30.value !== null;
  const compared = IMPRESSIONS.filter(([name]) => name !== "EDT" || !hasT30).flatMap(([name, less, more]) => {
    const [after, before] = [averages[name], reference.averages[name]];
    const jnds = differenceInJnd(name, after.value, before.value);
    if (jnds === null) return [];
    const [heard, change] = [audibility(name, after, before), formatDifference(name, changeFrom(before, after))];
    const words = `${jnds < 0 ? less : more} (${`${name} ${change}`.replaceAll(" ", "\u00a0")}, ${heard})`;
    return [{ heard, words, size: Math.abs(jnds) }];
  });
  if (compared.length === 0) return "It has no figure that A has too.";
  const audible = compared.filter(({ heard }) => isAudible(heard)).sort((a, b) => b.size - a.size);
  if (audible.length > 0) return `Against A, it is ${listed(audible.map(({ words }) => words))}.`;
  return compared.some(({ heard }) => heard === "too noisy to tell")
    ? "Its differences from A may be no more than the calculation's noise."
    : "On average over the seats, it will sound the same as A.";
}
