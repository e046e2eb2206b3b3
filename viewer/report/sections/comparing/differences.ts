import { differenceInJnd, isAudible } from "../../../../acoustics/parameters/audibility.ts";
import { differenceRange } from "../../../../acoustics/ranges/difference.ts";
import type { Range } from "../../../../acoustics/ranges/range.ts";
import { distance } from "../../../../base/vector.ts";
import { capitalised, quoteSome } from "../../../../base/wording.ts";
import type { Results } from "../../../../pipeline/formats/results.ts";
import type { AveragedName, DetailedEntry, Report } from "../../../../workflows/report/types.ts";
import { FIGURES, formatDifference, formatLikely, isParameter, MAIN_FIGURES } from "../../../shared/figures.ts";
import { formatSigned } from "../../../shared/format.ts";
import { markup } from "../../../shared/markup.ts";
import { audibility, changeFrom, parameterHeading } from "../../cells.ts";
import {
  badge,
  type Content,
  entryName,
  letterOf,
  muted,
  note,
  numberCell,
  numberHeading,
  type Section,
  subheading,
  table,
  textCell,
  textHeading,
  together,
} from "../../parts.ts";

const COMPARED: AveragedName[] = [...MAIN_FIGURES, "BR", "STearly"];
const MOVED_METRES = 0.01;

export function differences(report: Report): Section {
  const [reference, ...others] = report.detailed;
  const tables = others.map((other, place) =>
    together(
      subheading(entryName(report, place + 1), " against A"),
      differenceTable(reference, other, place + 1),
      note(unlikePlaces(reference.results, other.results, letterOf(place + 1))),
    ),
  );
  const key = note(
    "Means over the seats, or for support over the stage. What two designs share errs alike in both, so the range of a change is narrower than their own would suggest. ",
    "One just-noticeable difference (JND) is the least change from A that a listener notices. From 2 it is called clearly audible, and from 5 obvious.",
  );
  return { title: "What will be heard", content: others.length > 0 && [key, tables] };
}

function differenceTable(reference: DetailedEntry, other: DetailedEntry, index: number): Content {
  const compared = COMPARED.flatMap((name) => {
    const change = changeFrom(reference.averages[name], other.averages[name]);
    return change === null
      ? []
      : [{ name, change, range: changeRange(reference.results, other.results, name, change) }];
  });
  const hasRanges = compared.some(({ range }) => range);
  const rows = compared.map(({ name, change, range }) => [
    parameterHeading(name),
    [reference, other].map(({ averages }) => numberCell(formatLikely(name, averages[name]))),
    hasRanges &&
      numberCell(range && markup("b", {}, range.map((end) => formatSigned(end, FIGURES[name].decimals)).join(" to "))),
    numberCell(formatDifference(name, change)),
    textCell(heardAs(name, other, reference, range)),
  ]);
  const headings = [badge(0), badge(index), ...(hasRanges ? ["Expected change"] : []), "Predicted"].map(numberHeading);
  return table([textHeading("Figure"), headings, textHeading("To a listener")], rows);
}

/** Only where the two means are over the same pairs. */
function changeRange(before: Results, after: Results, parameter: AveragedName, change: number): Range | undefined {
  const [first, second] = [before, after].map((results) => ({
    ...results,
    pairs: results.pairs.filter((pair) => !pair.stageSupport),
  }));
  const found = differenceRange(first, second, { parameter, band: null });
  return found && Math.abs(found.difference - change) < 1e-9 ? found.range : undefined;
}

function heardAs(name: AveragedName, other: DetailedEntry, reference: DetailedEntry, range?: Range): Content {
  const [after, before] = [other.averages[name], reference.averages[name]];
  const words = audibility(name, after, before);
  if (!words || !isParameter(name)) return muted("No threshold is known");
  const isInDoubt = isAudible(words) && range && range[0] < 0 && range[1] > 0;
  return [
    markup("span", { class: isAudible(words) ? "heard" : undefined }, capitalised(words)),
    isInDoubt && ", but not certain",
    " ",
    muted(`${formatSigned(differenceInJnd(name, after.value, before.value), 1)}\u00a0JND`),
  ];
}

/** A difference between two seats is not one between two designs, and the reader must be told. */
function unlikePlaces(reference: Results, other: Results, letter: string): string[] {
  return (["sources", "receivers"] as const).flatMap((kind) => {
    const [before, after] = [reference, other].map(
      (results) => new Map(results[kind].map(({ name, position }) => [name, position])),
    );
    const unlike = [...new Set([...before.keys(), ...after.keys()])].filter((name) => {
      const [from, to] = [before.get(name), after.get(name)];
      return !from || !to || distance(from, to) > MOVED_METRES;
    });
    return unlike.length > 0
      ? `A and ${letter} do not have the same ${kind} (${quoteSome(unlike)}), which is a part of the change. `
      : [];
  });
}
