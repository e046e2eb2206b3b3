import { type BandValues, decibels } from "../acoustics/bands.ts";
import { type Directivity, NAMED_PATTERNS } from "../acoustics/directivity.ts";
import { singleNumberBands } from "../acoustics/parameters/iso-3382.ts";
import {
  NORMAL_SPEECH_LEVEL_DB,
  SPEECH_UNWEIGHTED_EXCESS_DB,
  type SpeechConditions,
} from "../acoustics/parameters/speech-transmission.ts";
import { extensionOf } from "../base/file-names.ts";
import { InputError } from "../base/input-error.ts";
import { didYouMean } from "../base/nearest-word.ts";
import { mean } from "../base/statistics.ts";
import { subtract, type Vector3 } from "../base/vector.ts";
import { quote } from "../base/wording.ts";
import { directionOf, FRONT } from "../render/layouts/listener-frame.ts";
import { type Radiator, readDirectivity } from "./balloons/read-directivity.ts";
import type { LoadedScene } from "./check-scene.ts";
import { toBandValues } from "./materials/coefficients.ts";
import { PATTERN_NAMES, patternName } from "./scene-files.ts";
import type { Scene } from "./schema.ts";
import { checkDecibels } from "./values.ts";

export interface PreparedSource {
  name: string;
  position: Vector3;
  directivity?: Directivity;
  /** In dB SPL at 1 m on its axis, from its `levelDb` or its power. */
  levelDb?: number;
  /** What STI assumes. Without it, STI is that of the room alone. */
  speech?: SpeechConditions;
}

type GivenSource = Scene["sources"][number];

/** Gives the content of one of the scene's files. */
export type ReadBytes = (name: string) => Promise<Uint8Array>;

/** A source that has no aim is aimed at `listener`. */
export async function prepareSources(
  { scene, label }: LoadedScene,
  listener: Vector3,
  readBytes: ReadBytes,
): Promise<{ sources: PreparedSource[]; warnings: string[] }> {
  const noiseLevelsDb =
    scene.backgroundNoiseDb === undefined
      ? undefined
      : toBandValues(scene.backgroundNoiseDb, `${label}: backgroundNoiseDb`, checkDecibels);
  // A ceiling may hold a hundred of one loudspeaker.
  const radiators = new Map<GivenSource["directivity"], Radiator>();
  const sources: PreparedSource[] = [];
  const warnings = new Set<string>();
  for (const given of scene.sources) {
    const { name, position, directivity, aim, roll, powerWatts } = given;
    const radiator = radiators.get(directivity) ?? (await radiatorOf(given, label, readBytes));
    radiators.set(directivity, radiator);
    const { pattern } = radiator;
    const { levelDb, responseDb } = driveOf(given, radiator, label);
    const source: PreparedSource = { name, position, ...(levelDb !== undefined && { levelDb }) };
    if (directivity !== undefined) {
      source.directivity = {
        pattern,
        aim: aim ?? directionOf(subtract(listener, position)),
        ...(roll && { rollDegrees: roll }),
      };
    }
    if (responseDb) source.directivity = { pattern, aim: FRONT, ...source.directivity, responseDb };
    if (noiseLevelsDb || levelDb !== undefined) {
      // Power is shared among the bands unweighted, where a speech level is A-weighted.
      const weightingDb = powerWatts === undefined ? 0 : SPEECH_UNWEIGHTED_EXCESS_DB;
      source.speech = { speechLevelDb: (levelDb ?? NORMAL_SPEECH_LEVEL_DB) - weightingDb, noiseLevelsDb };
    }
    sources.push(source);
    for (const warning of [...radiator.warnings, ...powerWarnings(given, radiator)]) warnings.add(warning);
  }
  return { sources, warnings: [...warnings] };
}

/** A source's `levelDb`, or what its power comes to. */
export async function levelOfSource(
  given: GivenSource,
  label: string,
  readBytes: ReadBytes,
): Promise<number | undefined> {
  if (given.powerWatts === undefined) return given.levelDb;
  return driveOf(given, await radiatorOf(given, label, readBytes), label).levelDb;
}

async function radiatorOf({ name, directivity }: GivenSource, label: string, readBytes: ReadBytes): Promise<Radiator> {
  const place = `${label}: the directivity of source ${quote(name)}`;
  if (typeof directivity === "object") {
    return { pattern: { omniShare: toBandValues(directivity.omniShare, `${place}: omniShare`) }, warnings: [] };
  }
  const written = directivity ?? "omnidirectional";
  const builtIn = patternName(written);
  if (builtIn) return { pattern: NAMED_PATTERNS[builtIn], warnings: [] };
  if (extensionOf(written) !== "") return readDirectivity(await readBytes(written), written);
  throw new InputError(
    `${place} is ${quote(written)}, but must be a CSV file or one of ${PATTERN_NAMES.join(", ")}. ` +
      `It may also be a CLF, EASE or SOFA file.${didYouMean(written, PATTERN_NAMES)}`,
  );
}

/** A loudspeaker that is fed a power has its sensitivity's level at mid frequencies, and its colour. */
function driveOf(given: GivenSource, radiator: Radiator, label: string): { levelDb?: number; responseDb?: BandValues } {
  const { name, levelDb, powerWatts } = given;
  if (powerWatts === undefined) return { levelDb };
  const place = `${label}: source ${quote(name)}`;
  if (levelDb !== undefined) throw new InputError(`${place} has both a levelDb and a powerWatts. Delete one.`);
  const sensitivityDb =
    given.sensitivityDb === undefined
      ? radiator.sensitivityDb
      : toBandValues(given.sensitivityDb, `${place}: sensitivityDb`, checkDecibels);
  if (!sensitivityDb) {
    throw new InputError(
      `${place} has a powerWatts, but no sensitivity. Give it a sensitivityDb: its level at 1 m for 1 W.`,
    );
  }
  const middleDb = mean(singleNumberBands("G").map((band) => sensitivityDb[band]));
  const responseDb = sensitivityDb.map((db) => db - middleDb);
  return { levelDb: middleDb + decibels(powerWatts), ...(responseDb.some((db) => db !== 0) && { responseDb }) };
}

function powerWarnings({ name, powerWatts = 0 }: GivenSource, { maxPowerWatts }: Radiator): string[] {
  if (!maxPowerWatts || powerWatts <= maxPowerWatts) return [];
  return [`Source ${quote(name)} is fed ${powerWatts} W, and its file rates it at ${maxPowerWatts} W.`];
}
