import { PARAMETERS } from "../../../acoustics/parameters/names.ts";
import type { SeatMap } from "../../../pipeline/formats/seat-map.ts";
import type { DetailedEntry, Report, SingleName } from "../../../workflows/report/types.ts";
import { formatFigure, recommendedRange } from "../../shared/figures.ts";
import { formatSigned } from "../../shared/format.ts";
import { type Markup, markup } from "../../shared/markup.ts";
import { colourBar } from "../../shared/plots/legend.ts";
import {
  describeSeats,
  differenceColourKey,
  type SeatPlot,
  seatColourKey,
  seatDifferences,
  seatPlot,
  seatValues,
} from "../../shared/plots/seat-plot.ts";
import type { Edge } from "../../shared/room-edges.ts";
import { edgesOf } from "../drawing/room-drawings.ts";
import {
  type Content,
  columns,
  commonUse,
  entryName,
  figure,
  HALF,
  isSideBySide,
  letterOf,
  note,
  type Section,
  subheading,
} from "../parts.ts";

const MUSIC_FIGURES: SingleName[] = ["C80", "G", "EDT", "LF"];
const SPEECH_FIGURES: SingleName[] = ["STI", "G", "EDT", "D50"];
/** A seat costs about 150 bytes in each map. Past this many in all, fewer parameters are mapped. */
const MAX_DRAWN_SEATS = 20_000;

interface Mapped {
  entry: DetailedEntry;
  /** Its place among the entries. */
  index: number;
  map: SeatMap;
  edges: readonly Edge[];
}

export function seatMaps(report: Report): Section {
  const title = "Seat maps";
  const mapped = report.detailed.flatMap((entry, index): Mapped[] =>
    entry.seatMap?.seats.length ? [{ entry, index, map: entry.seatMap, edges: edgesOf(entry) }] : [],
  );
  if (mapped.length === 0) return { title, content: undefined };
  const mapsPerFigure = isSideBySide(report) ? 2 : 1;
  const seatsPerFigure = mapsPerFigure * mapped.reduce((total, { map }) => total + map.seats.length, 0);
  const count = Math.max(1, Math.min(4 / mapsPerFigure, Math.floor(MAX_DRAWN_SEATS / seatsPerFigure)));
  const names = (recommendedRange(commonUse(report.detailed), "STI") ? SPEECH_FIGURES : MUSIC_FIGURES).slice(0, count);
  const blocks = names.map((name) => mapsOf(name, mapped, report));
  const sources = new Set(mapped.map(({ map }) => `"${map.sources[0].source}"`));
  const content = [
    isSideBySide(report) ? blocks : columns(2, blocks),
    note(`The orange dot is the source, ${[...sources].join(" or ")}. All the parameters are in seats.csv.`),
  ];
  return { title, content };
}

function plan(
  { entry: { results }, map, edges }: Mapped,
  colouring: Pick<SeatPlot, "values" | "key" | "describe">,
): Content {
  const place = { bounds: results.room.bounds, source: results.sources[0].position };
  return [
    seatPlot({ size: { ...HALF, height: 260 }, edges, map, ...place, ...colouring }),
    markup("div", { class: "colour-bar" }, colourBar(colouring.key)),
  ];
}

/** One parameter in every design on one scale, and then each design's difference from the first that has a map. */
function mapsOf(name: SingleName, mapped: readonly Mapped[], report: Report): Content {
  const valued = mapped.map((each) => ({ ...each, values: seatValues(each.map, each.map.sources[0].source, name) }));
  const key = seatColourKey(
    name,
    valued.flatMap(({ values }) => values),
  );
  const maps = valued.map((each) =>
    figure(
      entryName(report, each.index) || PARAMETERS[name].title,
      plan(each, { values: each.values, key, describe: (value) => formatFigure(name, value) }),
      note(describeSeats(name, each, recommendedRange(each.entry.use, name))),
    ),
  );
  if (!isSideBySide(report)) return maps;
  const [reference, ...others] = valued;
  const differences = others
    .map((other) => ({ ...other, values: seatDifferences(name, other, reference) }))
    // Two buildings may share a few places by chance.
    .filter(({ values }) => values.filter((value) => value !== null).length > values.length / 2);
  const differenceKey = differenceColourKey(
    `${name}: difference in JND`,
    differences.flatMap(({ values }) => values),
  );
  const differenceMaps = differences.map(
    (each): Markup =>
      figure(
        `${PARAMETERS[name].title}: ${letterOf(each.index)} − ${letterOf(reference.index)}`,
        plan(each, { values: each.values, key: differenceKey, describe: (jnds) => `${formatSigned(jnds, 1)} JND` }),
      ),
  );
  return [subheading(PARAMETERS[name].title), columns(2, maps, differenceMaps)];
}
