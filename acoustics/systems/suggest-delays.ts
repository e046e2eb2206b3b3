import { roundTo } from "../../base/round.ts";
import { median } from "../../base/statistics.ts";
import { add, distance, dot, length, normalise, scale, subtract, type Vector3 } from "../../base/vector.ts";
import { type Directivity, directivityEnergy } from "../directivity.ts";

export interface Loudspeaker {
  position: Vector3;
  directivity?: Directivity;
  /** A factor on energy. */
  gain: number;
}

/** A fill that is heard this much after the front leaves the sound seeming to come from there (the Haas effect). */
const PRECEDENCE_SECONDS = 0.01;

/** Two loudspeakers stand side by side if the line between them is over 60° from the way to the listeners. */
const SIDE_BY_SIDE_COSINE = 0.5;

const BAND_2000_HZ = 5;

/**
 * A delay for each loudspeaker, the least of them 0. The first, and those beside it, are the front. Each other is timed
 * to follow the front's direct sound at the median of the listeners that it serves.
 */
export function suggestDelays(
  loudspeakers: readonly Loudspeaker[],
  listeners: readonly Vector3[],
  speedMetresPerSecond: number,
): number[] {
  const centre = scale(listeners.reduce(add), 1 / listeners.length);
  const front = loudspeakers.filter(({ position }) => areSideBySide(loudspeakers[0].position, position, centre));
  const energies = loudspeakers.map((loudspeaker) => directEnergies(loudspeaker, listeners));
  const loudest = listeners.map((_, at) => Math.max(...energies.map((own) => own[at]), Number.MIN_VALUE));
  const delaysSeconds = loudspeakers.map((loudspeaker, index) => {
    if (front.includes(loudspeaker)) return 0;
    // A loudspeaker is timed for the listeners at whom it is the loudest, or else the one where it comes closest.
    const shares = energies[index].map((energy, at) => energy / loudest[at]);
    const bestShare = shares.reduce((a, b) => Math.max(a, b));
    const leadsMetres = listeners
      .filter((_, at) => shares[at] === bestShare)
      .map(
        (at) => Math.min(...front.map(({ position }) => distance(position, at))) - distance(loudspeaker.position, at),
      );
    const leadSeconds = median(leadsMetres) / speedMetresPerSecond;
    return leadSeconds + Math.sign(leadSeconds) * PRECEDENCE_SECONDS;
  });
  const earliest = Math.min(...delaysSeconds);
  return delaysSeconds.map((seconds) => roundTo(seconds - earliest, 4));
}

function areSideBySide(a: Vector3, b: Vector3, listener: Vector3): boolean {
  const [between, onwards] = [subtract(b, a), subtract(listener, scale(add(a, b), 0.5))];
  return Math.abs(dot(between, onwards)) <= SIDE_BY_SIDE_COSINE * length(between) * length(onwards);
}

/** In the band that matters most to speech. */
function directEnergies({ position, directivity, gain }: Loudspeaker, listeners: readonly Vector3[]): number[] {
  const energyTowards = directivity && directivityEnergy(directivity);
  return listeners.map((listener) => {
    const way = subtract(listener, position);
    if (length(way) === 0) return 0;
    return (gain * (energyTowards?.(normalise(way))[BAND_2000_HZ] ?? 1)) / dot(way, way);
  });
}
