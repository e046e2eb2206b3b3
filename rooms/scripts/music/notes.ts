import { clamp } from "../../../base/clamp.ts";
import { BEATS_PER_BAR, BEATS_PER_MINUTE, CHANGES_WITHIN_BARS, DYNAMICS } from "./score.ts";

export const SAMPLE_RATE_HZ = 48_000;

export interface Note {
  frequencyHz: number;
  startSeconds: number;
  /** Its written length. */
  seconds: number;
  /** Until the harmony changes. */
  secondsUntilChange: number;
  /** From 0 to 1, at its start and its end. */
  dynamics: [start: number, end: number];
  articulation: "plain" | "short" | "slurred";
  followsSlur: boolean;
}

const NOTE = /^([^:.~]+)(?::(\d*\.?\d+))?([.~]?)$/;
const SCALE = "C D EF G A B";
/** The notes of a chord are struck upwards, this far apart. */
const CHORD_SPREAD_SECONDS = 0.009;

/** Equal temperament, with A4 at 440 Hz. */
function frequencyOf(pitch: string): number {
  const semitonesAboveC0 = SCALE.indexOf(pitch[0]) + Number(pitch.includes("#")) + 12 * Number(pitch.at(-1));
  return 440 * 2 ** ((semitonesAboveC0 - 57) / 12);
}

function secondsAt(beat: number): number {
  const beatsInBar = (bar: number): number => clamp(beat - bar * BEATS_PER_BAR, 0, BEATS_PER_BAR);
  return BEATS_PER_MINUTE.reduce((seconds, tempo, bar) => seconds + (60 * beatsInBar(bar)) / tempo, 0);
}

function dynamicAt(beat: number): number {
  const bar = Math.min(Math.floor(beat / BEATS_PER_BAR), DYNAMICS.length - 2);
  return DYNAMICS[bar] + (DYNAMICS[bar + 1] - DYNAMICS[bar]) * (beat / BEATS_PER_BAR - bar);
}

function nextChange(beat: number): number {
  const barEnd = (Math.floor(beat / BEATS_PER_BAR) + 1) * BEATS_PER_BAR;
  return Math.min(barEnd, ...CHANGES_WITHIN_BARS.filter((change) => change > beat));
}

/** The notes of one part of the score, in time. */
export function readPart(part: string): Note[] {
  const notes: Note[] = [];
  let beats = 1;
  for (const [bar, text] of part.split("|").entries()) {
    const barEnd = (bar + 1) * BEATS_PER_BAR;
    let beat = barEnd - BEATS_PER_BAR;
    for (const token of text.trim().split(/\s+/)) {
      const [, chord, length, mark] = NOTE.exec(token) ?? [];
      beats = length === undefined ? beats : Number(length);
      for (const [index, pitch] of (chord === "r" ? [] : chord.split("+")).entries()) {
        notes.push({
          frequencyHz: frequencyOf(pitch),
          startSeconds: secondsAt(beat) + index * CHORD_SPREAD_SECONDS,
          seconds: secondsAt(beat + beats) - secondsAt(beat),
          secondsUntilChange: secondsAt(nextChange(beat)) - secondsAt(beat),
          dynamics: [dynamicAt(beat), dynamicAt(beat + beats)],
          articulation: mark === "." ? "short" : mark === "~" ? "slurred" : "plain",
          followsSlur: notes.at(-1)?.articulation === "slurred",
        });
      }
      beat += beats;
    }
    if (Math.abs(beat - barEnd) > 0.01) throw new Error(`Bar ${bar + 1} of the score does not add up: ${text}`);
  }
  return notes;
}

/** From 0 at or before 0 to 1 at or after 1, with no corner that would click. */
export function ease(fraction: number): number {
  const held = clamp(fraction, 0, 1);
  return held * held * (3 - 2 * held);
}
