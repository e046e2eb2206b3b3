// The second-order field over two parallel edges that share a face. docs/diffraction.md has the equations.

import { GAIN_FREQUENCIES_HZ } from "../../acoustics/complex-gain.ts";
import { type Complex, squareRoot } from "../../base/complex.ts";
import { addTerm, cotangentOf, moveTo } from "./edge-integral.ts";
import { zeroGain } from "./gains.ts";

/** The nodes to one side of the apex. */
interface Grid {
  /** η at the outer wall of each node's cell. */
  walls: Complex[];
  cosh: Complex[];
  /** cosh(η₁ − η₂), with the nodes on the same side of the apex and on opposite sides. */
  coshBetween: Complex[][][];
}

function coshOf(re: number, im: number): Complex {
  return { re: Math.cosh(re) * Math.cos(im), im: Math.sinh(re) * Math.sin(im) };
}

/** η runs along a path on which the integrand decays, with nodes that crowd about the apex. */
function makeGrid(fineness: number): Grid {
  const etaAt = (node: number): Complex => {
    const t = 0.006 * 1.8 ** (node / fineness);
    return { re: t, im: -0.7 * Math.tanh(t / 0.7) };
  };
  const nodes = Array.from({ length: 12 * fineness }, (_, node) => etaAt(node));
  return {
    walls: nodes.map((_, node) => etaAt(node + 0.5)),
    cosh: nodes.map(({ re, im }) => coshOf(re, im)),
    coshBetween: nodes.map((a) =>
      nodes.map((b) => [-1, 1].map((sign) => coshOf(a.re + sign * b.re, a.im + sign * b.im))),
    ),
  };
}

const grids: Grid[] = [];
const FINEST = 6;

/** Over a narrow face the integrand is a ridge along η₁ = η₂, whose width goes as the root of the face's. */
function gridFor(widthMetres: number, leverMetres: number): Grid {
  const fineness = Math.min(FINEST, Math.ceil(0.35 * Math.sqrt(leverMetres / widthMetres)));
  grids[fineness] ??= makeGrid(fineness);
  return grids[fineness];
}

/** One of the two edges, and the point that looks at it. */
export interface Corner {
  wedgeIndex: number;
  radiusMetres: number;
  /** From the shared face. */
  radians: number;
}

/** −ΔB/2π for each node, indexed `4 * node + 2 * term`. Term 0 has its boundary in the shared face's plane. */
function nodeWeights({ wedgeIndex, radians }: Corner, { walls }: Grid): Float64Array {
  const cotangents = [Math.PI - radians, Math.PI + radians].map((angle) => cotangentOf(wedgeIndex, angle));
  const weights = new Float64Array(4 * walls.length);
  for (let node = 0; node < walls.length; node++) {
    moveTo(wedgeIndex, walls[node].re, walls[node].im);
    addTerm(weights, 4 * node, cotangents[0]);
    addTerm(weights, 4 * node + 2, cotangents[1]);
  }
  for (let at = weights.length - 1; at >= 0; at--)
    weights[at] = (weights[at] - (at < 4 ? 0 : weights[at - 4])) / (-2 * Math.PI);
  return weights;
}

const kernel = zeroGain();

/**
 * ½ ΣΣ u₁u₂ e^(−jkR)/R without the delay of the shortest way, as a gain for each pair of terms, indexed
 * `2 * the first edge's + the second's`. Between rigid faces the field is four times their sum.
 */
export function overTwoEdges(
  first: Corner,
  second: Corner,
  widthMetres: number,
  asideMetres: number,
  speedMetresPerSecond: number,
): number[][] {
  const grid = gridFor(
    widthMetres,
    (first.radiusMetres * second.radiusMetres) / (first.radiusMetres + second.radiusMetres),
  );
  const way = {
    rs: first.radiusMetres,
    rr: second.radiusMetres,
    widthMetres,
    squares: first.radiusMetres ** 2 + widthMetres ** 2 + second.radiusMetres ** 2 + asideMetres ** 2,
    shortestMetres: Math.hypot(first.radiusMetres + widthMetres + second.radiusMetres, asideMetres),
    lowestWavenumber: (2 * Math.PI * GAIN_FREQUENCIES_HZ[0]) / speedMetresPerSecond,
  };
  const firstWeights = nodeWeights(first, grid);
  const secondWeights = nodeWeights(second, grid);
  const gains = [zeroGain(), zeroGain(), zeroGain(), zeroGain()];
  for (let i = 0; i < grid.cosh.length; i++) {
    const rows = sumRow(way, grid, i, secondWeights);
    // The nodes on the other side of the first edge's apex give as much again, which cancels the half.
    for (let pair = 0; pair < 4; pair++) addTimes(gains[pair], rows[pair & 1], firstWeights, 4 * i + (pair & 2));
  }
  return gains;
}

interface Way {
  rs: number;
  rr: number;
  widthMetres: number;
  /** The part of R² that is the same at every node. */
  squares: number;
  shortestMetres: number;
  lowestWavenumber: number;
}

/** For node `i` of the first edge, the sum over the second, for each of its two terms. */
function sumRow(way: Way, { cosh, coshBetween }: Grid, i: number, weights: Float64Array): number[][] {
  const rows = [zeroGain(), zeroGain()];
  for (let j = 0; j < cosh.length; j++) {
    for (let at = 0; at < kernel.length; at++) kernel[at] = 0;
    for (let side = 0; side < 2; side++) addWave(way, cosh[i], cosh[j], coshBetween[i][j][side]);
    for (let term = 0; term < 2; term++) addTimes(rows[term], kernel, weights, 4 * j + 2 * term);
  }
  return rows;
}

/** Adds e^(−jk(R − L))/R to the kernel, given the cosh of η₁, η₂ and η₁ − η₂. Each octave's exponential is the last one's square. */
function addWave(way: Way, first: Complex, second: Complex, between: Complex): void {
  const { rs, rr, widthMetres, shortestMetres, lowestWavenumber } = way;
  const path = squareRoot({
    re: way.squares + 2 * (rs * rr * between.re + widthMetres * (rs * first.re + rr * second.re)),
    im: 2 * (rs * rr * between.im + widthMetres * (rs * first.im + rr * second.im)),
  });
  const metres = path.re;
  const depthMetres = Math.abs(path.im);
  const size = Math.exp(-lowestWavenumber * depthMetres);
  let re = size * Math.cos(lowestWavenumber * (shortestMetres - metres));
  let im = size * Math.sin(lowestWavenumber * (shortestMetres - metres));
  const inverseRe = metres / (metres * metres + depthMetres * depthMetres);
  const inverseIm = (inverseRe * depthMetres) / metres;
  for (let at = 0; at < kernel.length && re * re + im * im > 1e-12; at += 2) {
    kernel[at] += re * inverseRe - im * inverseIm;
    kernel[at + 1] += re * inverseIm + im * inverseRe;
    const next = re * re - im * im;
    im *= 2 * re;
    re = next;
  }
}

function addTimes(sum: number[], gain: number[], weights: Float64Array, weightAt: number): void {
  const re = weights[weightAt];
  const im = weights[weightAt + 1];
  for (let at = 0; at < sum.length; at += 2) {
    sum[at] += gain[at] * re - gain[at + 1] * im;
    sum[at + 1] += gain[at] * im + gain[at + 1] * re;
  }
}
