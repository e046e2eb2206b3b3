import type { Balloon } from "../../acoustics/balloon.ts";
import { BAND_CENTRES_HZ, BAND_COUNT, type BandValues, decibels, mapBands } from "../../acoustics/bands.ts";
import { InputError } from "../../base/input-error.ts";
import { mean } from "../../base/statistics.ts";

/** A balloon in a file's own bands and levels, but with all its arcs, in the order of a `Balloon`'s. */
export interface MeasuredBalloon {
  bands: MeasuredBand[];
  maxPowerWatts?: number;
  warnings: string[];
}

export interface MeasuredBand {
  frequencyHz: number;
  /** By arc, and by angle from the front. */
  levelsDb: number[][];
  /** In dB SPL at 1 m on the axis, for 1 W. */
  sensitivityDb?: number;
}

/** Stands for no sound, since levels are interpolated. */
export const SILENCE_DB = -100;

/** An axis this far below the loudest direction is seldom the front. */
const WEAK_AXIS_DB = 20;

/** The octave band that holds a frequency. It may lie outside the eight. */
export function bandOfFrequency(frequencyHz: number): number {
  return Math.round(Math.log2(frequencyHz / 1000)) + BAND_CENTRES_HZ.indexOf(1000);
}

/** For each octave, the file's bands within it, or else the nearest one. */
function byOctave<Band extends { frequencyHz: number }>(bands: readonly Band[]): Band[][] {
  return mapBands((octave) => {
    const within = bands.filter(({ frequencyHz }) => bandOfFrequency(frequencyHz) === octave);
    const gap = ({ frequencyHz }: Band): number => Math.abs(Math.log(frequencyHz / BAND_CENTRES_HZ[octave]));
    return within.length > 0 ? within : [bands.reduce((a, b) => (gap(b) < gap(a) ? b : a))];
  });
}

function energyMean(levelsDb: readonly number[]): number {
  return decibels(mean(levelsDb.map((db) => 10 ** (db / 10))));
}

/** The balloon in octaves, each the energy mean of its bands, and relative to the axis. */
export function octaveBalloon({ bands }: MeasuredBalloon, fileName: string): { balloon: Balloon; warnings: string[] } {
  const frequenciesHz = bands.map(({ frequencyHz }) => frequencyHz);
  const twin = frequenciesHz.find((hz, index) => frequenciesHz.indexOf(hz) < index);
  if (twin)
    throw new InputError(`${fileName}: it has two balloons for ${twin} Hz. Export one loudspeaker to each file.`);
  const [arcCount, angleCount] = [bands[0].levelsDb.length, bands[0].levelsDb[0].length];
  const levelsDb = new Float32Array(arcCount * angleCount * BAND_COUNT);
  for (const [octave, within] of byOctave(bands).entries()) {
    const levelAt = (arc: number, angle: number): number => energyMean(within.map((band) => band.levelsDb[arc][angle]));
    // Every arc measures the axis again.
    const axisDb = energyMean(Array.from({ length: arcCount }, (_, arc) => levelAt(arc, 0)));
    for (let arc = 0; arc < arcCount; arc++) {
      for (let angle = 1; angle < angleCount; angle++) {
        levelsDb[(arc * angleCount + angle) * BAND_COUNT + octave] = Math.max(levelAt(arc, angle) - axisDb, SILENCE_DB);
      }
    }
  }
  const peakDb = levelsDb.reduce((a, b) => Math.max(a, b));
  if (peakDb > -SILENCE_DB / 2) {
    throw new InputError(
      `${fileName}: it is silent on its axis, to which all its levels refer. Check which way it faces.`,
    );
  }
  const warnings: string[] = [];
  const missingHz = BAND_CENTRES_HZ.filter(
    (_, octave) => octave > 0 && !frequenciesHz.some((hz) => bandOfFrequency(hz) === octave),
  );
  if (missingHz.length > 0) {
    warnings.push(`${fileName}: it has no balloon for ${missingHz.join(", ")} Hz, so the nearest band's is used.`);
  }
  if (peakDb > WEAK_AXIS_DB) {
    warnings.push(
      `${fileName}: it is up to ${Math.round(peakDb)} dB louder off its axis than on it. Check its signs and its front.`,
    );
  }
  return { balloon: { arcCount, angleCount, levelsDb }, warnings };
}

export function octaveSensitivityDb({ bands }: MeasuredBalloon): BandValues | undefined {
  const known = bands.flatMap(({ frequencyHz, sensitivityDb }) =>
    sensitivityDb === undefined ? [] : { frequencyHz, sensitivityDb },
  );
  if (known.length === 0) return undefined;
  return byOctave(known).map((within) => energyMean(within.map(({ sensitivityDb }) => sensitivityDb)));
}
