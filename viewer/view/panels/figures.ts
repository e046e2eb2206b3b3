import { USES } from "../../../acoustics/findings/uses.ts";
import { audibilityOf, differenceInJnd, isAudible } from "../../../acoustics/parameters/audibility.ts";
import { PARAMETER_NAMES, PARAMETERS } from "../../../acoustics/parameters/names.ts";
import { differenceRange } from "../../../acoustics/ranges/difference.ts";
import type { PairResult, SingleNumbers } from "../../../pipeline/formats/pair-result.ts";
import { likelyWithUnit } from "../../report/cells.ts";
import { button, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import {
  bandFigures,
  formatDifference,
  formatError,
  formatFigure,
  formatLikely,
  formatRange,
  MAIN_FIGURES,
  recommendedRange,
  singleFigure,
} from "../../shared/figures.ts";
import { formatNumber, formatSigned } from "../../shared/format.ts";
import { bandPlot } from "../../shared/plots/band-plot.ts";
import { rangeGauge } from "../../shared/plots/range-gauge.ts";
import { badge } from "../header.ts";
import { inOrder, type Shown, type View } from "../view.ts";
import { moreFigures } from "./more-figures.ts";
import { block, emptyNote, plotSize } from "./parts.ts";

type Paired = Shown & { pair: PairResult };
type Name = keyof SingleNumbers;

export function figuresTab(view: View): Content {
  const designs = inOrder(view.shown).filter((design): design is Paired => design.pair !== undefined);
  if (designs.length === 0) return emptyNote("This scene has no seats of its own. Its figures are on the seat map.");
  return [
    block(undefined, figureTable(designs, view), tableNotes(designs, view)),
    bandBlock(designs, view),
    moreFigures(view),
  ];
}

function figureTable(designs: Paired[], view: View): HTMLElement {
  const [first, second] = designs;
  const names = view.choices.showsAllFigures ? [...new Set([...MAIN_FIGURES, ...PARAMETER_NAMES])] : MAIN_FIGURES;
  const heading = (content: Content): HTMLElement => element("th", { class: "number" }, content);
  const headings = second
    ? [designs.map((design) => heading(badge(design))), heading("B − A")]
    : [
        heading(first.pair.ranges ? "Range" : "Value"),
        first.results.scene.use ? heading("Recommended") : element("td"),
      ];
  return element(
    "table",
    { class: "choosable" },
    element("thead", {}, element("tr", {}, element("th", {}, "Figure"), headings)),
    element(
      "tbody",
      {},
      names.map((name) => figureRow(name, designs, view)),
    ),
  );
}

function twoLines(lead: Content, beneath: Content, hint?: string): HTMLElement {
  return element("td", { class: "number", title: hint }, lead, element("span", { class: "muted line" }, beneath));
}

function figureRow(name: Name, designs: Paired[], { choices, choose }: View): HTMLElement {
  const figures = designs.map(({ pair, colour }) => ({ ...singleFigure(pair, name), colour }));
  const recommended = recommendedRange(designs[0].results.scene.use, name);
  const isPair = designs.length > 1;
  // A comparison has no room for more than a figure's short name and one unit.
  const title = [
    element("b", {}, name),
    element("span", { class: "muted" }, PARAMETERS[name][isPair ? "unit" : "title"]),
  ];
  const values = figures.map((figure) => {
    const { value, error, range, reason } = figure;
    const predicted = element("span", { class: "predicted" }, formatFigure(name, value));
    const likely = (isPair ? formatLikely : likelyWithUnit)(name, figure);
    return range ? twoLines(likely, predicted, reason) : twoLines(predicted, formatError(name, error), reason);
  });
  const verdict = isPair
    ? differenceCell(name, designs[0], designs[1])
    : element("td", { class: "gauge" }, recommended && rangeGauge(name, recommended, figures));
  const pick = button(title, () => choose({ figure: name }), {
    "aria-pressed": String(name === choices.figure),
    title: PARAMETERS[name].title,
  });
  return element("tr", {}, element("th", { scope: "row" }, pick), values, verdict);
}

function differenceCell(name: Name, a: Paired, b: Paired): HTMLElement {
  const [before, after] = [singleFigure(a.pair, name), singleFigure(b.pair, name)];
  if (before.value === null || after.value === null) return twoLines("–", undefined);
  const { range } = differenceRange(a.results, b.results, { parameter: name, band: null }, a.pair) ?? {};
  const { decimals } = PARAMETERS[name];
  const audibility = audibilityOf(name, after, before);
  const jnds = differenceInJnd(name, after.value, before.value);
  const difference = formatDifference(name, after.value - before.value);
  return twoLines(
    element(
      "span",
      { class: isAudible(audibility) ? "heard" : "unheard" },
      range ? `${formatSigned(range[0], decimals)} to ${formatSigned(range[1], decimals)}` : difference,
    ),
    [range && difference, audibility].filter(Boolean).join(", "),
    jnds === null ? undefined : `${formatSigned(jnds, 1)} just-noticeable differences`,
  );
}

function tableNotes([first, second]: Paired[], { choices, choose }: View): Content {
  const { use } = first.results.scene;
  const { showsAllFigures } = choices;
  return element(
    "div",
    { class: "spread" },
    note(
      first.pair.ranges && "The finished room should lie in the range nine times in ten. The prediction is under it. ",
      second ? "Dark differences can be heard." : use && `Green is recommended for ${USES[use].title}.`,
    ),
    button(showsAllFigures ? "Show fewer" : "Show all", () => choose({ showsAllFigures: !showsAllFigures }), {
      class: "link",
    }),
  );
}

function bandBlock(designs: Paired[], { choices: { figure: name } }: View): HTMLElement {
  const { scene, room, waves } = designs[0].results;
  const limits = (designs[0].results.compliance ?? []).flatMap(({ parameter, band, min, max }) =>
    parameter === name && band !== null ? [{ centreHz: band, min: min ?? undefined, max: max ?? undefined }] : [],
  );
  const range = limits.length > 0 ? undefined : recommendedRange(scene.use, name);
  const recommended = range
    ? `Recommended: ${formatRange(name, range)}. `
    : limits.length > 0 && "Green is the target. ";
  const { title } = PARAMETERS[name];
  if (name === "STI")
    return block(title, note(recommended, "It is one figure for all bands, from 0 (nothing is understood) to 1."));
  const series = designs.map(({ pair, colour }) => ({ colour, figures: bandFigures(pair, name) }));
  const reasons = new Set(series.flatMap(({ figures }) => figures.flatMap(({ reason }) => reason ?? [])));
  const modal = `Hollow points are below ${formatNumber(room.schroederFrequency, 0)} Hz, where ${waves ? "single modes shape the sound" : "rays are not to be trusted"}.`;
  return block(
    `${title} by band`,
    bandPlot({ size: plotSize(170), name, series, range, limits, modalBands: room.modalBands }),
    note(
      recommended,
      designs[0].pair.ranges ? "Bars are the ranges. " : "Bars are one standard error. ",
      room.modalBands.length > 0 && modal,
    ),
    [...reasons].map((reason) => note(`A band has no value because ${reason}.`)),
  );
}
