import type { Report } from "../../../workflows/report/types.ts";
import { formatNumber } from "../../shared/format.ts";
import { markup } from "../../shared/markup.ts";
import { bassPlot, byInterest, describeMode, modePlot } from "../../shared/plots/bass-plot.ts";
import { floorColourKey, floorLevels, floorPlot } from "../../shared/plots/floor-plot.ts";
import { colourBar } from "../../shared/plots/legend.ts";
import { edgesOf } from "../drawing/room-drawings.ts";
import {
  type Content,
  columns,
  entryColour,
  entryName,
  figure,
  HALF,
  isSideBySide,
  note,
  type Section,
  theRest,
} from "../parts.ts";

const MAX_PLOTTED_PAIRS = 5;

export function bass(report: Report): Section {
  const title = "The bass";
  const solved = report.detailed.flatMap(({ results: { waves, pairs } }, index) =>
    waves ? [{ ...waves, pairs: pairs.filter((pair) => pair.bassResponseDb), colour: entryColour(report, index) }] : [],
  );
  if (solved.length === 0) return { title, content: undefined };
  const [{ pairs, modes, upToHz }] = solved;
  const responses = pairs.slice(0, MAX_PLOTTED_PAIRS).map(({ source, receiver }) => {
    const series = solved.flatMap((each) => {
      const levelsDb = each.pairs.find((pair) => pair.source === source && pair.receiver === receiver)?.bassResponseDb;
      return levelsDb ? [{ ...each, levelsDb }] : [];
    });
    return figure(`At "${receiver}" from "${source}"`, bassPlot({ size: HALF, series, modes }));
  });
  const content = [
    columns(2, figure("The strongest modes", modePlot({ size: HALF, upToHz, series: solved })), responses),
    note(
      `Up to ${upToHz} Hz the sound comes from the wave equation. Faint lines are modes; a larger dot is a stronger one. `,
      theRest(pairs.length, MAX_PLOTTED_PAIRS),
    ),
    columns(2, modeMaps(report)),
  ];
  return { title, content };
}

/** The first source's strongest modes in plan. Designs that are compared get one each, on one scale. */
function modeMaps(report: Report): Content {
  const maps = report.detailed.flatMap((entry, index) => {
    const { pair, field } = entry.fields.find((each) => each.field.standingWaves) ?? {};
    if (!pair || !field?.standingWaves) return [];
    const { modes, floor } = field.standingWaves;
    const { room, receivers } = entry.results;
    const place = { bounds: room.bounds, edges: edgesOf(entry), source: field.sourcePosition, seats: receivers };
    return byInterest(modes)
      .slice(0, isSideBySide(report) ? 1 : 2)
      .map((mode) => ({ index, pair, place, mode, levels: floorLevels(floor, mode.frequencyHz) }));
  });
  return maps.map(({ index, pair, place, mode, levels }) => {
    const key = floorColourKey([levels, ...(isSideBySide(report) ? maps.map((map) => map.levels) : [])]);
    return figure(
      entryName(report, index) || `${formatNumber(mode.frequencyHz, 1)} Hz over the floor`,
      floorPlot({ size: { ...HALF, height: 260 }, ...place, levels, key }),
      markup("div", { class: "colour-bar" }, colourBar(key)),
      note(`${describeMode(mode)} The orange dot is "${pair.source}". Pale is a dead spot.`),
    );
  });
}
