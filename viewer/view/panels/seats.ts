import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { PARAMETER_NAMES, PARAMETERS } from "../../../acoustics/parameters/names.ts";
import { note, picker } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { formatFigure, recommendedRange } from "../../shared/figures.ts";
import { formatSigned } from "../../shared/format.ts";
import { colourBar } from "../../shared/plots/legend.ts";
import {
  describeSeats,
  differenceColourKey,
  type SeatPlot,
  seatDifferences,
  seatPlot,
} from "../../shared/plots/seat-plot.ts";
import { drawnEdges } from "../../shared/room-edges.ts";
import { type MappedDesign, mappedDesigns } from "../mapped-designs.ts";
import type { Shown, View } from "../view.ts";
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
        plan(mapped, { values: mapped.values, key, describe }),
        note(summary(mapped, view)),
      ),
    ),
    maps.length > 1 && differenceBlock(maps[0], maps[1], view),
  ];
}

function whyNoMap({ kind, results }: Shown): string {
  if (kind !== "result" && results.scene.seatMap) return "The seats are being mapped…";
  return 'This scene has no seat map. Add "seatMap": {"surfaces": ["SEATS"]} to it, naming the surfaces that people sit on.';
}

function seatPickers({ choices, choose }: View): HTMLElement {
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
  );
}

function plan({ design, map }: MappedDesign, colouring: Pick<SeatPlot, "values" | "key" | "describe">): Content {
  const edges = design.mesh ? drawnEdges(design.mesh) : [];
  const place = { bounds: design.results.room.bounds, source: design.source.position };
  return [
    seatPlot({ size: plotSize(260), edges, map, ...place, ...colouring }),
    element("div", { class: "colour-bar" }, colourBar(colouring.key)),
  ];
}

function summary({ design, map, values }: MappedDesign, { choices }: View): string {
  const name = choices.seatFigure;
  const range = choices.seatBandHz === undefined ? recommendedRange(design.results.scene.use, name) : undefined;
  return describeSeats(name, { map, values }, range);
}

function differenceBlock(first: MappedDesign, second: MappedDesign, { choices }: View): Content {
  const values = seatDifferences(choices.seatFigure, first, second);
  if (values.every((value) => value === null)) return undefined;
  const key = differenceColourKey(`${choices.seatFigure}: A − B in JND`, values);
  return block("Difference", plan(first, { values, key, describe: (jnds) => `${formatSigned(jnds, 1)} JND` }));
}
