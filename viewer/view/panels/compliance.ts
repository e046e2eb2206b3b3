import type { Compliance } from "../../../acoustics/targets/judge.ts";
import { LIMITED_FIGURES } from "../../../acoustics/targets/limit.ts";
import { likelyWithUnit } from "../../report/cells.ts";
import { note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { formatNumber } from "../../shared/format.ts";
import { describeLimit, verdictChip, verdictOn } from "../verdicts.ts";
import type { View } from "../view.ts";
import { block, designHeading, table } from "./parts.ts";

/** Each limit of the target, with the room's range and the verdict. */
export function complianceBlock(view: View, action?: Content): HTMLElement | undefined {
  const [design] = view.shown;
  const { target, compliance = [] } = design.results;
  if (!target) return undefined;
  return block(
    designHeading(design, view),
    table(["Figure", "Limit", "Range", "Verdict"], compliance.map(limitRow)),
    element("div", {}, action),
    note(
      "The range is where the mean over the seats and sources should lie in the finished room, nine times in ten. ",
      "A limit is met if all of the range is within it.",
    ),
    note(
      !target.applies && "This room is outside the standard's scope, so its limits are only a guide. ",
      target.conditions.join(" "),
    ),
  );
}

/** Such as "T30, 500 Hz". */
export function nameOfLimit({ parameter, band, meanOfBands, everySeat }: Compliance): string {
  const bands = meanOfBands ? `${meanOfBands[0]}–${meanOfBands.at(-1)}` : band;
  return [parameter, bands && `${bands}\u00a0Hz`, everySeat && "worst seat"].filter(Boolean).join(", ");
}

function limitRow(row: Compliance): Content[] {
  const { parameter, value, range, min, passes } = row;
  const predicted = formatNumber(value, LIMITED_FIGURES[parameter].decimals);
  const verdict = verdictOn(row);
  const side = min !== null && value !== null && value < min ? "too low" : "too high";
  const words = verdict === "missed" ? side : verdict === "too close to call" ? "too close" : verdict;
  return [
    nameOfLimit(row),
    describeLimit(row),
    element(
      "span",
      { title: `Predicted: ${predicted}, which is ${passes ? "within" : "outside"} the limit` },
      likelyWithUnit(parameter, { value, range }),
    ),
    verdictChip(verdict, words),
  ];
}
