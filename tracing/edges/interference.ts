// The figures are sums of energy, which predict real rooms best. But the wave from an edge is no sound of its own: it
// completes the wave of an image source, and beside a shadow it takes away from it. So all that belongs to one image
// source is summed as pressure, and different ones as energy. Where all of them are in shadow, they interfere too.

import { BAND_COUNT, type BandValues } from "../../acoustics/bands.ts";
import { type ComplexGain, GAIN_FREQUENCIES_HZ } from "../../acoustics/complex-gain.ts";
import { distance, dot, type Vector3 } from "../../base/vector.ts";

/** Walls that are square but for rounding give images this close, whichever is met first. */
export const SAME_IMAGE_METRES = 0.002;

/** The window that ends here has the curvature, at no delay, of an octave band's autocorrelation. */
const COHERENT_PERIODS = 2.7;

/** Shares of the free direct sound's pressure: on a shadow's boundary, and where the shadow is taken to be whole. */
const BOUNDARY_SHARE = 0.5;
const SHADOW_SHARE = 0.3;

/** A part of one path's pressure. */
export interface Term {
  path: number;
  timeSeconds: number;
  /** The image source whose wave it belongs to. */
  image: Vector3;
  gain: ComplexGain;
}

/**
 * What each path adds to the figures: its energy, with half of each cross term that it is in, and never negative.
 * `paths` are the paths as wholes, earliest first, and `terms` the same sound divided among the image sources.
 * `freeEnergy` is the direct sound's with nothing in its way.
 */
export function netEnergies(
  paths: readonly Omit<Term, "image">[],
  terms: readonly Term[],
  freeEnergy: BandValues,
): number[][] {
  const groups = byImageSource(terms);
  const energies = paths.map((): number[] => []);
  const energy = new Float64Array(paths.length);
  for (let band = 0; band < BAND_COUNT; band++) {
    energy.fill(0);
    let strongest = 0;
    for (const group of groups) strongest = Math.max(strongest, addPressures(group, band, 1, energy));
    const share = Math.sqrt(strongest / freeEnergy[band]);
    const shade = Math.min(1, (BOUNDARY_SHARE - share) / (BOUNDARY_SHARE - SHADOW_SHARE));
    if (shade > 0) {
      for (let path = 0; path < paths.length; path++) energy[path] *= 1 - shade;
      addPressures(paths, band, shade, energy);
    }
    settleDebts(energy);
    for (let path = 0; path < paths.length; path++) energies[path].push(energy[path]);
  }
  return energies;
}

/** No likely line between two images is square to this. */
const SORTING_AXIS: Vector3 = [0.2673, 0.5791, 0.7702];

/** Each group has its earliest first. */
function byImageSource(terms: readonly Term[]): Term[][] {
  const placed = terms.map((term) => ({ term, metres: dot(term.image, SORTING_AXIS) }));
  const groups: { metres: number; members: Term[] }[] = [];
  for (const { term, metres } of placed.sort((a, b) => a.metres - b.metres)) {
    let at = groups.length - 1;
    const isNear = (): boolean => at >= 0 && metres - groups[at].metres < SAME_IMAGE_METRES;
    while (isNear() && distance(groups[at].members[0].image, term.image) > SAME_IMAGE_METRES) at--;
    if (isNear()) groups[at].members.push(term);
    else groups.push({ metres, members: [term] });
  }
  return groups.map(({ members }) => members.sort((a, b) => a.timeSeconds - b.timeSeconds));
}

/** Each term's time, and its pressure with the phase of that delay. */
let phasors = new Float64Array(0);

/** Adds `weight` times the energy of the terms' sum to their paths, and gives that energy. */
function addPressures(
  terms: readonly Omit<Term, "image">[],
  band: number,
  weight: number,
  energy: Float64Array,
): number {
  const frequencyHz = GAIN_FREQUENCIES_HZ[band + 1];
  if (phasors.length < 3 * terms.length) phasors = new Float64Array(6 * terms.length);
  const earlier = phasors;
  let total = 0;
  for (let index = 0; index < terms.length; index++) {
    const { path, timeSeconds, gain } = terms[index];
    const periods = frequencyHz * (timeSeconds - terms[0].timeSeconds);
    const cosine = index === 0 ? 1 : Math.cos(2 * Math.PI * periods);
    const sine = index === 0 ? 0 : Math.sin(2 * Math.PI * periods);
    const re = gain[2 * band + 2] * cosine + gain[2 * band + 3] * sine;
    const im = gain[2 * band + 3] * cosine - gain[2 * band + 2] * sine;
    earlier[3 * index] = periods;
    earlier[3 * index + 1] = re;
    earlier[3 * index + 2] = im;
    let crossed = 0;
    for (let other = index - 1; other >= 0; other--) {
      const x = (periods - earlier[3 * other]) / COHERENT_PERIODS;
      if (x >= 1) break;
      // Wendland's window, under which no sum has a negative energy.
      const coherence = (1 - x) * (1 - x) * (1 - x) * (1 + 3 * x);
      const cross = coherence * (re * earlier[3 * other + 1] + im * earlier[3 * other + 2]);
      energy[terms[other].path] += weight * cross;
      crossed += cross;
    }
    energy[path] += weight * (re * re + im * im + crossed);
    total += re * re + im * im + 2 * crossed;
  }
  return total;
}

/** Takes each negative energy from the nearest paths before it, and then from those after. The sum is kept. */
function settleDebts(energy: Float64Array): void {
  const creditors: number[] = [];
  let debt = 0;
  for (let path = 0; path < energy.length; path++) {
    creditors.push(path);
    if (energy[path] < 0) {
      debt -= energy[path];
      energy[path] = 0;
    }
    while (debt > 0 && creditors.length > 0) {
      const creditor = creditors[creditors.length - 1];
      const paid = Math.min(debt, energy[creditor]);
      energy[creditor] -= paid;
      debt -= paid;
      if (energy[creditor] === 0) creditors.pop();
    }
  }
}
