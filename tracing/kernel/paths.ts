// The live rays: a wave, with more columns for what each ray has been through.
import { BANDS_BYTES, COLUMN_BYTES, WAVE_BYTES, WAVE_SIZE } from "./layout";

/** The normal of the last surface hit. `turn` flips it to the ray's side. */
export const NORMAL_X = WAVE_BYTES;
export const NORMAL_Y = WAVE_BYTES + COLUMN_BYTES;
export const NORMAL_Z = WAVE_BYTES + 2 * COLUMN_BYTES;
/** From the source to the ray's origin. */
export const TRAVELLED_METRES = WAVE_BYTES + 3 * COLUMN_BYTES;
/** All ones if the last bounce scattered, and zero if it mirrored. */
export const SCATTERED = WAVE_BYTES + 4 * COLUMN_BYTES;
/** The number of bounces while all have mirrored; all ones ever after one has scattered. */
export const MIRROR_ORDER = WAVE_BYTES + 5 * COLUMN_BYTES;
/** A hash of the planes hit so far. */
export const SEQUENCE = WAVE_BYTES + 6 * COLUMN_BYTES;
/** For a ray from a receiver: the heading in which it left. */
export const HEADING = WAVE_BYTES + 7 * COLUMN_BYTES;
/** Two fresh random numbers, for whichever stage is at work. */
export const FIRST_CHANCE = WAVE_BYTES + 8 * COLUMN_BYTES;
export const SECOND_CHANCE = WAVE_BYTES + 9 * COLUMN_BYTES;
/** The ray's importance (its energy, weighted by band and time) after its last hit, or 0 if it ended there. */
export const IMPORTANCE = WAVE_BYTES + 10 * COLUMN_BYTES;
/** What the stages of `absorb` hand on: three addresses, and the factor on the energy of the branch that was taken. */
export const TRIANGLE = WAVE_BYTES + 11 * COLUMN_BYTES;
export const IMPORTANCE_ROW = WAVE_BYTES + 12 * COLUMN_BYTES;
export const MATERIAL = WAVE_BYTES + 13 * COLUMN_BYTES;
export const GAIN = WAVE_BYTES + 14 * COLUMN_BYTES;
const PATH_BYTES = WAVE_BYTES + 15 * COLUMN_BYTES;

export const PATHS = memory.data(PATH_BYTES, 64);
const ENERGIES = memory.data(WAVE_SIZE * BANDS_BYTES, 64);

/** The address of a ray's energy by band. Air absorption is left out, since it depends on time alone. */
export function energyOf(ray: i32): usize {
  return ENERGIES + ray * BANDS_BYTES;
}
