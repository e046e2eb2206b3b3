// The exact field of a rigid edge (Biot, Tolstoy and Medwin, in the form of Svensson, Fred and Vanderkooy, JASA 106(5),
// 1999). docs/diffraction.md has the equations, whose letters these comments use.

import { GAIN_COUNT, GAIN_FREQUENCIES_HZ } from "../../acoustics/complex-gain.ts";
import { zeroGain } from "./gains.ts";

const NODE_COUNT = 16;
/** s: the depths at which the integrand is taken, down the line R − js, on which it decays and does not oscillate. */
const DEPTHS_METRES = Float64Array.from({ length: NODE_COUNT }, (_, node) => 2 ** (node - 12));
/** Where each node's cell begins, and the last one ends. */
const WALLS_METRES = Float64Array.of(0, ...DEPTHS_METRES.map((metres) => Math.SQRT2 * metres));
// Near a boundary, all of the first cell's weight lies at its top.
DEPTHS_METRES[0] /= 8;

/** Nodes where e^(−ks) is under this add nothing. */
const FADED = 1e-9;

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
  /** cot(νφ/2) for the incident wave's two terms, and then for those of the first face and the second, if they are wanted. */
  cotangents: readonly number[];
}

/** cot(νφ/2), where φ is the angle to a term's boundary, and positive on the side where its mirror path is heard. */
export function cotangentOf(wedgeIndex: number, radians: number): number {
  return 1 / (Math.tan((wedgeIndex * radians) / 2) || 1e-12);
}

/** tanh(νη/2) at the place that `moveTo` was last given. */
const tanh = new Float64Array(2);

/** Sets η for `addTerm`, from the logarithm of the size of e^η, and its argument. */
export function moveTo(wedgeIndex: number, etaRe: number, etaIm: number): void {
  const size = Math.exp(wedgeIndex * etaRe);
  const re = size * Math.cos(wedgeIndex * etaIm);
  const im = size * Math.sin(wedgeIndex * etaIm);
  const divisor = (re + 1) * (re + 1) + im * im;
  tanh[0] = (size * size - 1) / divisor;
  tanh[1] = (2 * im) / divisor;
}

/** Adds one term of B, which is atan(tanh(νη/2) · cotangent), to the complex number at `sums[at]`. */
export function addTerm(sums: Float64Array, at: number, cotangent: number): void {
  const x = tanh[0] * cotangent;
  const y = tanh[1] * cotangent;
  sums[at] += Math.atan2(2 * x, 1 - x * x - y * y) / 2;
  sums[at + 1] += Math.log((x * x + (y + 1) * (y + 1)) / (x * x + (y - 1) * (y - 1))) / 4;
}

/** The incident wave, and each face's reflection. */
const PART_COUNT = 3;
const WALL_STRIDE = 2 * PART_COUNT;
/** B at the walls of the nodes' cells, indexed `wall * WALL_STRIDE + 2 * part`. */
const walls = new Float64Array(WALL_STRIDE * (NODE_COUNT + 1));
const cells = new Float64Array(2 * NODE_COUNT);

/**
 * T(R) without its delay: the field of all of the edge, to one side of the apex, by which the way is longer than
 * `pathMetres`. It comes as a gain for the incident wave, and one for each face whose cotangent is given.
 */
export function tailBeyond(bend: Bend, pathMetres: number, decay: Float64Array): number[][] {
  walls.fill(0);
  for (let wall = pathMetres > bend.shortestMetres ? 0 : 1; wall <= NODE_COUNT; wall++) setWall(wall, bend, pathMetres);
  const gains: number[][] = [];
  for (let part = 0; part < bend.cotangents.length - 1; part++) gains.push(sumCells(part, pathMetres, decay));
  return gains;
}

function setWall(wall: number, bend: Bend, pathMetres: number): void {
  const { shortestMetres, cotangents } = bend;
  const extra = Math.max(0, pathMetres - shortestMetres);
  const total = pathMetres + shortestMetres;
  const depth = WALLS_METRES[wall];
  // z = sinh²(η/2) = (R² − L²) / (4 rs rr). Then cosh(Re η) = |z + 1| + |z|, and cos(Im η) = |z + 1| − |z|.
  const re = (extra * total - depth * depth) / (4 * bend.radiiSquareMetres);
  const im = (-depth * (extra + total)) / (4 * bend.radiiSquareMetres);
  const size = Math.sqrt(re * re + im * im);
  // |z + 1| − 1, which keeps its digits when z is small.
  const growth = (size * size + 2 * re) / (1 + Math.sqrt((re + 1) * (re + 1) + im * im));
  const overOne = Math.max(0, growth + size);
  const sinh = Math.sqrt(overOne * (overOne + 2));
  moveTo(bend.wedgeIndex, Math.log1p(overOne + sinh), Math.atan2((2 * im) / sinh, 1 + growth - size));
  for (let term = 0; term < cotangents.length; term++)
    addTerm(walls, wall * WALL_STRIDE + 2 * Math.max(0, term - 1), cotangents[term]);
}

/** −1/2π · Σ ΔB · e^(−ks) / (R − js). */
function sumCells(part: number, pathMetres: number, decay: Float64Array): number[] {
  for (let node = 0; node < NODE_COUNT; node++) {
    const at = node * WALL_STRIDE + 2 * part;
    const re = walls[at + WALL_STRIDE] - walls[at];
    const im = walls[at + WALL_STRIDE + 1] - walls[at + 1];
    const depth = DEPTHS_METRES[node];
    const factor = 1 / (-2 * Math.PI * (pathMetres * pathMetres + depth * depth));
    cells[2 * node] = (re * pathMetres - im * depth) * factor;
    cells[2 * node + 1] = (re * depth + im * pathMetres) * factor;
  }
  const gain = zeroGain();
  for (let octave = 0; octave < GAIN_COUNT; octave++) {
    let re = 0;
    let im = 0;
    for (let node = 0; node < NODE_COUNT; node++) {
      const weight = decay[octave * NODE_COUNT + node];
      if (weight < FADED) break;
      re += cells[2 * node] * weight;
      im += cells[2 * node + 1] * weight;
    }
    gain[2 * octave] = re;
    gain[2 * octave + 1] = im;
  }
  return gain;
}
