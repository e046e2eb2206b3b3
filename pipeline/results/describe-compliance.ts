import type { Air } from "../../acoustics/air.ts";
import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import { absorptionAreaSquareMetres } from "../../acoustics/diffuse-field.ts";
import { bassRatio } from "../../acoustics/parameters/hall-figures.ts";
import { keyByBand } from "../../acoustics/parameters/names.ts";
import { absorptionDeviation } from "../../acoustics/ranges/spreads.ts";
import { type JudgedPosition, type JudgedRoom, judge } from "../../acoustics/targets/judge.ts";
import { sum } from "../../base/statistics.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import type { Results } from "../formats/results.ts";
import type { RoomSummary } from "../formats/room-summary.ts";
import type { SeatMap } from "../formats/seat-map.ts";

/** What a result says of its scene's target. Nothing, if that has none. */
export function describeCompliance(
  { target, air }: PreparedScene,
  figures: Pick<Results, "room" | "pairs">,
  seatMap?: SeatMap,
): Pick<Results, "target" | "compliance"> {
  if (!target) return {};
  const { limits, warnings: _warnings, ...summary } = target;
  return { target: summary, compliance: judge(limits, judgedRoom(figures, air, seatMap)) };
}

export function judgedRoom({ room, pairs }: Pick<Results, "room" | "pairs">, air: Air, seatMap?: SeatMap): JudgedRoom {
  return { ...audienceOf(pairs, seatMap), ...absorptionPerVolumeOf(room, air) };
}

/** The receivers stand for the room, or without any the seats. A microphone on stage tells only of the support. */
export function audienceOf(pairs: Results["pairs"], seatMap?: SeatMap): Pick<JudgedRoom, "positions" | "seats"> {
  const seats = seatPositions(seatMap);
  const inAudience = pairs.filter((pair) => !pair.stageSupport);
  const onStage = pairs.filter((pair) => pair.stageSupport);
  const support = onStage.map(({ hallFigures }) => ({
    parameters: {},
    singleNumbers: { STearly: hallFigures?.STearly, STlate: hallFigures?.STlate },
  }));
  if (inAudience.length > 0) return { positions: [...inAudience, ...support], seats };
  return { positions: seats.length > 0 ? [...seats, ...support] : onStage };
}

function seatPositions(seatMap: SeatMap | undefined): JudgedPosition[] {
  return (seatMap?.sources ?? []).flatMap(({ parameters, singleNumbers, sample }) =>
    singleNumbers.STI.map((_, seat) => {
      const atSeat = (lists: Record<string, (number | null)[]>): Record<string, number | null> =>
        Object.fromEntries(Object.entries(lists).map(([key, values]) => [key, values[seat]]));
      return {
        ...sample?.find((sampled) => sampled.seat === seat),
        parameters: Object.fromEntries(Object.entries(parameters).map(([name, byBand]) => [name, atSeat(byBand)])),
        singleNumbers: { ...atSeat(singleNumbers), BR: bassRatio(atSeat(parameters.T30)) },
      };
    }),
  );
}

/** Sabine's time stands for the sum of the surfaces' absorption areas, so this is that sum over the volume. */
function absorptionPerVolumeOf({ volume, sabine, surfaces }: RoomSummary, air: Air): Omit<JudgedRoom, "positions"> {
  if (!volume) return {};
  const areaIn = (band: number): number =>
    absorptionAreaSquareMetres(sabine[BAND_CENTRES_HZ[band]] ?? Infinity, volume, air, band);
  const relativeDeviation = (hz: number): number =>
    sum(
      surfaces.map(
        ({ area, absorption, uncertainty }) => area * absorptionDeviation(absorption[hz], uncertainty?.[hz] ?? 0),
      ),
    ) / (sum(surfaces.map(({ area, absorption }) => area * absorption[hz])) || 1);
  const values = BAND_CENTRES_HZ.map((_, band) => areaIn(band) / volume);
  return {
    absorptionPerVolume: keyByBand(values),
    absorptionPerVolumeDeviation: keyByBand(BAND_CENTRES_HZ.map((hz, band) => values[band] * relativeDeviation(hz))),
  };
}
