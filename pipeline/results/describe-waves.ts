import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import { type BassFinding, bassFindings, LOWEST_VOICE_HZ } from "../../acoustics/bass/findings.ts";
import { responseFrequenciesHz, responseLevelsDb } from "../../acoustics/bass/response.ts";
import { blendedBands } from "../../acoustics/bass/wave-figures.ts";
import { isForSpeech } from "../../acoustics/findings/uses.ts";
import type { LowBand, Mode } from "../../acoustics/low-band.ts";
import { keyByBand } from "../../acoustics/parameters/names.ts";
import type { SoundField } from "../../acoustics/sound-field.ts";
import { roundTo } from "../../base/round.ts";
import { quoteSome } from "../../base/wording.ts";
import type { Scene } from "../../scene/schema.ts";
import { waveSettingsOf } from "../../scene/waves.ts";
import type { WaveSummary } from "../formats/low-band.ts";
import type { PairResult } from "../formats/pair-result.ts";
import type { Results } from "../formats/results.ts";

/** What is kept of a pair's waves once its field has been let go. */
export interface PairWaves {
  grid?: Pick<LowBand, "upToHz" | "spacingMetres">;
  modes: Mode[];
}

interface Pair {
  result: PairResult;
  waves: PairWaves;
  isSilent: boolean;
}

/** Two sources' modes that are nearer than this share are one. */
const SAME_MODE_SHARE = 0.01;

export function pairWaves({ lowBand, standingWaves }: SoundField): PairWaves {
  const grid = lowBand && { upToHz: lowBand.upToHz, spacingMetres: lowBand.spacingMetres };
  return { grid, modes: standingWaves?.modes ?? [] };
}

export function bassResponseOf({ lowBand }: SoundField): Pick<PairResult, "bassResponseDb"> {
  return lowBand ? { bassResponseDb: responseLevelsDb(lowBand).map((levelDb) => roundTo(levelDb, 2)) } : {};
}

export function describeWaves(scene: Scene, pairs: readonly Pair[]): Pick<Results, "solvers" | "waves"> {
  const grid = pairs.find(({ waves }) => waves.grid)?.waves.grid;
  const solvers = keyByBand(BAND_CENTRES_HZ.map((centreHz) => solverOf(centreHz, grid?.upToHz ?? 0)));
  if (!grid) return { solvers };
  const matchDecay = waveSettingsOf(scene.waves)?.matchDecay ?? false;
  const waves: WaveSummary = {
    ...grid,
    matchDecay,
    blendedBands: matchDecay ? blendedBands(grid.upToHz).map((band) => BAND_CENTRES_HZ[band]) : [],
    modes: distinctModes(pairs.flatMap((pair) => pair.waves.modes)),
    frequenciesHz: responseFrequenciesHz(grid.upToHz).map((hertz) => roundTo(hertz, 3)),
  };
  return { solvers, waves };
}

function solverOf(centreHz: number, upToHz: number): "waves" | "waves and rays" | "rays" {
  // A band's edges are only nominal, so a crossover near one counts as on it.
  const octavesAbove = Math.log2(upToHz / centreHz);
  return octavesAbove > 0.45 ? "waves" : octavesAbove > -0.45 ? "waves and rays" : "rays";
}

/** Each as the source that excites it most has found it. */
function distinctModes(found: readonly Mode[]): Mode[] {
  const modes: Mode[] = [];
  for (const mode of found.toSorted((a, b) => b.levelDb - a.levelDb)) {
    if (modes.every(({ frequencyHz }) => Math.abs(frequencyHz / mode.frequencyHz - 1) > SAME_MODE_SHARE))
      modes.push(mode);
  }
  return modes.sort((a, b) => a.frequencyHz - b.frequencyHz);
}

export function waveFindings(
  { use }: Scene,
  waves: WaveSummary | undefined,
  pairs: readonly PairResult[],
): BassFinding[] {
  const fromHz = isForSpeech(use) ? LOWEST_VOICE_HZ : undefined;
  return pairs.flatMap(({ source, receiver, bassResponseDb: levelsDb }) =>
    waves && levelsDb
      ? bassFindings({ source, receiver, frequenciesHz: waves.frequenciesHz, levelsDb }, waves.modes, fromHz)
      : [],
  );
}

/** Says where waves were asked for, or given to other pairs, and could not be had. */
export function waveWarnings(scene: Scene, pairs: readonly Pair[]): string[] {
  const without = pairs.filter(({ waves, isSilent }) => !waves.grid && !isSilent);
  if (without.length === 0) return [];
  if (pairs.some(({ waves }) => waves.grid)) {
    const names = without.map(({ result }) => `${result.source} to ${result.receiver}`);
    return [
      `The bass of ${quoteSome(names)} is the rays' alone: the wave solver's grid does not join the two, or their room does not suit it.`,
    ];
  }
  if (waveSettingsOf(scene.waves)?.isOptional !== false) return [];
  const cause = scene.model.open
    ? "model.open is set"
    : "its grid found no closed room around both source and receiver";
  return [`The wave solver was not used, since ${cause}. All bands are the rays'.`];
}
