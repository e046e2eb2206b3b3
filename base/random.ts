import type { Vector3 } from "./vector.ts";

/** Gives the next number in [0, 1). */
export type Random = () => number;

/** A 32-bit hash of whole numbers, for deriving independent seeds from one. Mixing after MurmurHash3's finaliser. */
export function mixSeeds(...parts: number[]): number {
  let hash = 0x9e3779b9;
  for (const part of parts) {
    hash = avalanche(hash ^ part);
    hash = avalanche(hash + Math.floor(part / 2 ** 32) + 0x7f4a7c15);
  }
  return hash >>> 0;
}

function avalanche(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A generator that gives the same sequence for the same seeds, everywhere (Doty-Humphrey's sfc32). */
export function seededRandom(...seeds: number[]): Random {
  const state = Int32Array.of(mixSeeds(1, ...seeds), mixSeeds(2, ...seeds), mixSeeds(3, ...seeds), 1);
  return () => {
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return (sum >>> 0) / 2 ** 32;
  };
}

/** A unit vector, with every direction equally likely. */
export function randomDirection(random: Random): Vector3 {
  const z = 2 * random() - 1;
  const azimuthRadians = 2 * Math.PI * random();
  const radius = Math.sqrt(1 - z * z);
  return [radius * Math.cos(azimuthRadians), radius * Math.sin(azimuthRadians), z];
}
