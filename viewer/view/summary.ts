// What stays in sight whatever is being done, so that an edit's effect shows at once.

import { PARAMETERS } from "../../acoustics/parameters/names.ts";
import { distance } from "../../base/vector.ts";
import { likelyWithUnit } from "../report/cells.ts";
import { button, optionsOf, picker } from "../shared/controls.ts";
import { type Content, element } from "../shared/dom.ts";
import { formatFigure, HEADLINES, singleFigure } from "../shared/figures.ts";
import { formatNumber } from "../shared/format.ts";
import { badge } from "./header.ts";
import { overallVerdict } from "./verdicts.ts";
import { inOrder, type Shown, type View } from "./view.ts";

export function summary(view: View): Content {
  return [pairPickers(view), headlineFigures(view), targetVerdict(view), unlikeEnds(view)];
}

/** A difference that comes of where one sits must not be taken for one between rooms. */
function unlikeEnds({ shown }: View): Content {
  const [a, b] = inOrder<Shown>(shown);
  const remarks = (["receiver", "source"] as const).flatMap((end) => {
    const [first, second] = [a[end], b?.[end]];
    const metres = first && second ? distance(first.position, second.position) : 0;
    if (metres < 0.005) return [];
    const names = first?.name === second?.name ? "" : ` ("${first?.name}" and "${second?.name}")`;
    return `A and B have different ${end === "source" ? "sources" : "seats"}${names}, ${formatNumber(metres, 2)} m apart.`;
  });
  return remarks.length > 0 && element("p", { class: "unlike small" }, remarks.join(" "));
}

function pairPickers({ shown: [{ results, source, receiver }], choose }: View): HTMLElement {
  const sources = optionsOf(results.sources.map(({ name }) => name));
  const seats = optionsOf(results.receivers.map(({ name }) => name));
  const caption = (text: string): HTMLElement => element("span", { "aria-hidden": "true" }, text);
  return element(
    "div",
    { class: "hearing" },
    caption("Source"),
    picker({ label: "Source", options: sources, value: source.name, choose: (name) => choose({ source: name }) }),
    receiver && [
      caption("Seat"),
      picker({ label: "Seat", options: seats, value: receiver.name, choose: (seat) => choose({ seat }) }),
    ],
  );
}

function headlineFigures({ shown: [{ pair }, other] }: View): HTMLElement {
  if (!pair) return element("dl", { class: "headlines" });
  const tiles = HEADLINES.map(([name, caption]) => {
    const { value, range, reason } = singleFigure(pair, name);
    const predicted = element("span", { "data-figure": name }, formatFigure(name, value));
    const meaning = range ? ": where the finished room should lie, nine times in ten" : "";
    return element(
      "div",
      { title: reason ?? `${PARAMETERS[name].title}${meaning}` },
      element("dt", {}, caption),
      element("dd", { class: "value" }, range ? likelyWithUnit(name, { value, range }) : predicted),
      element("dd", {}, `${name} `, range && predicted),
      element("dd", {}, other?.pair && `${other.letter}: ${formatFigure(name, singleFigure(other.pair, name).value)}`),
    );
  });
  return element("dl", { class: "headlines" }, tiles);
}

function targetVerdict(view: View): Content {
  const { shown, state, choose } = view;
  const { target } = shown[0].results;
  const open = (): void => choose({ tab: "brief" });
  if (!target) return state.editing && button("Set a target", open, { class: "target none" });
  const verdicts = inOrder(shown).map(
    (design) =>
      design.results.compliance &&
      element("span", { class: "row" }, shown.length > 1 && badge(design), overallVerdict(design.results.compliance)),
  );
  return button([element("span", { class: "muted small" }, target.title), verdicts], open, {
    class: "target",
    title: target.title,
  });
}
