import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import type { SurfaceSummary } from "../../pipeline/formats/room-summary.ts";
import { sequentialColour } from "../shared/colours.ts";
import type { Markup } from "../shared/markup.ts";
import { materialColours, materialLabel, PLAIN_COLOUR } from "../shared/material-colours.ts";
import { colourBar, legend } from "../shared/plots/legend.ts";
import { stagedDesigns, type View } from "./view.ts";

const MAX_LEGEND_ENTRIES = 10;

export interface Paint {
  colourOf(surface: SurfaceSummary): string;
  key: Markup;
}

/** The colours of surfaces, which mean the same in both designs. */
export function surfacePaint(view: View): Paint {
  if (view.choices.colouring === "material") return materialPaint(view);
  const centreHz = BAND_CENTRES_HZ[view.choices.band];
  return {
    colourOf: ({ absorption }) => sequentialColour(absorption[centreHz]),
    key: colourBar({ title: `Absorption at ${centreHz} Hz`, min: 0, max: 1, scale: sequentialColour }),
  };
}

function materialPaint(view: View): Paint {
  // The saved scene comes first, so that an edit changes the colour of the edited surface alone.
  const designs = view.shown.toSorted((a, b) => Number(b.kind === "saved") - Number(a.kind === "saved"));
  const colours = materialColours(...designs.map(({ results }) => results.room.surfaces));
  const inSight = new Set(stagedDesigns(view).flatMap(({ results }) => results.room.surfaces.map(materialLabel)));
  const entries = [...colours].filter(([label]) => inSight.has(label)).map(([label, colour]) => ({ label, colour }));
  return {
    colourOf: (surface) => colours.get(materialLabel(surface)) ?? PLAIN_COLOUR,
    key: legend(entries.slice(0, MAX_LEGEND_ENTRIES)),
  };
}
