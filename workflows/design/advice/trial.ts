// One real trace of a design: how it stands against the target, and how each surface would move that.
import { BAND_CENTRES_HZ, type BandValues, mapBands } from "../../../acoustics/bands.ts";
import { BLENDED_PARAMETERS } from "../../../acoustics/bass/wave-figures.ts";
import { bassRatio, isStagePair } from "../../../acoustics/parameters/hall-figures.ts";
import { toParameterTable } from "../../../acoustics/parameters/names.ts";
import { absorptionPredictor, type BySurfaceAndBand } from "../../../acoustics/parameters/slopes.ts";
import { speechTransmissionIndex } from "../../../acoustics/parameters/speech-transmission.ts";
import type { Position } from "../../../acoustics/ranges/range.ts";
import { type Compliance, judge } from "../../../acoustics/targets/judge.ts";
import type { Limit } from "../../../acoustics/targets/limit.ts";
import type { TracedPair } from "../../../pipeline/formats/field.ts";
import { describeTrace } from "../../../pipeline/results/describe.ts";
import { judgedRoom } from "../../../pipeline/results/describe-compliance.ts";
import { sampledSeats, surfacesOf } from "../../../pipeline/trace/spreads.ts";
import { type RunOptions, traceScene } from "../../../pipeline/trace/trace-scene.ts";
import { exposedAreas } from "../../../scene/exposed-areas.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";

export interface Trial {
  /** By surface, without the objects on it. */
  absorptions: BandValues[];
  /** For each limit, as a render would give it. */
  compliance: Compliance[];
  /** For each limit and band, ∂(figure)/∂(this surface's absorption). */
  slopesOf(surface: number): BandValues[];
}

/** The predictor has no noise, so a very small step gives the derivative. */
const STEP = 1e-6;

export async function runTrial(whole: PreparedScene, limits: readonly Limit[], options: RunOptions): Promise<Trial> {
  const prepared = onlyWhatIsJudged(whole, limits);
  const trace = await traceScene(prepared, options);
  const compliance = judge(limits, judgedRoom(describeTrace(prepared, trace), prepared.air, trace.seatMap));
  const pairs = trace.seatMap && trace.pairs.length === 0 ? await traceSomeSeats(prepared, options) : trace.pairs;
  const inAudience = pairs.filter(({ field }) => !isStagePair(field));
  const figuresWith = figurePredictor(prepared, inAudience.length > 0 ? inAudience : pairs, limits);
  const traced = figuresWith(() => 0);
  const areas = exposedAreas(prepared);

  function slopesOf(surface: number): BandValues[] {
    const slopesIn = (isMoved: (band: number) => boolean): number[] =>
      figuresWith((other, band) => (other === surface && isMoved(band) ? -STEP : 0)).map((value, index) =>
        value === null || traced[index] === null ? 0 : (traced[index] - value) / STEP,
      );
    // A limit in one band feels no other, so one step in all bands serves all such limits.
    const together = slopesIn(() => true);
    const apart = limits.some(({ band }) => band === null) ? mapBands((own) => slopesIn((band) => band === own)) : [];
    return limits.map((limit, index) =>
      mapBands((band) => {
        if (limit.band === null) return apart[band][index];
        if (limit.band !== BAND_CENTRES_HZ[band]) return 0;
        return limit.parameter === "A/V" ? areas[surface] / (prepared.volumeCubicMetres ?? Infinity) : together[index];
      }),
    );
  }

  const known = new Map<number, BandValues[]>();
  return {
    absorptions: prepared.finishes.map(({ absorption }) => absorption),
    compliance,
    slopesOf: (surface) => known.get(surface) ?? (known.set(surface, slopesOf(surface)).get(surface) as BandValues[]),
  };
}

/** Waves and a map of seats take long, and most targets are judged without them. */
function onlyWhatIsJudged(prepared: PreparedScene, limits: readonly Limit[]): PreparedScene {
  const { loaded, receivers } = prepared;
  const hearsWaves = limits.some(
    ({ parameter, band }) => BLENDED_PARAMETERS.some((name) => name === parameter) && band !== null && band <= 125,
  );
  const isOnStage = ({ position }: (typeof receivers)[number]): boolean =>
    prepared.sources.every((source) => isStagePair({ sourcePosition: source.position, receiverPosition: position }));
  const hasSeats = receivers.every(isOnStage) || limits.some(({ everySeat }) => everySeat);
  const scene = {
    ...loaded.scene,
    waves: hearsWaves && loaded.scene.waves,
    seatMap: hasSeats ? loaded.scene.seatMap : undefined,
  };
  return { ...prepared, loaded: { ...loaded, scene } };
}

/** A map keeps no fields, so a few of its seats are traced again for their slopes. */
async function traceSomeSeats(prepared: PreparedScene, options: RunOptions): Promise<TracedPair[]> {
  const { loaded, seats } = prepared;
  const receivers = sampledSeats(seats.length).map((seat) => ({
    name: `seat ${seat + 1}`,
    position: seats[seat].position,
    facing: [1, 0, 0] as const,
  }));
  const scene = { ...loaded.scene, seatMap: undefined, waves: false };
  return (await traceScene({ ...prepared, receivers, loaded: { ...loaded, scene } }, options)).pairs;
}

/** A function from a change of absorption to each limit's figure, by a sample of the pairs. */
function figurePredictor(
  prepared: PreparedScene,
  pairs: readonly TracedPair[],
  limits: readonly Limit[],
): (change: BySurfaceAndBand) => (number | null)[] {
  const surfaces = surfacesOf(prepared);
  const sample = sampledSeats(pairs.length).flatMap((index) => {
    const predict = absorptionPredictor(pairs[index].field, surfaces);
    return predict ? [{ predict, speech: prepared.sources[pairs[index].source].speech }] : [];
  });
  return (change) => {
    const positions = sample.map(({ predict, speech }): Position => {
      const found = predict((surface, band) => surfaces.materials[surface].absorption[band] + change(surface, band));
      const parameters = toParameterTable(found.values);
      const index = speechTransmissionIndex(found.transmission, speech);
      const STI = typeof index === "number" ? index : null;
      return { parameters, singleNumbers: { ...found.singleNumbers, STI, BR: bassRatio(parameters.T30) } };
    });
    return judge(limits, { positions }).map(({ value }) => value);
  };
}
