import { sum } from "../../base/statistics.ts";
import type { Vector3 } from "../../base/vector.ts";
import { BAND_COUNT } from "../bands.ts";
import { DIRECTION_CELL_COUNT, directionInCell } from "../direction-cells.ts";
import { type ExactEnergy, exactEnergies } from "../parameters/exact-energies.ts";
import { onsetSeconds } from "../parameters/onset.ts";
import type { SoundField } from "../sound-field.ts";
import {
  CRITERION_STEP_SECONDS,
  echoCriterion,
  PROGRAMMES,
  type Programme,
  pulseLeadSeconds,
} from "./echo-criterion.ts";

export interface Echo {
  /** After the first sound. */
  delaySeconds: number;
  /** Dietsch and Kraak's EK at its peak. */
  criterion: number;
  /** The surfaces to treat, the greatest contributor first. Empty if the echo could not be followed to any. */
  surfaces: string[];
}

/** Names the surface that the receiver sees in a direction. */
export type SurfaceTowards = (unitDirection: Vector3) => string | undefined;

/** The ear fuses an earlier reflection with the direct sound, though the criterion may rise at it. */
const EARLIEST_ECHO_SECONDS = 0.05;

/** A pulse just outside the criterion's window still rings into it. */
const SLACK_SECONDS = 0.001;

/** Exact paths explain an echo if they bring this share of its energy. */
const EXPLAINING_SHARE = 0.25;

/** The echoes that at least a tenth of listeners would hear, the strongest first. */
export function findEchoes(field: SoundField, programme: Programme, surfaceTowards?: SurfaceTowards): Echo[] {
  const { tenthLimit, windowSeconds, bands, octaveWidths } = PROGRAMMES[programme];
  const criterion = echoCriterion(field, programme);
  const onset = onsetSeconds(field);
  const echoes = peaksAbove(criterion, tenthLimit).map((step): Echo => {
    // The criterion at a time answers to the window before it.
    const to = onset + step * CRITERION_STEP_SECONDS - pulseLeadSeconds(octaveWidths);
    const stretch = { from: to - windowSeconds - SLACK_SECONDS, to: to + SLACK_SECONDS, bands };
    const { timeSeconds, surfaces } = causeOf(field, stretch, surfaceTowards);
    return { delaySeconds: timeSeconds - onset, criterion: criterion[step], surfaces };
  });
  return echoes.filter((echo) => echo.delaySeconds >= EARLIEST_ECHO_SECONDS).sort((a, b) => b.criterion - a.criterion);
}

/** The highest step of each run above `limit`. */
function peaksAbove(values: Float64Array, limit: number): number[] {
  const peaks: number[] = [];
  for (let step = 1; step < values.length; step++) {
    if (values[step] <= limit) continue;
    if (values[step - 1] <= limit) peaks.push(step);
    else if (values[step] > values[peaks[peaks.length - 1]]) peaks[peaks.length - 1] = step;
  }
  return peaks;
}

/** Part of a field, in seconds from the emission. */
interface Stretch {
  from: number;
  to: number;
  bands: readonly number[];
}

function causeOf(
  field: SoundField,
  stretch: Stretch,
  surfaceTowards?: SurfaceTowards,
): { timeSeconds: number; surfaces: string[] } {
  const energyOf = (arrival: ExactEnergy): number => sum(stretch.bands.map((band) => arrival.energy[band]));
  const arrivals = exactEnergies(field)
    .filter(({ timeSeconds }) => timeSeconds >= stretch.from && timeSeconds <= stretch.to)
    .sort((a, b) => energyOf(b) - energyOf(a));
  const bins = binsWithin(field, stretch);
  const exactEnergy = sum(arrivals.map(energyOf));
  if (exactEnergy > EXPLAINING_SHARE * (exactEnergy + sum(bins.map(({ energy }) => energy)))) {
    const energyBy = (surface: string): number =>
      sum(arrivals.filter(({ surfaces }) => surfaces.includes(surface)).map(energyOf));
    const surfaces = [...new Set(arrivals[0].surfaces)].sort((a, b) => energyBy(b) - energyBy(a));
    return { timeSeconds: arrivals[0].timeSeconds, surfaces };
  }
  const loudestBin = bins.sort((a, b) => b.energy - a.energy).at(0)?.bin;
  if (loudestBin === undefined) return { timeSeconds: stretch.from, surfaces: [] };
  const direction = loudestDirection(field, loudestBin, stretch.bands);
  const surface = direction && surfaceTowards?.(direction);
  const { startSeconds, binSeconds } = field.histogram;
  return { timeSeconds: startSeconds + (loudestBin + 0.5) * binSeconds, surfaces: surface ? [surface] : [] };
}

function binsWithin({ histogram }: SoundField, { from, to, bands }: Stretch): { bin: number; energy: number }[] {
  const binAt = (seconds: number): number => (seconds - histogram.startSeconds) / histogram.binSeconds;
  const end = Math.min(binAt(to), histogram.energy.length / BAND_COUNT);
  const bins = [];
  for (let bin = Math.max(0, Math.floor(binAt(from))); bin < end; bin++) {
    bins.push({ bin, energy: sum(bands.map((band) => histogram.energy[bin * BAND_COUNT + band])) });
  }
  return bins;
}

function loudestDirection({ directions }: SoundField, bin: number, bands: readonly number[]): Vector3 | undefined {
  const frame = directions.frameEdgeBins.findIndex((edge) => edge > bin) - 1;
  if (frame < 0) return undefined;
  const energies = Array.from({ length: DIRECTION_CELL_COUNT }, (_, cell) =>
    sum(bands.map((band) => directions.energy[(frame * DIRECTION_CELL_COUNT + cell) * BAND_COUNT + band])),
  );
  return directionInCell(energies.indexOf(Math.max(...energies)));
}
