import { balloonDirection } from "../../acoustics/balloon.ts";
import { BAND_CENTRES_HZ, decibels } from "../../acoustics/bands.ts";
import { InputError } from "../../base/input-error.ts";
import { mean, sum } from "../../base/statistics.ts";
import { dot, type Vector3 } from "../../base/vector.ts";
import type { SofaDirectivity } from "../../render/sofa/read-directivity.ts";
import { bandOfFrequency, type MeasuredBalloon, SILENCE_DB } from "./measured-balloon.ts";

const STEP_DEGREES = 5;
const NEIGHBOUR_COUNT = 4;
const WIDEST_GAP_DEGREES = 30;

/** A balloon from microphones in any directions. Measurements in one direction, such as an instrument's notes, are averaged. */
export function balloonFromSamples({ frequenciesHz, samples }: SofaDirectivity, fileName: string): MeasuredBalloon {
  const byDirection = new Map<string, SofaDirectivity["samples"]>();
  for (const sample of samples) {
    const key = sample.direction.map((part) => Math.round(1e4 * part)).join();
    const alike = byDirection.get(key);
    if (alike) alike.push(sample);
    else byDirection.set(key, [sample]);
  }
  const groups = [...byDirection.values()];
  const directions = groups.map(([{ direction }]) => direction);
  const grid = Array.from({ length: 360 / STEP_DEGREES }, (_, arc) =>
    Array.from({ length: 180 / STEP_DEGREES + 1 }, (_, angle) =>
      neighboursOf(balloonDirection(arc * STEP_DEGREES, angle * STEP_DEGREES), directions),
    ),
  );
  const bands = BAND_CENTRES_HZ.flatMap((frequencyHz, band) => {
    const bins = [...frequenciesHz.keys()].filter((bin) => bandOfFrequency(frequenciesHz[bin]) === band);
    const energies = groups.map((group) => mean(group.map(({ energy }) => sum(bins.map((bin) => energy[bin])))));
    const peak = energies.reduce((a, b) => Math.max(a, b));
    if (peak === 0) return [];
    const measuredDb = energies.map((energy) => Math.max(decibels(energy / peak), SILENCE_DB));
    const levelOf = (near: Neighbour[]): number => sum(near.map(({ index, weight }) => weight * measuredDb[index]));
    return { frequencyHz, levelsDb: grid.map((arc) => arc.map(levelOf)) };
  });
  if (bands.length === 0) throw new InputError(`${fileName}: it has no sound from 63 to 8000 Hz. Choose another file.`);
  const gapDegrees = Math.round((Math.max(...grid.flat().map(([{ radians }]) => radians)) * 180) / Math.PI);
  const gap = `${fileName}: some directions are ${gapDegrees}° from any that was measured, and take the nearest levels.`;
  return { bands, warnings: gapDegrees > WIDEST_GAP_DEGREES ? [gap] : [] };
}

interface Neighbour {
  index: number;
  radians: number;
  weight: number;
}

/** The nearest few, nearest first, weighted by inverse squared angle (Shepard 1968). */
function neighboursOf(direction: Vector3, directions: readonly Vector3[]): Neighbour[] {
  const nearest: { index: number; cosine: number }[] = [];
  for (let index = 0; index < directions.length; index++) {
    const cosine = dot(direction, directions[index]);
    if (nearest.length === NEIGHBOUR_COUNT && cosine <= nearest[NEIGHBOUR_COUNT - 1].cosine) continue;
    nearest[Math.min(nearest.length, NEIGHBOUR_COUNT - 1)] = { index, cosine };
    nearest.sort((a, b) => b.cosine - a.cosine);
  }
  const angles = nearest.map(({ cosine }) => Math.max(Math.acos(Math.min(1, cosine)), 1e-6));
  const total = sum(angles.map((radians) => radians ** -2));
  return nearest.map(({ index }, at) => ({ index, radians: angles[at], weight: angles[at] ** -2 / total }));
}
