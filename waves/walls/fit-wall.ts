import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import { frequencySteps } from "../../acoustics/bass/spectrum.ts";
import { betweenBands, surfaceAdmittance } from "../../acoustics/impedance/admittance.ts";
import { CROSSOVER_RATIO } from "../../acoustics/low-band.ts";
import type { BuildUp, Material } from "../../acoustics/material.ts";
import { admittanceFor, MOST_ABSORBENT, parisAbsorption } from "./paris.ts";
import { fitSparsely, fitWeights, type SparseFit } from "./sparse-fit.ts";
import { admittanceAt, type Wall } from "./wall.ts";

const LOWEST_HZ = 25;
/** A table's figures are far less sure than this, and each branch slows the wall's cells by a third. */
const TABLE_FIT = { always: [0], most: 4, tolerance: 0.05 };
const BUILD_UP_FIT = { always: [0, 1], most: 6, tolerance: 0.02 };
/** Errors count as shares of the admittance, but for one that is smaller than this. */
const LEAST_ADMITTANCE = 1e-3;

const RIGID: Wall = { conductance: 0, complianceSeconds: 0, branches: [] };
const RESISTIVE: Wall = { ...RIGID, conductance: 1 };
const COMPLIANT: Wall = { ...RIGID, complianceSeconds: 1 };

/** The walls of the latest materials, which the next source or job is likely to have too. */
const fitted = new Map<string, Wall>();
const MAX_KEPT = 256;

/** A passive wall that follows a material up to `topHz`. Equal materials give one object. */
export function wallOf(material: Material, topHz: number): Wall {
  const key = JSON.stringify([material.impedance ?? material.absorption, topHz]);
  const wall = fitted.get(key) ?? fitWall(material, topHz * CROSSOVER_RATIO);
  if (fitted.size === MAX_KEPT) fitted.clear();
  fitted.set(key, wall);
  return wall;
}

function fitWall({ absorption, impedance }: Material, topHz: number): Wall {
  if (impedance && "layers" in impedance) return fitBuildUp(impedance, topHz);
  // The bands' centres are all that was measured, so they count several times over.
  const centresHz = BAND_CENTRES_HZ.filter((hertz) => hertz < topHz);
  const frequenciesHz = [...frequencySteps(LOWEST_HZ, topHz, 4), ...centresHz, ...centresHz, ...centresHz];
  const wanted = frequenciesHz.map((hertz) =>
    impedance ? betweenBands(impedance.admittance, hertz) : admittanceFor(betweenBands(absorption, hertz)),
  );
  if (wanted.every((admittance) => admittance === wanted[0])) return { ...RIGID, conductance: wanted[0] };

  // A table says nothing of phase, so only the real part is fitted. Causality then sets the imaginary part.
  const corners = frequencySteps(LOWEST_HZ, 2 * topHz, 2);
  const parts = [
    RESISTIVE,
    ...corners.flatMap((hertz) => [lowPass(hertz), highPass(hertz), resonance(hertz, 1), resonance(hertz, 2)]),
  ];
  const relative = (value: number, index: number): number => value / Math.max(wanted[index], LEAST_ADMITTANCE);
  const shapes = parts.map((part) => frequenciesHz.map((hertz) => admittanceAt(part, hertz)[0]).map(relative));
  const fit = fitSparsely(shapes, wanted.map(relative), TABLE_FIT);
  if (impedance) return combine(parts, fit);

  // That imaginary part costs some absorption, which a larger real part makes good.
  const first = combine(parts, fit);
  const raised = frequenciesHz.map((hertz, index) => {
    const [real, imaginary] = admittanceAt(first, hertz);
    const kept = real > 0 ? parisAbsorption(real, imaginary) / parisAbsorption(real) : 1;
    return Math.min(admittanceFor(parisAbsorption(wanted[index]) / kept), MOST_ABSORBENT);
  });
  return combine(parts, fitWeights(shapes, fit.chosen, raised.map(relative)));
}

/** At normal incidence. The real part sets the decay and is often far the smaller, so it is weighed by itself. */
function fitBuildUp(buildUp: BuildUp, topHz: number): Wall {
  const frequenciesHz = frequencySteps(LOWEST_HZ, topHz, 12);
  const wanted = frequenciesHz.map((hertz) => surfaceAdmittance(buildUp, hertz));
  const relative = ([real, imaginary]: readonly number[], index: number): number[] => {
    const { re, im } = wanted[index];
    const size = Math.max(Math.hypot(re, im), LEAST_ADMITTANCE);
    return [real / Math.max(re, size / 20, LEAST_ADMITTANCE), imaginary / size];
  };
  const resonances = [0.25, 0.5, 1, 2, 4, 8, 16, 32].flatMap((quality) =>
    frequencySteps(LOWEST_HZ / 2, (quality > 2 ? 2 : 8) * topHz, 3 * Math.max(1, quality)).map((hertz) =>
      resonance(hertz, quality),
    ),
  );
  const parts = [RESISTIVE, COMPLIANT, ...frequencySteps(LOWEST_HZ, 8 * topHz, 2).map(highPass), ...resonances];
  const shapes = parts.map((part) => frequenciesHz.map((hertz) => admittanceAt(part, hertz)).flatMap(relative));
  return combine(parts, fitSparsely(shapes, wanted.map(({ re, im }) => [re, im]).flatMap(relative), BUILD_UP_FIT));
}

function branch(massSeconds: number, stiffnessPerSecond: number): Wall {
  return { ...RIGID, branches: [{ massSeconds, resistance: 1, stiffnessPerSecond }] };
}

function lowPass(cornerHz: number): Wall {
  return branch(1 / (2 * Math.PI * cornerHz), 0);
}

function highPass(cornerHz: number): Wall {
  return branch(0, 2 * Math.PI * cornerHz);
}

function resonance(centreHz: number, quality: number): Wall {
  return branch(quality / (2 * Math.PI * centreHz), quality * 2 * Math.PI * centreHz);
}

/** Admittances side by side add up. */
function combine(parts: readonly Wall[], { chosen, weights }: SparseFit): Wall {
  const wall: Wall = { ...RIGID, branches: [] };
  for (const [index, weight] of weights.entries()) {
    if (!(weight > 1e-12)) continue;
    const { conductance, complianceSeconds, branches } = parts[chosen[index]];
    wall.conductance += weight * conductance;
    wall.complianceSeconds += weight * complianceSeconds;
    for (const { massSeconds, resistance, stiffnessPerSecond } of branches) {
      wall.branches.push({
        massSeconds: massSeconds / weight,
        resistance: resistance / weight,
        stiffnessPerSecond: stiffnessPerSecond / weight,
      });
    }
  }
  return wall;
}
