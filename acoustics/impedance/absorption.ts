// The energy that a surface with an impedance takes from plane waves: by angle, and from a diffuse field.
import { squaredMagnitude } from "../../base/complex.ts";
import { mean } from "../../base/statistics.ts";
import { type BandValues, mapBands } from "../bands.ts";
import { GAIN_FREQUENCIES_HZ } from "../complex-gain.ts";
import type { Impedance } from "../material.ts";
import { surfaceAdmittance } from "./admittance.ts";
import { planeWaveReflection } from "./reflection.ts";

/** Angles are tabulated at equal steps of √cos θ, because a hard surface absorbs most within a degree of grazing. */
export const ANGLE_STEPS = 64;

const COSINES = Array.from({ length: ANGLE_STEPS + 1 }, (_, step) => (step / ANGLE_STEPS) ** 2);

/** A band's figure is the mean at this many frequencies, so that a resonance between two centres is not missed. */
const FREQUENCIES_PER_BAND = 9;

/** α(θ) = 1 − |Rp|² at one frequency. */
export function absorptionAt(impedance: Impedance, frequencyHz: number, cosine: number): number {
  const reflection = planeWaveReflection(surfaceAdmittance(impedance, frequencyHz, cosine), cosine);
  return Math.max(0, 1 - squaredMagnitude(reflection));
}

/** The random-incidence coefficient at one frequency. */
export function diffuseAbsorptionAt(impedance: Impedance, frequencyHz: number): number {
  return diffuseMean(COSINES.map((cosine) => absorptionAt(impedance, frequencyHz, cosine)));
}

const tables = new WeakMap<Impedance, BandValues[]>();

/** α by band, at each step of angle from grazing to normal incidence. */
export function absorptionByAngle(impedance: Impedance): readonly BandValues[] {
  const table =
    tables.get(impedance) ??
    COSINES.map((cosine) =>
      mapBands((band) => mean(frequenciesIn(band, impedance).map((hertz) => absorptionAt(impedance, hertz, cosine)))),
    );
  tables.set(impedance, table);
  return table;
}

/** α by band at one angle, read from the table as the rays read it. */
export function bandAbsorption(impedance: Impedance, cosine: number): BandValues {
  const table = absorptionByAngle(impedance);
  const place = ANGLE_STEPS * Math.sqrt(cosine);
  const step = Math.min(Math.floor(place), ANGLE_STEPS - 1);
  return table[step].map((below, band) => below + (table[step + 1][band] - below) * (place - step));
}

/** The random-incidence coefficient by band. */
export function diffuseAbsorption(impedance: Impedance): BandValues {
  const table = absorptionByAngle(impedance);
  return mapBands((band) => diffuseMean(table.map((byBand) => byBand[band])));
}

function frequenciesIn(band: number, impedance: Impedance): number[] {
  // An admittance is given for the band as a whole.
  const count = "layers" in impedance ? FREQUENCIES_PER_BAND : 1;
  return Array.from({ length: count }, (_, at) => GAIN_FREQUENCIES_HZ[band + 1] * 2 ** ((at + 0.5) / count - 0.5));
}

/** Paris's formula, ∫ α sin 2θ dθ. With u = √cos θ it is ∫ α 4u³ du, which is taken by Simpson's rule. */
function diffuseMean(byStep: readonly number[]): number {
  let total = 0;
  for (const [step, absorption] of byStep.entries()) {
    const weight = step === ANGLE_STEPS ? 1 : 2 + 2 * (step % 2);
    total += weight * absorption * 4 * (step / ANGLE_STEPS) ** 3;
  }
  return total / (3 * ANGLE_STEPS);
}
