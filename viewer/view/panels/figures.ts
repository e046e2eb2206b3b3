import { USES } from "../../../acoustics/findings/uses.ts";
import { PARAMETERS } from "../../../acoustics/parameters/names.ts";
import type { PairResult } from "../../../pipeline/formats/pair-result.ts";
import { button, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import {
  bandFigures,
  differenceInJnd,
  type Figure,
  type FigureName,
  formatError,
  formatFigure,
  formatRange,
  HEADLINES,
  MAIN_FIGURES,
  recommendedRange,
  singleFigure,
} from "../../shared/figures.ts";
import { formatNumber, formatSigned } from "../../shared/format.ts";
import { bandPlot } from "../../shared/plots/band-plot.ts";
import { rangeGauge } from "../../shared/plots/range-gauge.ts";
import { badge } from "../header.ts";
import type { Shown, View } from "../view.ts";
import { block, emptyNote, plotSize } from "./parts.ts";

type Paired = Shown & { pair: PairResult };

function pairedDesigns({ shown }: View): Paired[] {
  return shown.filter((design): design is Paired => design.pair !== undefined);
}

/** Four figures that stay in sight on every tab, so that an edit's effect shows at once. */
export function headlineFigures(view: View): Content {
  const [first, second] = pairedDesigns(view);
  if (!first) return undefined;
  const tiles = HEADLINES.map(([name, caption]) => {
    const { value, error, reason } = singleFigure(first.pair, name);
    const beneath = second
      ? `B: ${formatFigure(name, singleFigure(second.pair, name).value)}`
      : formatError(name, error);
    return element(
      "div",
      { title: reason ?? `${PARAMETERS[name].title} (${name})` },
      element("dt", {}, caption),
      element("dd", { class: "value", "data-figure": name }, formatFigure(name, value)),
      element("dd", {}, `${name} ${second ? "· " : ""}${beneath}`),
    );
  });
  return element("dl", { class: "headlines" }, tiles);
}

export function figuresTab(view: View): Content {
  const designs = pairedDesigns(view);
  if (designs.length === 0) return emptyNote("This scene has no receivers. Its figures are on the seat map.");
  return [block(undefined, figureTable(designs, view), tableNotes(designs, view)), bandBlock(designs, view)];
}

function figureTable(designs: Paired[], view: View): HTMLElement {
  const [first, second] = designs;
  const others = (Object.keys(PARAMETERS) as FigureName[]).filter(
    (name) => name in first.pair.singleNumbers && !MAIN_FIGURES.some((main) => main === name),
  );
  const names = view.choices.showsAllFigures ? [...MAIN_FIGURES, ...others] : MAIN_FIGURES;
  const heading = (content: Content): HTMLElement => element("th", { class: "number" }, content);
  const headings = second
    ? [designs.map((design) => heading(badge(design))), heading("A − B in JND")]
    : [heading("Value"), element("th", {}, "Error"), element("th", {}, first.results.scene.use && "Recommended")];
  return element(
    "table",
    { class: "choosable" },
    element("thead", {}, element("tr", {}, element("th", {}, "Parameter"), headings)),
    element(
      "tbody",
      {},
      names.map((name) => figureRow(name, designs, view)),
    ),
  );
}

function figureRow(name: FigureName, designs: Paired[], { choices, choose }: View): HTMLElement {
  const figures = designs.map(({ pair, colour }) => ({ ...singleFigure(pair, name), colour }));
  const range = recommendedRange(designs[0].results.scene.use, name);
  const title = [element("b", {}, name), element("span", { class: "muted" }, PARAMETERS[name].title)];
  const values = figures.map(({ value, error, reason }) =>
    element("td", { class: "number", title: reason ?? formatError(name, error) }, formatFigure(name, value)),
  );
  const verdict =
    figures.length > 1
      ? differenceCell(name, figures[0], figures[1])
      : [
          element("td", { class: "muted small unbroken" }, formatError(name, figures[0].error)),
          element("td", { class: "gauge" }, range && rangeGauge(name, range, figures)),
        ];
  const pick = button(title, () => choose({ figure: name }), { "aria-pressed": String(name === choices.figure) });
  return element("tr", {}, element("th", { scope: "row" }, pick), values, verdict);
}

/** A difference stands out if it is audible, and too large to be Monte Carlo noise. */
function differenceCell(name: FigureName, first: Figure, second: Figure): HTMLElement {
  const jnds = differenceInJnd(name, first.value, second.value);
  const error = Math.hypot(first.error ?? 0, second.error ?? 0);
  const errorJnds = differenceInJnd(name, (second.value ?? 0) + error, second.value) ?? 0;
  const isHeard = jnds !== null && Math.abs(jnds) >= Math.max(1, 2 * errorJnds);
  return element(
    "td",
    { class: "number" },
    element("span", { class: isHeard ? "heard" : "unheard" }, formatSigned(jnds, 1)),
    jnds !== null && element("span", { class: "muted small" }, ` ± ${formatNumber(errorJnds, 1)}`),
  );
}

function tableNotes([first, second]: Paired[], { choices, choose }: View): Content {
  const { use } = first.results.scene;
  const { showsAllFigures } = choices;
  const ranges = use ? `Green is the range for ${USES[use].title}.` : 'Set "use" in the scene for recommended ranges.';
  const otherSeat = second && second.pair.receiver !== first.pair.receiver && ` B's seat is "${second.pair.receiver}".`;
  return element(
    "div",
    { class: "spread" },
    note(
      second
        ? "One JND is the least difference that is heard. Dark ones are over that, and over twice their error."
        : ranges,
      otherSeat,
    ),
    button(showsAllFigures ? "Show fewer" : "Show all", () => choose({ showsAllFigures: !showsAllFigures }), {
      class: "link",
    }),
  );
}

function bandBlock(designs: Paired[], { choices: { figure: name } }: View): HTMLElement {
  const { scene, room, waves } = designs[0].results;
  const range = recommendedRange(scene.use, name);
  const recommended = range && `Recommended: ${formatRange(name, range)}. `;
  const { title } = PARAMETERS[name];
  if (name === "STI")
    return block(title, note(recommended, "It is one figure for all bands, from 0 (nothing is understood) to 1."));
  const series = designs.map(({ pair, colour }) => ({ colour, figures: bandFigures(pair, name) }));
  const reasons = new Set(series.flatMap(({ figures }) => figures.flatMap(({ reason }) => reason ?? [])));
  const modal = `Hollow points are below ${formatNumber(room.schroederFrequency, 0)} Hz, where ${waves ? "single modes shape the sound" : "rays are not to be trusted"}.`;
  return block(
    `${title} by band`,
    bandPlot({ size: plotSize(170), name, series, range, modalBands: room.modalBands }),
    note(recommended, "Bars are one standard error. ", room.modalBands.length > 0 && modal),
    [...reasons].map((reason) => note(`A band has no value because ${reason}.`)),
  );
}
