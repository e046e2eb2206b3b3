// Tallies the energy of the live rays at equal steps of distance: the decay of the room as a whole.
import { BANDS_BYTES, HIT_LEAF, NONE, REACH } from "./layout";
import { energyOf, PATHS, TRAVELLED_METRES } from "./paths";
import { addBands, splat } from "./simd";

let totals: usize = 0;
let stepCount = 0;
let stepsPerMetre: f32 = 0;
/** The number of segments from one surface to another, and their total length. */
export let segmentCount: f64 = 0;
export let segmentMetres: f64 = 0;

/** With no steps, nothing is tallied. */
export function setDecayTally(address: usize, steps: i32, stepMetres: f32): void {
  totals = address;
  stepCount = steps;
  stepsPerMetre = 1 / stepMetres;
  segmentCount = 0;
  segmentMetres = 0;
}

export function tallyDecay(count: i32): void {
  if (stepCount === 0) return;
  for (let ray = 0; ray < count; ray++) {
    const path = PATHS + 4 * ray;
    if (load<i32>(path, HIT_LEAF) === NONE) continue;
    const startMetres = load<f32>(path, TRAVELLED_METRES);
    const end = min(stepCount, i32(ceil((startMetres + load<f32>(path, REACH)) * stepsPerMetre)));
    for (let step = i32(ceil(startMetres * stepsPerMetre)); step < end; step++) {
      addBands(totals + step * BANDS_BYTES, energyOf(ray), splat(1));
    }
    if (startMetres === 0) continue;
    segmentCount++;
    segmentMetres += load<f32>(path, REACH);
  }
}
