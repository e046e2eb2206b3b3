import type { Random } from "../../../base/random.ts";
import { biquadFilter, lowPassBiquad } from "../../../render/signal/biquad.ts";
import { series } from "../series.ts";
import { ease, type Note, SAMPLE_RATE_HZ } from "./notes.ts";

interface Voice {
  /** The amplitude of a harmonic that is sounding at this frequency, for an effort from 0 to 1. */
  spectrum(harmonic: number, frequencyHz: number, effort: number): number;
  harmonics: number;
  attackSeconds: number;
  releaseSeconds: number;
  vibrato: { rateHz: number; cents: number; effortSwing: number };
  /** Of breath or bow: its level on a held note, and how many times that at the attack. */
  noise: { level: number; atAttack: number; cutoffHz: number };
}

/** Pitch and effort are worked out this often, and the harmonics glide between. */
const STEP_SAMPLES = 64;
const SLUR_SECONDS = 0.045;

const FLUTE: Voice = {
  // Mellow when soft, and brighter the harder it is blown.
  spectrum: (harmonic, frequencyHz, effort) =>
    (effort * (0.47 + 0.43 * effort) ** (harmonic - 1)) /
    Math.sqrt(harmonic) /
    Math.hypot(1, (frequencyHz / 5000) ** 2),
  harmonics: 14,
  attackSeconds: 0.04,
  releaseSeconds: 0.07,
  vibrato: { rateHz: 5.1, cents: 18, effortSwing: 0.14 },
  noise: { level: 0.016, atAttack: 5, cutoffHz: 7000 },
};

/** A cello-like body: each resonance's frequency, its sharpness and its height. */
const BODY_RESONANCES = [
  [100, 6, 0.5],
  [195, 7, 1.3],
  [400, 6, 1.1],
  [620, 8, 0.6],
  [1000, 7, 0.7],
  [1550, 4, 0.9],
  [2300, 4, 1],
  [3600, 4, 0.8],
];

function bodyGain(frequencyHz: number): number {
  let gain = 0.15;
  for (const [centreHz, q, height] of BODY_RESONANCES) {
    gain += height / Math.sqrt(1 + (q * (frequencyHz / centreHz - centreHz / frequencyHz)) ** 2);
  }
  return gain;
}

const CELLO: Voice = {
  // A bow drives a sawtooth, whose corner rounds under a light arm. Vibrato sweeps it across the body's resonances.
  spectrum: (harmonic, frequencyHz, effort) =>
    (effort * bodyGain(frequencyHz)) / harmonic / (1 + (frequencyHz / (1500 + 6000 * effort)) ** 2),
  harmonics: 100,
  attackSeconds: 0.09,
  releaseSeconds: 0.12,
  vibrato: { rateHz: 5.6, cents: 24, effortSwing: 0.03 },
  noise: { level: 0.012, atAttack: 3, cutoffHz: 6000 },
};

/** How one note is played, as functions of the time since it began. */
interface Gesture {
  seconds: number;
  frequencyHz(seconds: number): number;
  effort(seconds: number): number;
  noiseLevel(seconds: number): number;
}

/** A slow, aimless wander within ±1: no player holds a note quite still. */
function wander(random: Random): (seconds: number) => number {
  const waves = series(3, (index) => ({ rateHz: (0.6 + random()) * 2.3 ** index, phase: random() }));
  return (seconds) =>
    waves.reduce((sum, wave) => sum + Math.sin(2 * Math.PI * (wave.rateHz * seconds + wave.phase)), 0) / 3;
}

function shapeGesture(note: Note, voice: Voice, random: Random): Gesture {
  const { articulation, dynamics } = note;
  const releaseSeconds = articulation === "slurred" ? SLUR_SECONDS : voice.releaseSeconds;
  const heldSeconds = { short: 0.1 + 0.15 * note.seconds, plain: note.seconds - 0.05, slurred: note.seconds }[
    articulation
  ];
  const attackSeconds = note.followsSlur
    ? SLUR_SECONDS / 2
    : voice.attackSeconds * (articulation === "short" ? 0.55 : 1);
  const [pitchDrift, effortDrift] = [wander(random), wander(random)];
  const rateHz = voice.vibrato.rateHz * (0.95 + 0.1 * random());
  // A note starts plain, and warms into its vibrato.
  const vibrato = (seconds: number): number => ease((seconds - 0.06) / 0.25) * Math.sin(2 * Math.PI * rateHz * seconds);
  const effort = (seconds: number): number => {
    const progress = Math.min(1, seconds / note.seconds);
    const swell = 1 + 0.12 * Math.min(1, note.seconds) * Math.sin(Math.PI * progress);
    const envelope = ease(seconds / attackSeconds) * (1 - ease((seconds - heldSeconds) / releaseSeconds));
    const life = 1 + voice.vibrato.effortSwing * vibrato(seconds) + 0.04 * effortDrift(seconds);
    return 0.8 * (dynamics[0] + (dynamics[1] - dynamics[0]) * progress) * swell * envelope * life;
  };
  const attackNoise = note.followsSlur ? 0 : voice.noise.atAttack;
  return {
    seconds: heldSeconds + releaseSeconds,
    effort,
    frequencyHz: (seconds) =>
      note.frequencyHz * 2 ** ((voice.vibrato.cents * vibrato(seconds) + 3 * pitchDrift(seconds)) / 1200),
    noiseLevel: (seconds) =>
      voice.noise.level * Math.sqrt(effort(seconds)) * (1 + attackNoise * Math.exp(-seconds / 0.025)),
  };
}

function sustain(note: Note, voice: Voice, random: Random): Float32Array {
  const gesture = shapeGesture(note, voice, random);
  const steps = Math.ceil((gesture.seconds * SAMPLE_RATE_HZ) / STEP_SAMPLES);
  const samples = Float32Array.from({ length: steps * STEP_SAMPLES }, () => 2 * random() - 1);
  biquadFilter(lowPassBiquad(voice.noise.cutoffHz, 0.6, SAMPLE_RATE_HZ))(samples, samples);
  let phaseRadians = 0;
  let from = new Float64Array(voice.harmonics);
  for (let step = 0; step < steps; step++) {
    const seconds = ((step + 1) * STEP_SAMPLES) / SAMPLE_RATE_HZ;
    const [frequencyHz, effort] = [gesture.frequencyHz(seconds), gesture.effort(seconds)];
    const noiseLevel = gesture.noiseLevel(seconds);
    const to = from.map((_, index) => voice.spectrum(index + 1, (index + 1) * frequencyHz, effort));
    for (let offset = 0; offset < STEP_SAMPLES; offset++) {
      const index = step * STEP_SAMPLES + offset;
      phaseRadians += (2 * Math.PI * frequencyHz) / SAMPLE_RATE_HZ;
      // The noise comes in puffs, one each period, which binds it to the tone.
      const noise = samples[index] * noiseLevel * (1 + Math.sin(phaseRadians));
      samples[index] = noise + sumHarmonics(phaseRadians, from, to, offset / STEP_SAMPLES);
    }
    from = to;
  }
  return samples;
}

/** Σ aₖ·sin kφ, by sin (k + 1)φ = 2·cos φ·sin kφ − sin (k − 1)φ, with each aₖ part of the way between two values. */
function sumHarmonics(phaseRadians: number, from: Float64Array, to: Float64Array, progress: number): number {
  const twiceCosine = 2 * Math.cos(phaseRadians);
  let previous = 0;
  let current = Math.sin(phaseRadians);
  let sum = 0;
  for (let index = 0; index < from.length; index++) {
    sum += current * (from[index] + (to[index] - from[index]) * progress);
    const next = twiceCosine * current - previous;
    previous = current;
    current = next;
  }
  return sum;
}

export function flute(note: Note, random: Random): Float32Array {
  return sustain(note, FLUTE, random);
}

export function bowedCello(note: Note, random: Random): Float32Array {
  return sustain(note, CELLO, random);
}
