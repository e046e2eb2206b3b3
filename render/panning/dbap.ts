import { distance, type Vector3 } from "../../base/vector.ts";
import { gainsByChannel, type Layout, loudspeakersOf } from "../layouts/layout.ts";
import { convexHull, nearestHullPoint } from "./hull.ts";
import { type HullMode, type Panner, withUnitPower } from "./panner.ts";

export interface DbapOptions {
  /** The fall in level for each doubling of distance; 6 by default. */
  rolloffDb?: number;
  /** Added to every distance at right angles, which spreads a sound; 0 by default. */
  blurMetres?: number;
  /** What happens to a sound outside the loudspeakers' hull; `none` by default. */
  hull?: HullMode;
}

/** Keeps the gain finite for a sound on a loudspeaker. */
const MIN_DISTANCE_METRES = 1e-9;

/** Distance-based amplitude panning (Lossius, Baltazar and de la Hogue, ICMC 2009). */
export function dbapPanner(layout: Layout, options: DbapOptions = {}): Panner {
  const { rolloffDb = 6, blurMetres = 0, hull: mode = "none" } = options;
  const loudspeakers = loudspeakersOf(layout);
  const hull = convexHull(loudspeakers.map(({ position }) => position));
  const exponent = rolloffDb / (20 * Math.log10(2));

  const distancesFrom = (source: Vector3): number[] =>
    hull.points.map((point) => Math.hypot(distance(source, point), blurMetres, MIN_DISTANCE_METRES));
  /** wᵢ / dᵢᵃ, which k then scales. */
  const falloff = (distances: number[]): number[] =>
    distances.map((metres, index) => loudspeakers[index].weight / metres ** exponent);

  const modes: Record<HullMode, (source: Vector3) => number[]> = {
    none: (source) => withUnitPower(falloff(distancesFrom(source))),
    project(source) {
      const nearest = nearestHullPoint(hull, source);
      return modes.none(nearest).map((gain) => gain / (1 + distance(source, nearest)) ** exponent);
    },
    // Sundstrom (2020): k from the projected distances, and the gains from their geometric mean with the real ones.
    blend(source) {
      const real = distancesFrom(source).map((metres) => metres + 1);
      const projected = distancesFrom(nearestHullPoint(hull, source)).map((metres) => metres + 1);
      const k = 1 / Math.hypot(...falloff(projected));
      return falloff(real.map((metres, index) => Math.sqrt(metres * projected[index]))).map((gain) => k * gain);
    },
  };
  return { gains: (position) => gainsByChannel(layout, modes[mode](position)), hull };
}
