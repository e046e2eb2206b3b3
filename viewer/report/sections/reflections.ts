import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { echogramOf } from "../../../acoustics/parameters/field-responses.ts";
import type { Report } from "../../../workflows/report/types.ts";
import { categoryColour } from "../../shared/colours.ts";
import { decayPlot } from "../../shared/plots/decay-plot.ts";
import { directionPlot } from "../../shared/plots/direction-plot.ts";
import { echogramPlot } from "../../shared/plots/echogram-plot.ts";
import { legend } from "../../shared/plots/legend.ts";
import {
  columns,
  entryName,
  figure,
  HALF,
  isSideBySide,
  letterOf,
  note,
  type Section,
  together,
  WHOLE_WIDTH,
} from "../parts.ts";

const BAND = BAND_CENTRES_HZ.indexOf(1000);
const SPAN_SECONDS = 0.2;

export function reflections(report: Report): Section {
  const title = "Reflections and decay";
  const plotted = report.detailed.flatMap(({ fields, results }, index) =>
    fields.map(({ pair, field }, place) => ({
      pair,
      field,
      index,
      facing: results.receivers.filter(({ name }) => name === pair.receiver)[0].facing,
      colour: categoryColour(isSideBySide(report) ? index : place),
    })),
  );
  if (plotted.length === 0) return { title, content: undefined };
  const rows = plotted.map(({ pair, field, index, facing, colour }) =>
    columns(
      2,
      figure(
        [entryName(report, index), isSideBySide(report) && ": ", `${pair.source} to ${pair.receiver}`],
        echogramPlot({ size: HALF, field, band: BAND, colour, spanSeconds: SPAN_SECONDS }),
      ),
      figure("Where the sound comes from", directionPlot({ size: HALF, field, facing, band: BAND, colour })),
    ),
  );
  const series = plotted.map(({ field, colour }) => ({ colour, echogram: echogramOf(field)[BAND] }));
  const names = plotted.map(({ pair, index, colour }) => ({
    colour,
    label: isSideBySide(report) ? `${letterOf(index)}: ${pair.receiver}` : pair.receiver,
  }));
  const content = [
    note(
      "All at 1 kHz. On the left, each line is a mirror reflection or, with a hollow head, sound bent by an edge. The shade is scattered sound. ",
      "On the right, in plan and from the side, colour is the first 80 ms, and grey is what comes later.",
    ),
    rows,
    together(
      figure("How the sound dies away", decayPlot({ size: { width: WHOLE_WIDTH, height: 190 }, band: BAND, series })),
      legend(names),
    ),
  ];
  return { title, content };
}
