// The 7-point leapfrog scheme: next = (2 − 6L)·now − before + L·Σ neighbours. The kernel shares this file.

/** L, the Courant number squared. 85/256 is just under the stable ⅓, and makes 2 − 6L exact in single precision. */
export const COURANT_SQUARED = 0.33203125;

/** At the top frequency, where a wave along an axis then runs 1.1 % slow. */
export const POINTS_PER_WAVELENGTH = 10;

/** The kernel updates this many cells at once. */
export const LANES = 4;

/** The kernel keeps so many frames of what it hears, and then writes over them. */
export const KEPT_FRAMES = 32;
