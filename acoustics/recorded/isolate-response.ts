import { median } from "../../base/statistics.ts";
import { envelopeDb, indexOfLargest, STEP_SECONDS, stepSamples } from "./envelope.ts";

/** Where one response lies in a file, in samples, and what was left out around it. */
export interface Isolation {
  start: number;
  end: number;
  warnings: string[];
}

/** A sound that starts abruptly, and lasts until the next one. Times are in steps of the envelope. */
interface Sound {
  start: number;
  end: number;
  peakDb: number;
}

const steps = (seconds: number): number => Math.round(seconds / STEP_SECONDS);
const secondsAt = (step: number): string => `${(step * STEP_SECONDS).toFixed(2)} s`;

/** A sound starts where the level jumps this far over that of the last 100 ms. */
const JUMP_DB = 10;
/** Weaker sounds than this, against the strongest, move no figure. */
const FAINT_DB = 30;
/** A sound this soon after another is its reflection: the detour is under 70 m. */
const REFLECTION_SECONDS = 0.2;
/** A later sound is an echo if it comes within a second and is this much weaker, as one that has gone so far must be. */
const [ECHO_SECONDS, ECHO_DB] = [1, 10];
/** Bangs within this of the strongest are repeats of it. */
const REPEAT_DB = 6;

/** Finds the response among distortion, further bangs and padding. `channels` are those of sound pressure. */
export function isolateResponse(
  channels: readonly Float32Array[],
  sampleRateHz: number,
  { cutsPadding = true } = {},
): Isolation {
  const levels = envelopeDb(channels, sampleRateHz);
  const { start, end, warnings } = chooseSound(findSounds(levels), levels.length);
  const paddingStart = cutsPadding ? findPadding(levels.slice(start, end)) : undefined;
  const last = paddingStart === undefined ? end : start + paddingStart;
  if (last < end) {
    warnings.push(
      `from ${secondsAt(last)} on it is padding, quieter than the recording's own noise, and was left out.`,
    );
  }
  const step = stepSamples(sampleRateHz);
  return { start: start * step, end: last < levels.length ? last * step : channels[0].length, warnings };
}

function findSounds(levels: readonly number[]): Sound[] {
  const faintDb = levels[indexOfLargest(levels)] - FAINT_DB;
  const starts: number[] = [];
  let lastJump = -Infinity;
  for (const [step, level] of levels.entries()) {
    // The step just before may hold part of the rise.
    const before = levels.slice(Math.max(0, step - 1 - steps(0.1)), Math.max(0, step - 1));
    if (level < faintDb || level < Math.max(...before) + JUMP_DB) continue;
    // The noise that a file opens with is no sound.
    if (before.length === 0 && level < median(levels.slice(0, steps(REFLECTION_SECONDS))) + 3) continue;
    if (step - lastJump > steps(REFLECTION_SECONDS)) starts.push(Math.max(0, step - 1));
    lastJump = step;
  }
  return starts.map((start, index) => {
    const end = starts[index + 1] ?? levels.length;
    const own = levels.slice(start, end);
    return { start, end, peakDb: own[indexOfLargest(own)] };
  });
}

function chooseSound(all: readonly Sound[], stepCount: number): Isolation {
  if (all.length < 2) return { start: 0, end: stepCount, warnings: [] };
  const strongestDb = all[indexOfLargest(all.map(({ peakDb }) => peakDb))].peakDb;
  const repeats = all.filter(({ peakDb }) => peakDb >= strongestDb - REPEAT_DB);
  const chosen = repeats[indexOfLargest(repeats.map(({ start, end }) => end - start))];
  const isEcho = ({ start, peakDb }: Sound): boolean =>
    start - chosen.start < steps(ECHO_SECONDS) && peakDb < chosen.peakDb - ECHO_DB;
  const later = all.filter(({ start }) => start > chosen.start);
  const end = later.find((sound) => !isEcho(sound))?.start ?? stepCount;
  const echoes = later.filter(({ start }) => start < end);
  const isFirst = chosen === all[0];

  const warnings: string[] = [];
  const span = `${secondsAt(chosen.start)} to ${secondsAt(end)}`;
  if (repeats.length > 1 || end < stepCount) {
    warnings.push(`it holds ${all.length - echoes.length} separate sounds. Only that from ${span} was used.`);
  } else if (!isFirst) {
    warnings.push(
      `a weaker sound at ${secondsAt(all[0].start)} was taken for distortion ahead of the direct sound, and only ${span} was used.`,
    );
  }
  if (echoes.length > 0) {
    warnings.push(`a new sound at ${secondsAt(echoes[0].start)} was taken for an echo. If it is none, cut it off.`);
  }
  return { start: isFirst ? 0 : chosen.start, end, warnings };
}

/** What is this far over the end of a file is something else than that end. */
const STEP_DOWN_DB = 5;

/**
 * The step from which a file is quieter than the noise of the recording in it, which would otherwise pass for a slow
 * decay. That noise shows as a level stretch above the file's end, or ends in a drop that is steeper than the decay.
 */
function findPadding(levels: readonly number[]): number | undefined {
  const peak = indexOfLargest(levels);
  const length = levels.findLastIndex((level) => level > levels[peak] - 200) + 1;
  const block = steps(0.05);
  const levelOf = (from: number, to: number): number => median(levels.slice(Math.round(from), Math.round(to)));
  if (length - peak < 8 * block) return undefined;
  const endDb = levelOf(length - 2 * block, length);
  let last = length - 2 * block;
  while (last > peak + block && levelOf(last - block, last) < endDb + STEP_DOWN_DB / 2) last--;
  last -= Math.floor(block / 2);
  if (last - peak < 4 * block || length - last < 3 * block) return undefined;

  const [earlierDb, justDb] = [levelOf(last - 3 * block, last - 2 * block), levelOf(last - block, last)];
  const dropDb = justDb - levelOf(last, last + block);
  if (dropDb > STEP_DOWN_DB && earlierDb > endDb + STEP_DOWN_DB && dropDb > 1.5 * Math.abs(earlierDb - justDb)) {
    return last - 1;
  }
  // Noise that was faded out shows as a level stretch, two eighths of the decay long, above the final level.
  const eighth = (last - peak) / 8;
  for (let from = peak + 2 * eighth; eighth >= 2 * block && from + 2 * eighth <= last; from += eighth / 2) {
    const [firstDb, secondDb] = [levelOf(from, from + eighth), levelOf(from + eighth, from + 2 * eighth)];
    const isLevel = Math.abs(firstDb - secondDb) < 0.5 && firstDb < levels[peak] - 20;
    if (!isLevel || secondDb < endDb + STEP_DOWN_DB) continue;
    while (last > from + 2 * eighth && levelOf(last - block, last) < secondDb - 1) last--;
    return last - block;
  }
  return undefined;
}
