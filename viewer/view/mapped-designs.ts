import type { SeatMap } from "../../pipeline/formats/seat-map.ts";
import type { ColourKey } from "../shared/plots/legend.ts";
import { type SeatValues, seatColourKey, seatValues } from "../shared/plots/seat-plot.ts";
import { inOrder, type Shown, type View } from "./view.ts";

export interface MappedDesign {
  design: Shown;
  map: SeatMap;
  values: SeatValues;
}

/** The chosen parameter at every seat of the designs that have a map, and one scale for them all. */
export function mappedDesigns({ shown, choices }: View): { maps: MappedDesign[]; key: ColourKey } {
  const { seatFigure, seatBandHz } = choices;
  const maps = inOrder(shown).flatMap((design) => {
    const map = design.seatMap;
    if (!map) return [];
    const system = map.systems?.find((each) => each.system === choices.mappedSystem);
    const figures = system ? { ...map, sources: [{ ...map.sources[0], ...system }] } : map;
    return [{ design, map, values: seatValues(figures, design.source.name, seatFigure, seatBandHz) }];
  });
  return {
    maps,
    key: seatColourKey(
      seatFigure,
      maps.flatMap(({ values }) => values),
    ),
  };
}
