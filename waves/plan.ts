import { eyringSeconds, schroederFrequencyHz } from "../acoustics/diffuse-field.ts";
import { UP_TO_HZ_LIMITS } from "../acoustics/low-band.ts";
import { InputError } from "../base/input-error.ts";
import { mean, sum } from "../base/statistics.ts";
import { withCommas } from "../base/wording.ts";
import type { Room } from "../geometry/room.ts";
import { type Clock, clockFor } from "./clock.ts";
import { buildGrid, type Grid, type GridMeasures, measureGrid } from "./grid/grid.ts";
import { latticeOver } from "./grid/lattice.ts";
import type { WaveJob } from "./job.ts";
import { POINTS_PER_WAVELENGTH } from "./scheme.ts";

export interface WaveRequest {
  upToHz: number;
  /** Whether to pass over a room that gains too little, or costs too much. */
  isOptional: boolean;
  /** As far as it is known beforehand. */
  volumeCubicMetres: number | null;
  /** Names the scene in a refusal. */
  label: string;
}

export interface WavePlan {
  grid: Grid;
  clock: Clock;
  upToHz: number;
  /** The likely work, in updates of a cell of plain air. */
  updateCount: number;
}

/** Of the box around the air. It takes about 25 bytes a node. */
const MAX_NODE_COUNT = 40e6;

/** A booth gets a finer grid than its wavelengths ask for, so that it keeps its shape. */
const LEAST_CELLS_ACROSS = 12;
/** The grid's gaps take only sound that meets them head-on, which will not do for a room that is largely open. */
const MAX_GAP_SHARE = 0.2;
const WALL_CELL_UPDATES = 10;

/** What `"auto"` asks of a room. None depends on the machine, so that a scene gives the same result everywhere. */
const WORTHWHILE = {
  maxNodeCount: 4e6,
  maxGapShare: 0.02,
  maxMeanAbsorption: 0.6,
  leastSchroederHz: 60,
  /** About a second on one core. */
  maxUpdateCount: 1.6e9,
};

/** Undefined if the room is left to the rays. */
export function planWaves(room: Room, job: WaveJob, request: WaveRequest): WavePlan | undefined {
  const { upToHz, isOptional, volumeCubicMetres } = request;
  const spacingMetres = spacingFor(job, upToHz, volumeCubicMetres);
  const maxNodeCount = isOptional ? WORTHWHILE.maxNodeCount : MAX_NODE_COUNT;
  const isTooLarge = (volumeCubicMetres ?? 0) / spacingMetres ** 3 > maxNodeCount;
  const grid = isTooLarge ? "too large" : buildGrid(room, job.sourcePosition, spacingMetres, maxNodeCount);
  if (grid === "too large" && !isOptional) throw tooLarge(room, job, request);
  if (typeof grid === "string") return undefined;

  const measures = measureGrid(grid);
  const { gapShare, meanAbsorption, decaySeconds } = bassOf(measures, job);
  const clock = clockFor(spacingMetres, job.air.speedMetresPerSecond, upToHz);
  const stepCount = Math.min(decaySeconds, job.maxSeconds) * clock.stepRateHz;
  const updateCount = (grid.airNodes.length + WALL_CELL_UPDATES * measures.wallCellCount) * stepCount;
  const isWorthwhile =
    gapShare <= WORTHWHILE.maxGapShare &&
    meanAbsorption <= WORTHWHILE.maxMeanAbsorption &&
    schroederFrequencyHz(decaySeconds, measures.volumeCubicMetres) >= WORTHWHILE.leastSchroederHz &&
    updateCount <= WORTHWHILE.maxUpdateCount;
  return (isOptional ? isWorthwhile : gapShare <= MAX_GAP_SHARE) ? { grid, clock, upToHz, updateCount } : undefined;
}

function spacingFor({ air }: WaveJob, upToHz: number, volumeCubicMetres: number | null): number {
  const forWavelength = air.speedMetresPerSecond / (POINTS_PER_WAVELENGTH * upToHz);
  return Math.min(forWavelength, Math.cbrt(volumeCubicMetres || Infinity) / LEAST_CELLS_ACROSS);
}

/** Diffuse-field theory at 63 and 125 Hz, on the air and the walls that the grid has. */
function bassOf(
  measures: GridMeasures,
  { materials, air }: WaveJob,
): { gapShare: number; meanAbsorption: number; decaySeconds: number } {
  const { surfaceAreasSquareMetres: areas, gapSquareMetres } = measures;
  const absorbing = areas.map((area, surface) => area * mean(materials[surface].absorption.slice(0, 2)));
  const decays = eyringSeconds({ ...measures, materials, air }).slice(0, 2);
  return {
    gapShare: gapSquareMetres / (gapSquareMetres + sum(areas)),
    meanAbsorption: sum(absorbing) / sum(areas),
    decaySeconds: Math.max(...decays.map((seconds) => seconds ?? Infinity)),
  };
}

function tooLarge(room: Room, job: WaveJob, { upToHz, volumeCubicMetres, label }: WaveRequest): InputError {
  const latticeAt = (hertz: number) => latticeOver(room.bounds, spacingFor(job, hertz, volumeCubicMetres));
  let fittingHz = Math.floor(upToHz);
  while (fittingHz >= UP_TO_HZ_LIMITS.min && latticeAt(fittingHz).nodeCount > MAX_NODE_COUNT) fittingHz--;
  const { size, nodeCount } = latticeAt(upToHz);
  const lower = fittingHz >= UP_TO_HZ_LIMITS.min ? `Lower waves.upToHz to ${fittingHz} or less, or set` : "Set";
  return new InputError(
    `${label}: waves up to ${upToHz} Hz need a grid of ${size.join(" × ")}, which is ${withCommas(nodeCount)} cells. ` +
      `The limit is ${withCommas(MAX_NODE_COUNT)}. ${lower} "waves" to false.`,
  );
}
