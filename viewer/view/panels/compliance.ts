import type { Compliance } from "../../../acoustics/targets/judge.ts";
import { LIMITED_FIGURES } from "../../../acoustics/targets/limit.ts";
import { button, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { formatBand, formatNumber } from "../../shared/format.ts";
import { describeLimit, formatLikely, verdictChip, verdictOn } from "../likely.ts";
import { isEditor, type View } from "../view.ts";
import { block, designHeading, table } from "./parts.ts";

/** Each limit of the target, with the room's range and the verdict. */
export function complianceBlock(view: View): HTMLElement | undefined {
  const [design] = view.shown;
  const { target, compliance = [] } = design.results;
  if (!target) return undefined;
  const wantsAdvice = isEditor(view) && compliance.some((row) => verdictOn(row) !== "met");
  return block(
    designHeading(design, view),
    table(["Figure", "Limit", "Range", ""], compliance.map(limitRow)),
    wantsAdvice &&
      element(
        "div",
        {},
        button("What would meet it?", () => view.choose({ tab: "options" })),
      ),
    note(
      "The range is where the finished room should lie, nine times in ten. A limit is met if all of the range is within it. ",
      target.applies ? "" : "This room is outside the standard's scope, so its limits are only a guide. ",
      target.conditions.join(" "),
    ),
  );
}

export function nameOfLimit({ parameter, band, meanOfBands, everySeat }: Compliance): string {
  const bands = meanOfBands
    ? `${formatBand(meanOfBands[0])}–${formatBand(meanOfBands[meanOfBands.length - 1])}`
    : band && formatBand(band);
  return `${parameter}${bands ? ` ${bands}` : ""}${bands ? (bands.endsWith("k") ? "Hz" : " Hz") : ""}${everySeat ? ", worst seat" : ""}`.replace(
    "kHz",
    " kHz",
  );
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
      range ? formatLikely(parameter, range) : predicted,
    ),
    verdictChip(verdict, words),
  ];
}
