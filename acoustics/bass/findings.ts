import { mean, median } from "../../base/statistics.ts";
import { decibels } from "../bands.ts";
import type { Mode } from "../low-band.ts";
import { RESPONSE_STEPS_PER_OCTAVE } from "./response.ts";

export interface BassFinding {
  kind: "boom" | "hole";
  message: string;
  source: string;
  receiver: string;
  frequencyHz: number;
  /** Against the seat's usual bass level: positive for a boom, and negative for a hole. */
  deviationDb: number;
}

export interface BassResponse {
  source: string;
  receiver: string;
  frequenciesHz: readonly number[];
  levelsDb: readonly number[];
}

/** Little music lies below the lowest B of a five-string bass. */
const LOWEST_HZ = 30;
/** A man's voice goes no lower. */
export const LOWEST_VOICE_HZ = 80;
/** Levels are smoothed over a sixth of an octave, since a narrower notch falls between two notes. */
const SMOOTHING_STEPS = RESPONSE_STEPS_PER_OCTAVE / 12;
/** About twice as loud, and half as loud, as the notes around. They are our choice, and no standard's. */
const BOOM_DB = 8;
const HOLE_DB = -10;

/** The worst boom and the worst hole at a seat, if they are large enough to be heard, from `fromHz` up. */
export function bassFindings(response: BassResponse, modes: readonly Mode[], fromHz = LOWEST_HZ): BassFinding[] {
  const { source, receiver, frequenciesHz, levelsDb } = response;
  const smoothed = frequenciesHz.flatMap((frequencyHz, step) => {
    const around = levelsDb.slice(Math.max(0, step - SMOOTHING_STEPS), step + SMOOTHING_STEPS + 1);
    return frequencyHz < LOWEST_HZ
      ? []
      : [{ frequencyHz, levelDb: decibels(mean(around.map((db) => 10 ** (db / 10)))) }];
  });
  const usualDb = median(smoothed.map(({ levelDb }) => levelDb));
  const ranked = smoothed
    .filter(({ frequencyHz }) => frequencyHz >= fromHz)
    .map(({ frequencyHz, levelDb }) => ({ frequencyHz, deviationDb: levelDb - usualDb }))
    .sort((a, b) => b.deviationDb - a.deviationDb);
  if (ranked.length === 0) return [];
  const [highest, lowest] = [ranked[0], ranked[ranked.length - 1]];
  const place = `At "${receiver}", "${source}" has`;

  const findings: BassFinding[] = [];
  if (highest.deviationDb >= BOOM_DB) {
    const mode = modeUnder(highest.frequencyHz, response, modes);
    const frequencyHz = mode?.frequencyHz ?? highest.frequencyHz;
    const ringing = mode ? ` That mode rings for ${mode.decaySeconds.toFixed(1)} s.` : "";
    const message =
      `${place} a boom at ${Math.round(frequencyHz)} Hz, ${Math.round(highest.deviationDb)} dB above the rest of the ` +
      `bass.${ringing} Move the seat or the source away from the walls, or add bass absorption.`;
    findings.push({ kind: "boom", message, source, receiver, ...highest, frequencyHz });
  }
  if (lowest.deviationDb <= HOLE_DB) {
    const message =
      `${place} a hole at ${Math.round(lowest.frequencyHz)} Hz, ${Math.round(-lowest.deviationDb)} dB below the rest ` +
      "of the bass. Move the seat or the source: an equaliser cannot fill it.";
    findings.push({ kind: "hole", message, source, receiver, ...lowest });
  }
  return findings;
}

/** Of the modes within the smoothing around a frequency, the one that is loudest at this seat. */
function modeUnder(
  centreHz: number,
  { frequenciesHz, levelsDb }: BassResponse,
  modes: readonly Mode[],
): Mode | undefined {
  const stepsFrom = (fromHz: number, { frequencyHz }: Mode): number =>
    Math.round(RESPONSE_STEPS_PER_OCTAVE * Math.log2(frequencyHz / fromHz));
  const levelOf = (mode: Mode): number => levelsDb[Math.min(stepsFrom(frequenciesHz[0], mode), levelsDb.length - 1)];
  const near = modes.filter((mode) => Math.abs(stepsFrom(centreHz, mode)) <= SMOOTHING_STEPS + 1);
  return near.sort((a, b) => levelOf(b) - levelOf(a))[0];
}
