import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { listed } from "../../../base/wording.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { SurfaceSummary } from "../../../pipeline/formats/room-summary.ts";
import type { DetailedEntry, Report } from "../../../workflows/report/types.ts";
import { formatBand, formatNumber } from "../../shared/format.ts";
import { swatch } from "../../shared/plots/legend.ts";
import { paintOf } from "../drawing/paint.ts";
import { leaksOf, MAX_NUMBERED, roomDrawings } from "../drawing/room-drawings.ts";
import {
  type Content,
  columns,
  entryName,
  figure,
  HALF,
  isSideBySide,
  muted,
  named,
  note,
  numberCell,
  numberHeading,
  paragraph,
  rowHeading,
  type Section,
  subheading,
  table,
  textCell,
  textHeading,
  theRest,
  together,
  WHOLE_WIDTH,
  whole,
} from "../parts.ts";
import { finishOf } from "../wording/finishes.ts";

const MAX_SURFACE_ROWS = 40;

export function drawings(report: Report): Section {
  const isSmall = isSideBySide(report);
  const size = isSmall ? { width: HALF.width, height: 200 } : { width: WHOLE_WIDTH, height: 300 };
  const blocks = report.detailed.map((entry, index) => {
    const { mesh, results } = entry;
    const paint = paintOf(report, entry);
    const { plan, section, planHeightMetres } = roomDrawings(
      entry,
      paint.meshColours,
      mesh ? size : { ...HALF, height: 200 },
    );
    const figures = [
      figure(mesh ? `Plan, cut at a height of ${formatNumber(planHeightMetres, 1)} m` : "Positions in plan", plan),
      figure(mesh ? "Section, along the dashed line" : "Positions from the side", section),
    ];
    const block = [
      isSmall && subheading(entryName(report, index)),
      paragraph(dimensions(results)),
      isSmall || !mesh ? columns(2, figures) : figures,
      note(
        markerKey(results),
        !mesh && "The result holds no model, so the frame shows only how far the model reaches.",
      ),
      mesh && paint.key,
    ];
    return together(block);
  });
  return { title: "Plan and section", content: blocks };
}

function dimensions(results: Results): string {
  const { bounds, volume, area, leakFraction } = results.room;
  const spans = [0, 1, 2].map((axis) => formatNumber(bounds.max[axis] - bounds.min[axis], 1));
  const enclosed = volume === null ? "" : `${whole(volume)} m³ within `;
  const leaking =
    leaksOf(results).length > 0
      ? ` ${formatNumber(100 * leakFraction, 2)} % of the rays leave it, at the diamonds.`
      : "";
  return `The model spans ${spans.join(" × ")} m, and has ${enclosed}${whole(area)} m² of surface.${leaking}`;
}

export function markerKey({ sources, receivers }: Results): Content {
  const names = (list: readonly { name: string }[], letter: string, many: string): Content =>
    list.length > MAX_NUMBERED
      ? `${many} `
      : list.map(({ name }, index) => name !== `${letter}${index + 1}` && named(`${letter}${index + 1}`, name));
  return [names(sources, "S", "Orange dots are sources."), names(receivers, "R", "Blue dots are receivers.")];
}

export function materials(report: Report): Section {
  const content = report.detailed.map((entry, index) => {
    const paint = paintOf(report, entry);
    const { surfaces, isWhole } = surfacesToList(entry, index > 0 ? report.detailed[0] : undefined);
    const rows = surfaces
      .slice(0, MAX_SURFACE_ROWS)
      .map((surface) => [
        rowHeading(entry.mesh && swatch(paint.colourOf(surface)), surface.name),
        textCell(finishOf(surface, entry.results) ?? muted("own figures"), surface.guess && " (a guess)"),
        numberCell(surface.area < 10 ? formatNumber(surface.area, 1) : whole(surface.area)),
        BAND_CENTRES_HZ.map((centreHz) => numberCell(formatNumber(surface.absorption[centreHz], 2))),
        numberCell(muted(formatNumber(surface.scattering[1000], 2))),
      ]);
    const headings = [
      ["Surface", "Material"].map(textHeading),
      ["m²", ...BAND_CENTRES_HZ.map(formatBand), "Scatter"].map(numberHeading),
    ];
    return [
      isSideBySide(report) && subheading(entryName(report, index)),
      rows.length > 0 && table(headings, rows),
      note(objectsInWords(entry.results)),
      note(
        !isWhole && (rows.length > 0 ? "Its other surfaces are as in A. " : "Its surfaces are as in A."),
        theRest(surfaces.length, MAX_SURFACE_ROWS),
      ),
    ];
  });
  const key =
    "The columns give the share of sound that is absorbed in each band (Hz), and the share scattered at 1 kHz.";
  return { title: "Materials", content: [note(key), content] };
}

function objectsInWords({ scene }: Results): string | false {
  const groups = Object.entries(scene.objects ?? {}).map(([name, { count }]) => `${name} (${whole(count)})`);
  return groups.length > 0 && `The figures include the absorption of ${listed(groups)}.`;
}

/** Largest first. A design that has all the reference's surfaces lists only those that differ. */
function surfacesToList(
  { results }: DetailedEntry,
  reference?: DetailedEntry,
): { surfaces: SurfaceSummary[]; isWhole: boolean } {
  const surfaces = results.room.surfaces.toSorted((a, b) => b.area - a.area);
  const identify = ({ key: _, ...surface }: SurfaceSummary): string => JSON.stringify(surface);
  const known = new Set(reference?.results.room.surfaces.map(identify));
  const changed = surfaces.filter((surface) => !known.has(identify(surface)));
  const names = new Set(surfaces.map(({ name }) => name));
  const lacksAny = reference?.results.room.surfaces.some(({ name }) => !names.has(name));
  const isWhole = lacksAny || changed.length === surfaces.length;
  return { surfaces: isWhole ? surfaces : changed, isWhole };
}
