// The exact field of a rigid edge (Biot, Tolstoy and Medwin, in the form of Svensson, Fred and Vanderkooy, JASA 106(5),
// 1999). docs/diffraction.md has the equations, whose letters these comments use.

import { GAIN_COUNT, GAIN_FREQUENCIES_HZ } from "../../acoustics/complex-gain.ts";
import { type Complex, squareRoot } from "../../base/complex.ts";

const NODE_COUNT = 16;
/** s: the depths at which the integrand is taken, down the line R − js, on which it decays and does not oscillate. */
const DEPTHS_METRES = Float64Array.from({ length: NODE_COUNT }, (_, node) => 2 ** (node - 12));
/** Where each node's cell begins, and the last one ends. */
const WALLS_METRES = Float64Array.of(0, ...DEPTHS_METRES.map((metres) => Math.SQRT2 * metres));
// Near a boundary, all of the first cell's weight lies at its top.
DEPTHS_METRES[0] /= 8;

/** e^(−ks), indexed `octave * NODE_COUNT + node`. */
export function decayTable(speedMetresPerSecond: number): Float64Array {
  return Float64Array.from({ length: GAIN_COUNT * NODE_COUNT }, (_, index) => {
    const wavenumber = (2 * Math.PI * GAIN_FREQUENCIES_HZ[Math.floor(index / NODE_COUNT)]) / speedMetresPerSecond;
    return Math.exp(-wavenumber * DEPTHS_METRES[index % NODE_COUNT]);
  });
}

/** What the field of an edge depends on. */
export interface Bend {
  /** ν: π over the air's angle. */
  wedgeIndex: number;
  /** rs · rr. */
  radiiSquareMetres: number;
  /** L: the shortest way over the edge's line. */
  shortestMetres: number;
  /** cot(νφ/2) for the incident wave's two terms, then the first face's, then the second's. */
  cotangents: readonly number[];
}

/** cot(νφ/2), where φ is the angle to a term's boundary, and positive on the side where its mirror path is heard. */
export function cotangentOf(wedgeIndex: number, radians: number): number {
  return 1 / (Math.tan((wedgeIndex * radians) / 2) || 1e-12);
}

/** tanh(νη/2), from the logarithm of the size of e^η, and its argument. */
export function halfTanh(wedgeIndex: number, etaRe: number, etaIm: number): Complex {
  const size = Math.exp(wedgeIndex * etaRe);
  const re = size * Math.cos(wedgeIndex * etaIm);
  const im = size * Math.sin(wedgeIndex * etaIm);
  const divisor = (re + 1) ** 2 + im * im;
  return { re: (size * size - 1) / divisor, im: (2 * im) / divisor };
}

/** Adds one term of B, which is atan(tanh · cotangent), to the complex number at `sums[at]`. */
export function addTerm(sums: Float64Array, at: number, tanh: Complex, cotangent: number): void {
  const x = tanh.re * cotangent;
  const y = tanh.im * cotangent;
  sums[at] += Math.atan2(2 * x, 1 - x * x - y * y) / 2;
  sums[at + 1] += Math.log((x * x + (y + 1) ** 2) / (x * x + (y - 1) ** 2)) / 4;
}

/** The incident wave, and each face's reflection. */
const PART_COUNT = 3;
/** B at the walls of the nodes' cells, indexed `2 * (wall * PART_COUNT + part)`. */
const walls = new Float64Array(2 * PART_COUNT * (NODE_COUNT + 1));
const cells = new Float64Array(2 * NODE_COUNT);

/**
 * T(R) without its delay: the field of all of the edge, to one side of the apex, by which the way is longer than
 * `pathMetres`. It comes as a gain for each of the three parts.
 */
export function tailBeyond(bend: Bend, pathMetres: number, decay: Float64Array): number[][] {
  const { wedgeIndex, shortestMetres, cotangents } = bend;
  const extra = Math.max(0, pathMetres - shortestMetres);
  const total = pathMetres + shortestMetres;
  const divisor = 4 * bend.radiiSquareMetres;
  walls.fill(0);
  for (let wall = extra > 0 ? 0 : 1; wall <= NODE_COUNT; wall++) {
    const depth = WALLS_METRES[wall];
    // sinh²(η/2) = (R² − L²) / (4 rs rr), and e^(η/2) is the sum of sinh and cosh.
    const re = (extra * total - depth * depth) / divisor;
    const im = (-depth * (extra + total)) / divisor;
    const sinh = squareRoot({ re, im });
    const cosh = squareRoot({ re: re + 1, im });
    const x = sinh.re + cosh.re;
    const y = sinh.im + cosh.im;
    const tanh = halfTanh(wedgeIndex, Math.log(x * x + y * y), 2 * Math.atan2(y, x));
    const at = 2 * PART_COUNT * wall;
    addTerm(walls, at, tanh, cotangents[0]);
    addTerm(walls, at, tanh, cotangents[1]);
    addTerm(walls, at + 2, tanh, cotangents[2]);
    addTerm(walls, at + 4, tanh, cotangents[3]);
  }
  return [sumCells(0, pathMetres, decay), sumCells(1, pathMetres, decay), sumCells(2, pathMetres, decay)];
}

/** −1/2π · Σ ΔB · e^(−ks) / (R − js). */
function sumCells(part: number, pathMetres: number, decay: Float64Array): number[] {
  for (let node = 0; node < NODE_COUNT; node++) {
    const at = 2 * (PART_COUNT * node + part);
    const re = walls[at + 2 * PART_COUNT] - walls[at];
    const im = walls[at + 2 * PART_COUNT + 1] - walls[at + 1];
    const depth = DEPTHS_METRES[node];
    const divisor = -2 * Math.PI * (pathMetres * pathMetres + depth * depth);
    cells[2 * node] = (re * pathMetres - im * depth) / divisor;
    cells[2 * node + 1] = (re * depth + im * pathMetres) / divisor;
  }
  const gain: number[] = [];
  for (let octave = 0; octave < GAIN_COUNT; octave++) {
    let re = 0;
    let im = 0;
    for (let node = 0; node < NODE_COUNT; node++) {
      re += cells[2 * node] * decay[octave * NODE_COUNT + node];
      im += cells[2 * node + 1] * decay[octave * NODE_COUNT + node];
    }
    gain.push(re, im);
  }
  return gain;
}
