// The figures are sums of energy, which predict real rooms best. But the wave from an edge is no sound of its own: it
// completes the wave of an image source, and beside a shadow it takes away from it. So all that belongs to one image
// source is summed as pressure, and different ones as energy. In a shadow, where little else comes, they interfere too.

import { BAND_COUNT, type BandValues } from "../../acoustics/bands.ts";
import { type ComplexGain, GAIN_FREQUENCIES_HZ } from "../../acoustics/complex-gain.ts";
import { distance, dot, type Vector3 } from "../../base/vector.ts";

/** Walls that are square but for rounding give images this close, whichever is met first. */
export const SAME_IMAGE_METRES = 0.002;

/** The window that ends here has the curvature, at no delay, of an octave band's autocorrelation. */
const COHERENT_PERIODS = 2.7;

/** Of the free direct sound's energy. The shadow begins where all the paths bring less than it, and is whole at this. */
const SHADOW_SHARE = 2 / 3;

/** A mirror path or an edge path. */
export interface Sound {
  timeSeconds: number;
  gain: ComplexGain;
  /** The same pressure, divided among the image sources whose waves it belongs to. */
  parts: readonly { image: Vector3; gain: ComplexGain }[];
}

/** Pressures that interfere, the earliest first, and the sound that each is from. */
interface Group {
  sounds: number[];
  gains: ComplexGain[];
}

/**
 * What each sound adds to the figures: its energy, with half of each cross term that it is in, and never negative.
 * The earliest is first. `freeEnergy` is the direct sound's with nothing in its way.
 */
export function netEnergies(sounds: readonly Sound[], freeEnergy: BandValues): number[][] {
  const delays = delaysOf(sounds);
  const energies = new Float64Array(BAND_COUNT * sounds.length);
  byImageSource(sounds).forEach((group) => {
    addPressures(group, delays, energies);
  });
  const shades = freeEnergy.map((free, band) => {
    let total = 0;
    for (let at = band; at < energies.length; at += BAND_COUNT) total += energies[at];
    return Math.min(1, (1 - total / free) / (1 - SHADOW_SHARE));
  });
  if (shades.some((shade) => shade > 0)) {
    const together = new Float64Array(energies.length);
    addPressures({ sounds: [...sounds.keys()], gains: sounds.map(({ gain }) => gain) }, delays, together);
    together.forEach((energy, at) => {
      if (shades[at % BAND_COUNT] > 0) energies[at] += shades[at % BAND_COUNT] * (energy - energies[at]);
    });
  }
  for (let band = 0; band < BAND_COUNT; band++) settleDebts(energies, band);
  return sounds.map((_, sound) => {
    const energy = freeEnergy.slice();
    for (let band = 0; band < BAND_COUNT; band++) energy[band] = energies[BAND_COUNT * sound + band];
    return energy;
  });
}

/** No likely line between two images is square to this. */
const SORTING_AXIS: Vector3 = [0.2673, 0.5791, 0.7702];

function byImageSource(sounds: readonly Sound[]): Group[] {
  // The waves of one route share their images.
  const groupOfImage = new Map<Vector3, Group | undefined>();
  sounds.forEach(({ parts }) => {
    for (let part = 0; part < parts.length; part++) groupOfImage.set(parts[part].image, undefined);
  });
  const placed = Array.from(groupOfImage.keys(), (image) => ({ image, metres: dot(image, SORTING_AXIS) }));
  const firsts: Place[] = [];
  const groups: Group[] = [];
  placed
    .sort((a, b) => a.metres - b.metres)
    .forEach((place) => {
      const known = sameAmong(firsts, place);
      if (known < 0) {
        firsts.push(place);
        groups.push({ sounds: [], gains: [] });
      }
      groupOfImage.set(place.image, groups.at(known));
    });
  sounds.forEach(({ parts }, sound) => {
    for (let part = 0; part < parts.length; part++) {
      const group = groupOfImage.get(parts[part].image) as Group;
      group.sounds.push(sound);
      group.gains.push(parts[part].gain);
    }
  });
  return groups;
}

/** An image, and how far along `SORTING_AXIS` it is. */
interface Place {
  image: Vector3;
  metres: number;
}

/** Which of the earlier places, which are in order, is the same image, or −1. */
function sameAmong(earlier: readonly Place[], { image, metres }: Place): number {
  for (let at = earlier.length - 1; at >= 0 && metres - earlier[at].metres < SAME_IMAGE_METRES; at--)
    if (distance(earlier[at].image, image) <= SAME_IMAGE_METRES) return at;
  return -1;
}

/** A record is a delay in periods of the lowest band, and then a complex number for each band. */
const RECORD = 1 + 2 * BAND_COUNT;

/** For each sound, a record of e^(−jωt). Each octave's is the last one's square. */
function delaysOf(sounds: readonly Sound[]): Float64Array {
  const delays = new Float64Array(RECORD * sounds.length);
  sounds.forEach(({ timeSeconds }, sound) => {
    const periods = GAIN_FREQUENCIES_HZ[1] * (timeSeconds - sounds[0].timeSeconds);
    const first = RECORD * sound;
    delays[first] = periods;
    delays[first + 1] = Math.cos(2 * Math.PI * periods);
    delays[first + 2] = -Math.sin(2 * Math.PI * periods);
    for (let at = first + 3; at < first + RECORD; at += 2) {
      delays[at] = delays[at - 2] ** 2 - delays[at - 1] ** 2;
      delays[at + 1] = 2 * delays[at - 2] * delays[at - 1];
    }
  });
  return delays;
}

/** For each member of the latest group, a record of its pressure with the phase of its delay. */
let pressures = new Float64Array(0);

/** Divides the energy of a group's sum among its sounds. */
function addPressures(group: Group, delays: Float64Array, energies: Float64Array): void {
  if (pressures.length < RECORD * group.sounds.length) pressures = new Float64Array(2 * RECORD * group.sounds.length);
  for (let member = 0; member < group.sounds.length; member++) addMember(group, member, delays, energies);
}

function addMember({ sounds, gains }: Group, member: number, delays: Float64Array, energies: Float64Array): void {
  const records = pressures;
  const sound = sounds[member];
  const gain = gains[member];
  const periods = delays[RECORD * sound];
  records[RECORD * member] = periods;
  for (let band = 0, at = 1; band < BAND_COUNT; band++, at += 2) {
    const cosine = delays[RECORD * sound + at];
    const sine = delays[RECORD * sound + at + 1];
    const re = gain[at + 1] * cosine - gain[at + 2] * sine;
    const im = gain[at + 2] * cosine + gain[at + 1] * sine;
    records[RECORD * member + at] = re;
    records[RECORD * member + at + 1] = im;
    const windowsPerPeriod = (1 << band) / COHERENT_PERIODS;
    let crossed = 0;
    for (let other = member - 1; other >= 0; other--) {
      const x = (periods - records[RECORD * other]) * windowsPerPeriod;
      if (x >= 1) break;
      // Wendland's window, under which no sum has a negative energy.
      const coherence = (1 - x) * (1 - x) * (1 - x) * (1 + 3 * x);
      const cross = coherence * (re * records[RECORD * other + at] + im * records[RECORD * other + at + 1]);
      energies[BAND_COUNT * sounds[other] + band] += cross;
      crossed += cross;
    }
    energies[BAND_COUNT * sound + band] += re * re + im * im + crossed;
  }
}

/** Takes each negative energy from the nearest paths before it, and then from those after. The sum is kept. */
function settleDebts(energy: Float64Array, band: number): void {
  const creditors: number[] = [];
  let debt = 0;
  for (let path = band; path < energy.length; path += BAND_COUNT) {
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
