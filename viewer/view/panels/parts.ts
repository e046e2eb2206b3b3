import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { segments } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { formatBand } from "../../shared/format.ts";
import type { Size } from "../../shared/plots/chart.ts";
import { badge } from "../header.ts";
import type { Shown, View } from "../view.ts";

/** As wide as the panel on a laptop, so that a plot's text keeps its size. */
export function plotSize(height: number): Size {
  return { width: 420, height };
}

export function block(heading: Content, ...content: Content[]): HTMLElement {
  return element("section", { class: "block" }, heading && element("h2", {}, heading), content);
}

export function emptyNote(text: string): HTMLElement {
  return element("p", { class: "empty" }, text);
}

/** A design's letter and name, where there are two to tell apart. */
export function designHeading(design: Shown, { shown }: View): Content {
  return shown.length > 1 && [badge(design), design.label];
}

export function bandSegments({ choices, choose }: View): HTMLElement {
  const options = BAND_CENTRES_HZ.map((centreHz, band) => ({
    value: band,
    label: formatBand(centreHz),
    hint: `${centreHz} Hz`,
  }));
  return element(
    "div",
    { class: "bands" },
    segments({ label: "Octave band", options, value: choices.band, choose: (band) => choose({ band }) }),
    element("span", { class: "muted small" }, "Hz"),
  );
}

/** The first cell of each row heads it, and the others are set as numbers. */
export function table(headings: readonly Content[], rows: readonly Content[][]): HTMLElement {
  const heads = headings.map((heading, column) =>
    element(heading ? "th" : "td", { class: column > 0 && "number" }, heading),
  );
  const row = ([first, ...others]: Content[]): HTMLElement =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, first),
      others.map((cell) => element("td", { class: "number" }, cell)),
    );
  return element(
    "table",
    { class: "plain" },
    element("thead", {}, element("tr", {}, heads)),
    element("tbody", {}, rows.map(row)),
  );
}
