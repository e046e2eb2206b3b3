import type { Random } from "../../../base/random.ts";
import { series } from "../series.ts";
import { ease, type Note, SAMPLE_RATE_HZ } from "./notes.ts";

/** One way in which a string or bar vibrates: a sine that dies away. */
interface Mode {
  frequencyHz: number;
  amplitude: number;
  decayPerSecond: number;
}

interface StringVoice {
  /** Where it is plucked, as a share of its length. */
  pluckPoint: number;
  /** Above this a fingertip, being soft, excites less. A harder pluck raises it. */
  brightnessHz: number;
  decayPerSecond: number;
}

/** Well under half the sample rate, so that nothing aliases. */
const HIGHEST_MODE_HZ = 15_000;
const SHORT_NOTE_SECONDS = 0.16;
const DAMPING_SECONDS = 0.12;
const ATTACK_SECONDS = 0.0012;
const INAUDIBLE = 1e-6;

/** Sums the modes until a hand stops them, after `ringSeconds`. */
function ring(modes: Mode[], ringSeconds: number): Float32Array {
  const samples = new Float32Array(Math.ceil((ringSeconds + DAMPING_SECONDS) * SAMPLE_RATE_HZ));
  for (const { frequencyHz, amplitude, decayPerSecond } of modes) {
    if (frequencyHz > HIGHEST_MODE_HZ) continue;
    const radius = Math.exp(-decayPerSecond / SAMPLE_RATE_HZ);
    const stepRadians = (2 * Math.PI * frequencyHz) / SAMPLE_RATE_HZ;
    const end = Math.min(samples.length, (Math.log(Math.abs(amplitude) / INAUDIBLE) / decayPerSecond) * SAMPLE_RATE_HZ);
    // y[n] = 2r·cos ω·y[n−1] − r²·y[n−2] is rⁿ·sin ωn.
    const feedback = 2 * radius * Math.cos(stepRadians);
    let previous = 0;
    let current = amplitude * radius * Math.sin(stepRadians);
    for (let index = 1; index < end; index++) {
      samples[index] += current;
      const next = feedback * current - radius * radius * previous;
      previous = current;
      current = next;
    }
  }
  return samples.map((sample, index) => {
    const seconds = index / SAMPLE_RATE_HZ;
    return sample * ease(seconds / ATTACK_SECONDS) * (1 - ease((seconds - ringSeconds) / DAMPING_SECONDS)) ** 2;
  });
}

/** A string swings in two planes, slightly out of tune: one is loud and brief, and the other lingers. */
function stringModes(note: Note, voice: StringVoice, random: Random): Mode[] {
  const strength = note.dynamics[0] * (0.9 + 0.2 * random());
  const pluckPoint = voice.pluckPoint + 0.04 * (random() - 0.5);
  const stiffness = 4e-5;
  return series(48, (index) => index + 1).flatMap((harmonic) => {
    const frequencyHz = note.frequencyHz * harmonic * Math.sqrt(1 + stiffness * harmonic ** 2);
    const softening = 1 / Math.hypot(1, frequencyHz / (voice.brightnessHz * strength));
    const amplitude = (strength * softening * Math.sin(Math.PI * harmonic * pluckPoint)) / harmonic ** 1.15;
    const decayPerSecond = voice.decayPerSecond * (1 + (frequencyHz / 500) ** 1.2);
    return [
      { frequencyHz, amplitude: 0.7 * amplitude, decayPerSecond: 2.5 * decayPerSecond },
      { frequencyHz: frequencyHz * 1.0007, amplitude: 0.3 * amplitude, decayPerSecond: 0.7 * decayPerSecond },
    ];
  });
}

/** The knock of the wooden body, and the snap of the finger: many brief modes at no particular pitch. */
function knockModes(note: Note, random: Random): Mode[] {
  return series(40, (index) => {
    const frequencyHz = 110 * 2 ** ((index + random()) / 6);
    const amplitude = (0.05 * note.dynamics[0] ** 2 * (2 * random() - 1)) / Math.hypot(1, frequencyHz / 2500);
    return { frequencyHz, amplitude, decayPerSecond: 45 + frequencyHz / 25 };
  });
}

/** A harpist lets the strings ring until the harmony changes. */
export function harp(note: Note, random: Random): Float32Array {
  const modes = stringModes(note, { pluckPoint: 0.3, brightnessHz: 8000, decayPerSecond: 0.7 }, random);
  const ringSeconds = note.articulation === "short" ? SHORT_NOTE_SECONDS : note.secondsUntilChange;
  return ring([...modes, ...knockModes(note, random)], ringSeconds);
}

export function pluckedCello(note: Note, random: Random): Float32Array {
  const modes = stringModes(note, { pluckPoint: 0.2, brightnessHz: 2200, decayPerSecond: 1.8 }, random);
  return ring(
    [...modes, ...knockModes(note, random)],
    note.articulation === "short" ? SHORT_NOTE_SECONDS : note.seconds,
  );
}

/** A free bar's modes stand as 1 : 2.756 : 5.404. */
export function glockenspiel(note: Note): Float32Array {
  const modes = [1, 2.756, 5.404].map((ratio) => ({
    frequencyHz: note.frequencyHz * ratio,
    amplitude: note.dynamics[0] / ratio,
    decayPerSecond: 3 * ratio ** 1.6,
  }));
  return ring(modes, note.articulation === "short" ? SHORT_NOTE_SECONDS : note.seconds);
}
