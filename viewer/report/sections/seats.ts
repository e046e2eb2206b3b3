import { PARAMETERS } from "../../../acoustics/parameters/names.ts";
import type { SeatMap, SystemSeatValues } from "../../../pipeline/formats/seat-map.ts";
import type { DetailedEntry, Report, SingleName } from "../../../workflows/report/types.ts";
import { axisTitle, formatDifference, formatFigure, recommendedRange } from "../../shared/figures.ts";
import { markup } from "../../shared/markup.ts";
import type { Size } from "../../shared/plots/chart.ts";
import { colourBar } from "../../shared/plots/legend.ts";
import {
  changeColourKey,
  describeSeats,
  positionsInSystem,
  type SeatPlot,
  type SeatValues,
  seatChanges,
  seatColourKey,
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
  THIRD,
} from "../parts.ts";

const MUSIC_FIGURES: SingleName[] = ["C80", "G", "EDT", "LF"];
const SPEECH_FIGURES: SingleName[] = ["STI", "G", "EDT", "D50"];
/** A seat costs about 150 bytes in each map. Past this many in all, fewer parameters are mapped. */
const MAX_DRAWN_SEATS = 20_000;

const MAX_MAPPED_SYSTEMS = 2;

interface Quantity {
  /** The parameter whose unit and JND it has. */
  name: SingleName;
  title: string;
  /** The title of its scale, if it is not that parameter. */
  axis?: string;
  system?: string;
  valuesIn(map: SeatMap): SeatValues | undefined;
}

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
  const [{ source }, systems] = [mapped[0].map.sources[0], mapped[0].map.systems?.slice(0, MAX_MAPPED_SYSTEMS) ?? []];
  const quantities = [
    ...names.map(
      (name): Quantity => ({ name, title: PARAMETERS[name].title, valuesIn: (map) => seatValues(map, source, name) }),
    ),
    ...systems.flatMap(({ system }) => systemQuantities(system)),
  ];
  const blocks = quantities.map((quantity) => mapsOf(quantity, mapped, report));
  const content = [
    isSideBySide(report) ? blocks : columns(2, blocks),
    note(
      `The maps show predictions. The orange dot is the source, "${source}"${systems.length > 0 ? ", or a system's loudspeaker" : ""}.`,
    ),
    mapped.map(({ map, index }) => note(echoesInWords(map, isSideBySide(report) ? ` in ${letterOf(index)}` : ""))),
  ];
  return { title, content };
}

function systemQuantities(system: string): Quantity[] {
  const of = (map: SeatMap): SystemSeatValues | undefined => map.systems?.find((each) => each.system === system);
  return [
    { name: "STI", system, title: `Intelligibility of ${system}`, valuesIn: (map) => of(map)?.singleNumbers.STI },
    {
      name: "G",
      system,
      title: `Level of ${system}`,
      axis: "Level (dB)",
      valuesIn: (map) => of(map)?.soundPressureLevelDb,
    },
  ];
}

function echoesInWords({ systems = [], seats }: SeatMap, where: string): string[] {
  return systems.map(({ system, echoDelaySeconds }) => {
    const count = echoDelaySeconds.filter((seconds) => seconds !== null).length;
    return `System "${system}"${where} has ${count ? `an echo at ${count}` : "no echo at any"} of the ${seats.length} seats. `;
  });
}

function plan(
  { entry: { results }, map, edges, system }: Mapped & Pick<Quantity, "system">,
  colouring: Pick<SeatPlot, "values" | "key" | "describe">,
  size: Size,
): Content {
  const place = {
    bounds: results.room.bounds,
    sources: positionsInSystem(results, system) ?? [results.sources[0].position],
  };
  return [
    seatPlot({ size, edges, map, ...place, ...colouring }),
    markup("div", { class: "colour-bar" }, colourBar(colouring.key)),
  ];
}

/** One parameter in every design on one scale, and then each design's difference from the first that has a map. */
function mapsOf({ name, title, axis, system, valuesIn }: Quantity, mapped: readonly Mapped[], report: Report): Content {
  const valued = mapped.flatMap((each) => {
    const values = valuesIn(each.map);
    return values ? [{ ...each, system, values }] : [];
  });
  const key = {
    ...seatColourKey(
      name,
      valued.flatMap(({ values }) => values),
    ),
    title: axis ?? axisTitle(name),
  };
  const perRow = isSideBySide(report) ? 3 : 2;
  const size = perRow === 3 ? { ...THIRD, height: 180 } : { ...HALF, height: 240 };
  const maps = valued.map((each) =>
    figure(
      entryName(report, each.index) || title,
      plan(each, { values: each.values, key, describe: (value) => formatFigure(name, value) }, size),
      note(describeSeats(name, each, axis ? undefined : recommendedRange(each.entry.use, name))),
    ),
  );
  if (!isSideBySide(report)) return maps;
  const [reference, ...others] = valued;
  const differences = others
    .map((other) => ({ ...other, ...seatChanges(name, other, reference) }))
    // Two buildings may share a few places by chance.
    .filter(({ values, comparedCount }) => comparedCount > values.length / 2);
  const differenceKey = changeColourKey(
    name,
    key,
    differences.flatMap(({ values }) => values),
  );
  const differenceMaps = differences.map((each) =>
    figure(
      `From ${letterOf(reference.index)} to ${letterOf(each.index)}`,
      plan(
        each,
        { values: each.values, key: differenceKey, describe: (change) => formatDifference(name, change) },
        size,
      ),
      note(each.summary),
    ),
  );
  return [subheading(title), columns(perRow, maps, differenceMaps)];
}
