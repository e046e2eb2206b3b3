import { sum } from "../../../base/statistics.ts";
import { addPhasor, emptySteps, incoherentEnergy, type Phasor, phasorsOf, TAPS } from "./phasors.ts";
import type { Reflection } from "./reflections.ts";

/** Octaves at every half step from 8 Hz to 2 kHz. Higher ones are wide enough for chance to even out. */
const OCTAVES = Array.from({ length: 17 }, (_, step) => step / 2 - 3);

/** All but the strongest so many keep the signs that chance gave them. */
const MAX_GROUPS = 200;
const PASSES = 3;

/** A change of sign must do more good than rounding could. */
const LEAST_IMPROVEMENT = 1e-9;

/** All the reflections together in one octave, with their energy and the sum of their own energies. */
interface Octave {
  band: number;
  phasors: Phasor[];
  realSum: Float64Array;
  imaginarySum: Float64Array;
  heard: number;
  wanted: number;
}

/**
 * Turns over each group of reflections, strongest first, if that brings the energy of all together nearer to the sum of
 * their energies. Left to chance, the signs of a small room's few strong reflections can pile up below the lowest band.
 * A group lists the indices of reflections that follow each other and must share a sign.
 */
export function evenOutSigns(reflections: Reflection[], groups: readonly (readonly number[])[]): void {
  if (groups.length === 0) return;
  const octaves = OCTAVES.map((band) => octaveOf(reflections, band)).filter(({ wanted }) => wanted > 0);
  const miss = (): number => sum(octaves.map(missIn));
  const strongest = groups
    .map((members) => ({ members, energy: sum(members.map((index) => sum(reflections[index].energy))) }))
    .sort((a, b) => b.energy - a.energy)
    .slice(0, MAX_GROUPS);
  for (let pass = 0; pass < PASSES; pass++) {
    for (const { members } of strongest) {
      const before = miss();
      turnOver(octaves, members);
      if (miss() > before - LEAST_IMPROVEMENT) turnOver(octaves, members);
      else for (const index of members) reflections[index].sign *= -1;
    }
  }
}

function octaveOf(reflections: readonly Reflection[], band: number): Octave {
  const phasors = phasorsOf(reflections, band);
  const [realSum, imaginarySum] = [emptySteps(phasors), emptySteps(phasors)];
  for (const phasor of phasors) addPhasor(realSum, imaginarySum, phasor, 1);
  const wanted = incoherentEnergy(phasors).reduce((total, energy) => total + energy, 0);
  return { band, phasors, realSum, imaginarySum, heard: energyOver(realSum, imaginarySum, 0, realSum.length), wanted };
}

/** Below the lowest band the field asks for nothing, so only an excess counts there. */
function missIn({ band, heard, wanted }: Octave): number {
  return band < 0 && heard < wanted ? 0 : (heard / wanted - 1) ** 2;
}

function turnOver(octaves: readonly Octave[], members: readonly number[]): void {
  for (const octave of octaves) {
    const { phasors, realSum, imaginarySum } = octave;
    for (const index of members) {
      const phasor = phasors[index];
      octave.heard -= energyOver(realSum, imaginarySum, phasor.firstStep, TAPS);
      addPhasor(realSum, imaginarySum, phasor, -2);
      octave.heard += energyOver(realSum, imaginarySum, phasor.firstStep, TAPS);
      phasor.gain *= -1;
    }
  }
}

function energyOver(real: Float64Array, imaginary: Float64Array, firstStep: number, stepCount: number): number {
  let energy = 0;
  for (let step = firstStep; step < firstStep + stepCount; step++) {
    energy += real[step] * real[step] + imaginary[step] * imaginary[step];
  }
  return energy;
}
