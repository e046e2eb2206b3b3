import type { SurfaceSummary } from "../../../pipeline/formats/room-summary.ts";
import type { DetailedEntry, Report } from "../../../workflows/report/types.ts";
import type { Markup } from "../../shared/markup.ts";
import { materialColours, materialLabel, PLAIN_COLOUR } from "../../shared/material-colours.ts";
import { legend } from "../../shared/plots/legend.ts";

const MAX_KEYED_MATERIALS = 40;

export interface Paint {
  colourOf(surface: SurfaceSummary): string;
  /** For each of the mesh's surfaces. */
  meshColours: string[];
  key: Markup;
}

/** Whether the designs are variants of one building, as far as their surfaces' names tell. */
export function areVariants({ detailed }: Report): boolean {
  const names = new Set(detailed[0].results.room.surfaces.map(({ name }) => name));
  return detailed.every(
    ({ results: { room } }) => room.surfaces.filter(({ name }) => names.has(name)).length > names.size / 2,
  );
}

/** Among variants a material keeps its colour, so that a change stands out. */
export function paintOf(report: Report, entry: DetailedEntry): Paint {
  const { surfaces } = entry.results.room;
  const painted = areVariants(report) ? report.detailed : [entry];
  const colours = materialColours(...painted.map(({ results }) => results.room.surfaces));
  const colourOf = (surface: SurfaceSummary): string => colours.get(materialLabel(surface)) ?? PLAIN_COLOUR;
  const colourByName = new Map(surfaces.map((surface) => [surface.name, colourOf(surface)]));
  const used = new Set(surfaces.map(materialLabel));
  const keyed = [...colours].filter(([label]) => used.has(label)).map(([label, colour]) => ({ label, colour }));
  return {
    colourOf,
    meshColours: (entry.mesh?.surfaceNames ?? []).map((name) => colourByName.get(name) ?? PLAIN_COLOUR),
    key: legend(keyed.slice(0, MAX_KEYED_MATERIALS)),
  };
}
