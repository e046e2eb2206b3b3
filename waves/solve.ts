import { BAND_CENTRES_HZ } from "../acoustics/bands.ts";
import type { Frames } from "../acoustics/bass/spectrum.ts";
import type { LowBand, StandingWaves } from "../acoustics/low-band.ts";
import { fadeOut } from "../base/fade-out.ts";
import { mean } from "../base/statistics.ts";
import { add, distance, normalise, subtract } from "../base/vector.ts";
import { type Damping, damp, matchingDamping } from "./damping.ts";
import type { Setup } from "./engine/lay-out.ts";
import { floorPoints, mapFloor } from "./floor-map.ts";
import type { Grid } from "./grid/grid.ts";
import { stencilAt } from "./grid/stencil.ts";
import type { WaveJob, WaveReceiver } from "./job.ts";
import { findModes } from "./modes.ts";
import type { WavePlan } from "./plan.ts";
import { channelsOf, type Duration, type RecordOptions, record } from "./record.ts";
import { gainTowards, multipolesOf, pulseOf } from "./source.ts";
import { wallOf } from "./walls/fit-wall.ts";

export interface Listening {
  receivers: readonly WaveReceiver[];
  /** By band, the T30 that the room is to have. Where there is none, the decay is the wave equation's own. */
  decaySeconds?: readonly (number | null)[];
  /** Leaves out the gradients, which only audio needs. */
  parametersOnly?: boolean;
  findsStandingWaves?: boolean;
}

export interface WaveSolution {
  /** Undefined for a receiver that the grid's air does not reach. */
  lowBands: (LowBand | undefined)[];
  standingWaves?: StandingWaves;
}

/** Places all over the room, which show its decay and its modes wherever the receivers are. */
const PROBE_COUNT = 24;
const LEAST_SECONDS = 0.25;
/** A decay of known length is followed down by this share of 60 dB. */
const FOLLOWED_SHARE = 55 / 60;
const FADE_SHARE = 0.1;

/** Solves the wave equation for one source. */
export async function solveWaves(
  plan: WavePlan,
  job: WaveJob,
  listening: Listening,
  options: RecordOptions = {},
): Promise<WaveSolution> {
  const { grid, clock, upToHz } = plan;
  const { receivers, parametersOnly } = listening;
  const { speedMetresPerSecond } = job.air;
  const multipoles = multipolesOf(job.directivity);
  const floor = listening.findsStandingWaves && floorPoints(grid, mean(receivers.map(({ position }) => position[2])));
  const nodes = [...probeNodes(grid), ...(floor ? floor.nodes : [])];
  const microphones = receivers.map((receiver) => receiverChannels(grid, receiver, parametersOnly));
  const setup: Setup = {
    ...clock,
    grid,
    walls: job.materials.map((material) => wallOf(material, upToHz)),
    source: stencilAt(grid, job.sourcePosition),
    pulse: pulseOf(multipoles, clock, upToHz, speedMetresPerSecond),
    channels: [...nodes.map((node) => [{ node, value: 1 }]), ...microphones.flat()],
  };
  const wantedSeconds = solvedBands(upToHz).map((band) => listening.decaySeconds?.[band] ?? null);
  const heard = await record(setup, durationOf(job, receivers, wantedSeconds), options);
  const probes = channelsOf(heard, 0, PROBE_COUNT);
  const damping = dampingOf(probes, wantedSeconds, job, plan);

  let channel = nodes.length;
  const lowBands = receivers.map(({ position, seesSource, offsets }, index): LowBand | undefined => {
    const travelFrames = (distance(position, job.sourcePosition) / speedMetresPerSecond) * clock.frameRateHz;
    const [pressure, ...others] = microphones[index].map(() =>
      withFadedEnd(
        damp(channelsOf(heard, channel++, 1).samples, damping, clock, clock.leadFrames + Math.round(travelFrames)),
      ),
    );
    if (isSilent(pressure)) return undefined;
    const direct = gainTowards(multipoles, normalise(subtract(position, job.sourcePosition)));
    return {
      upToHz,
      spacingMetres: grid.lattice.spacingMetres,
      speedMetresPerSecond,
      sampleRateHz: clock.frameRateHz,
      startSeconds: -clock.leadFrames / clock.frameRateHz,
      pressure,
      gradient: others.slice(0, 3),
      direct: seesSource ? direct : direct.map(() => 0),
      microphones: others
        .slice(3)
        .map((samples, microphone) => ({ offset: offsets[microphone], pressure: samples }))
        .filter((microphone) => !isSilent(microphone.pressure)),
    };
  });
  if (!floor || floor.nodes.length === 0) return { lowBands };
  const modes = findModes(probes, upToHz, damping, clock);
  const onFloor = channelsOf(heard, PROBE_COUNT, floor.nodes.length);
  return { lowBands, standingWaves: { modes, floor: mapFloor(floor, onFloor, { modes, upToHz, damping, clock }) } };
}

/** The lowest band, and any others whose centres the waves reach. */
function solvedBands(upToHz: number): number[] {
  return [...BAND_CENTRES_HZ.keys()].filter((band) => band === 0 || BAND_CENTRES_HZ[band] <= upToHz);
}

/** Steps of the golden ratio through the list of nodes fall in no pattern with its rows and planes. */
function probeNodes({ airNodes }: Grid): number[] {
  const shares = Array.from({ length: PROBE_COUNT }, (_, probe) => (0.5 + probe * 0.618033988749895) % 1);
  return shares.map((share) => airNodes[Math.floor(share * airNodes.length)]);
}

/** The pressure, its gradient, and the pressure at each microphone. */
function receiverChannels(grid: Grid, { position, offsets }: WaveReceiver, parametersOnly = false): Setup["channels"] {
  const taps = stencilAt(grid, position);
  if (parametersOnly) return [taps];
  const gradients = [0, 1, 2].map((axis) => taps.map(({ node, gradient }) => ({ node, value: gradient[axis] })));
  return [taps, ...gradients, ...offsets.map((offset) => stencilAt(grid, add(position, offset)))];
}

function durationOf(
  job: WaveJob,
  receivers: readonly WaveReceiver[],
  wantedSeconds: readonly (number | null)[],
): Duration {
  const farthestMetres = Math.max(...receivers.map(({ position }) => distance(position, job.sourcePosition)));
  const after = (seconds: number): number =>
    Math.min(job.maxSeconds, farthestMetres / job.air.speedMetresPerSecond + Math.max(LEAST_SECONDS, seconds));
  const longest = (unknown: number): number => Math.max(...wantedSeconds.map((seconds) => seconds ?? unknown));
  return {
    leastSeconds: after(FOLLOWED_SHARE * longest(0)),
    mostSeconds: after(FOLLOWED_SHARE * longest(Infinity)),
    watchedChannelCount: PROBE_COUNT,
  };
}

/** A decay that is matched to the rays' has the air's absorption in it already. */
function dampingOf(
  probes: Frames,
  wantedSeconds: readonly (number | null)[],
  { air }: WaveJob,
  { clock }: WavePlan,
): Damping {
  const signals = Array.from({ length: PROBE_COUNT }, (_, probe) => channelsOf(probes, probe, 1).samples);
  return wantedSeconds.map((seconds, band) =>
    seconds === null
      ? (air.attenuationPerMetre[band] * air.speedMetresPerSecond) / 2
      : matchingDamping(signals, band, seconds, clock),
  );
}

function isSilent(samples: Float32Array): boolean {
  return samples.every((sample) => sample === 0);
}

function withFadedEnd(samples: Float32Array): Float32Array {
  fadeOut(samples, FADE_SHARE * samples.length);
  return samples;
}
