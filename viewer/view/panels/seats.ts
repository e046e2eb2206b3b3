import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { PARAMETER_NAMES, PARAMETERS } from "../../../acoustics/parameters/names.ts";
import { button, note, picker } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { formatDifference, formatFigure, recommendedRange } from "../../shared/figures.ts";
import { type ColourKey, colourBar } from "../../shared/plots/legend.ts";
import {
  changeColourKey,
  describeSeats,
  positionsInSystem,
  type SeatPlot,
  seatChanges,
  seatPlot,
} from "../../shared/plots/seat-plot.ts";
import { drawnEdges } from "../../shared/room-edges.ts";
import { listenAt } from "../adding.ts";
import { type MappedDesign, mappedDesigns } from "../mapped-designs.ts";
import { isEditor, type Shown, type View } from "../view.ts";
import { block, designHeading, emptyNote, plotSize } from "./parts.ts";

export function seatsTab(view: View): Content {
  const { maps, key } = mappedDesigns(view);
  if (!view.shown[0].seatMap) return emptyNote(whyNoMap(view.shown[0]));
  const name = view.choices.seatFigure;
  const describe = (value: number | null): string => formatFigure(name, value);
  return [
    seatPickers(view),
    maps.map((mapped) =>
      block(
        designHeading(mapped.design, view),
        plan(mapped, { values: mapped.values, key, describe }, view),
        note(summary(mapped, view)),
        !mapped.design.isCompared && listenButtons(mapped, view),
      ),
    ),
    maps.length > 1 && differenceBlock(maps, key, view),
  ];
}

function whyNoMap({ kind, results }: Shown): string {
  if (kind !== "result" && results.scene.seatMap) return "The seats are being mapped…";
  return kind === "result"
    ? "This result has no seat map."
    : "There is no seat map yet. Under Seats, tick the surfaces that people sit on.";
}

function seatPickers({ choices, choose, shown: [{ seatMap, source }] }: View): HTMLElement {
  const systems = (seatMap?.systems ?? []).map(({ system }) => ({ value: system, label: `System: ${system}` }));
  const names = [...PARAMETER_NAMES, "STI" as const].map((value) => ({
    value,
    label: `${value}: ${PARAMETERS[value].title}`,
  }));
  const bands = BAND_CENTRES_HZ.map((value) => ({ value, label: `${value} Hz` }));
  return element(
    "div",
    { class: "pair wide" },
    picker({
      label: "Mapped parameter",
      options: names,
      value: choices.seatFigure,
      choose: (seatFigure) => choose({ seatFigure }),
    }),
    choices.seatFigure !== "STI" &&
      picker<number | undefined>({
        label: "Mapped band",
        options: [{ value: undefined, label: "Single number" }, ...bands],
        value: choices.seatBandHz,
        choose: (seatBandHz) => choose({ seatBandHz }),
      }),
    systems.length > 0 &&
      picker<string | undefined>({
        label: "Mapped source or system",
        options: [{ value: undefined, label: `${source.name} alone` }, ...systems],
        value: choices.mappedSystem,
        choose: (mappedSystem) => choose({ mappedSystem }),
      }),
  );
}

function plan(
  { design, map }: MappedDesign,
  colouring: Pick<SeatPlot, "values" | "key" | "describe">,
  view: View,
): Content {
  const edges = design.mesh ? drawnEdges(design.mesh) : [];
  const sources = positionsInSystem(design.results, view.choices.mappedSystem) ?? [design.source.position];
  const place = { bounds: design.results.room.bounds, sources };
  const click = ({ target }: Event): void => {
    const cell = (target as Element).closest<SVGElement>("[data-seat]");
    if (cell) void listenAt(view, map.seats[Number(cell.dataset.seat)].position);
  };
  return [
    element(
      "div",
      { class: "seat-plan", on: { click } },
      seatPlot({ size: plotSize(260), edges, map, ...place, ...colouring }),
    ),
    element("div", { class: "colour-bar" }, colourBar(colouring.key)),
  ];
}

function summary({ design, map, values }: MappedDesign, { choices }: View): string {
  const name = choices.seatFigure;
  const range = choices.seatBandHz === undefined ? recommendedRange(design.results.scene.use, name) : undefined;
  return describeSeats(name, { map, values }, range);
}

function listenButtons({ map, values }: MappedDesign, view: View): HTMLElement {
  const ranked = [...values.keys()]
    .filter((seat) => values[seat] !== null)
    .sort((a, b) => Number(values[a]) - Number(values[b]));
  const seats = { lowest: ranked.at(0), middle: ranked.at(ranked.length / 2), highest: ranked.at(-1) };
  const buttons = Object.entries(seats).map(
    ([word, seat]) =>
      seat !== undefined &&
      button(word, () => listenAt(view, map.seats[seat].position), { "aria-label": `Listen at the ${word} value` }),
  );
  const hint = isEditor(view)
    ? "Click a cell to listen there, or at the"
    : "Click a cell to hear the nearest seat, or that of the";
  return element("div", { class: "row compact" }, note(hint), buttons);
}

function differenceBlock([a, b]: readonly MappedDesign[], key: ColourKey, view: View): Content {
  const name = view.choices.seatFigure;
  const { values, comparedCount, summary } = seatChanges(name, b, a);
  const describe = (change: number | null): string => formatDifference(name, change);
  if (values.every((value) => value === null)) return undefined;
  return block(
    "From A to B",
    plan(b, { values, key: changeColourKey(name, key, values), describe }, view),
    note(comparedCount > 0 && summary),
  );
}
