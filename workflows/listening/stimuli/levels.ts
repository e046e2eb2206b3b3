import { InputError } from "../../../base/input-error.ts";
import { integratedLoudness } from "../../../render/signal/loudness.ts";
import { resampleStream } from "../../../render/signal/resample.ts";
import { amplitudeOfDecibels, peakOf } from "../../../render/signal/signal.ts";
import type { SignalStream } from "../../../render/signal/stream.ts";

const CEILING_DBFS = -1;
/** A converter draws the wave between the samples, where it may be higher. BS.1770 looks at four times the rate. */
const OVERSAMPLING = 4;
const TOLERANCE_LU = 0.005;
const MAX_ROUNDS = 8;

/** A stimulus at its true level. */
export interface Unscaled {
  /** What a message calls it. */
  place: string;
  sound: SignalStream;
}

export interface Level {
  gainDb: number;
  loudnessLufs: number;
  /** Between the samples too. */
  peakDbfs: number;
}

export interface LevelGoal {
  /** `matched` brings every stimulus to the loudness; `relative` only the loudest, and the rest by the same gain. */
  level: "matched" | "relative";
  loudnessLufs: number;
  channelWeights: number[];
}

async function truePeakDb(sound: SignalStream): Promise<number> {
  let peak = 0;
  for (const stream of [sound, resampleStream(sound, OVERSAMPLING * sound.sampleRateHz)]) {
    for await (const block of stream.blocks()) peak = Math.max(peak, peakOf(block));
  }
  return 20 * Math.log10(peak);
}

async function loudnessAt(gainDb: number, { place, sound }: Unscaled, channelWeights: number[]): Promise<number> {
  const weights = channelWeights.map((weight) => weight * amplitudeOfDecibels(gainDb) ** 2);
  const loudnessLufs = Number.isFinite(gainDb) ? await integratedLoudness(sound, weights) : undefined;
  if (loudnessLufs !== undefined) return loudnessLufs;
  throw new InputError(
    `${place} is silent, or too quiet to measure. Check that the recording has sound in the part that is used, ` +
      "and that sound can reach the receiver.",
  );
}

/** The gate at −70 LUFS keeps loudness from following the gain exactly, so it is measured again after each step. */
async function gainToReach(goal: LevelGoal, stimulus: Unscaled, peakDb: number): Promise<number> {
  let gainDb = -peakDb;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const shortfall = goal.loudnessLufs - (await loudnessAt(gainDb, stimulus, goal.channelWeights));
    if (Math.abs(shortfall) < TOLERANCE_LU) break;
    gainDb += shortfall;
  }
  return gainDb;
}

/** The gain of each stimulus. Where one would clip, all are lowered together: none is ever limited. */
export async function chooseLevels(stimuli: Unscaled[], goal: LevelGoal): Promise<Level[]> {
  const peaksDb: number[] = [];
  for (const { sound } of stimuli) peaksDb.push(await truePeakDb(sound));

  for (let { loudnessLufs } = goal; ; ) {
    const ownGainsDb: number[] = [];
    for (const [index, stimulus] of stimuli.entries()) {
      ownGainsDb.push(await gainToReach({ ...goal, loudnessLufs }, stimulus, peaksDb[index]));
    }
    const gainsDb = goal.level === "matched" ? ownGainsDb : ownGainsDb.map(() => Math.min(...ownGainsDb));
    const excessDb = Math.max(...gainsDb.map((gainDb, index) => gainDb + peaksDb[index])) - CEILING_DBFS;
    if (excessDb <= 0) {
      const measure = async (gainDb: number, index: number): Promise<Level> => ({
        gainDb,
        loudnessLufs: await loudnessAt(gainDb, stimuli[index], goal.channelWeights),
        peakDbfs: gainDb + peaksDb[index],
      });
      return Promise.all(gainsDb.map(measure));
    }
    loudnessLufs -= Math.ceil(10 * excessDb) / 10;
  }
}
