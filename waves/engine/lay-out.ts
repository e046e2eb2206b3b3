import type { Grid } from "../grid/grid.ts";
import type { Tap } from "../grid/stencil.ts";
import { COURANT_SQUARED, KEPT_FRAMES, LANES } from "../scheme.ts";
import type { Wall } from "../walls/wall.ts";
import { FIRST_ADDRESS } from "./kernel.ts";
import { WallRecords } from "./wall-records.ts";

/** A grid with its walls, a source in it, and those who listen. */
export interface Setup {
  grid: Grid;
  /** By surface. */
  walls: readonly Wall[];
  stepRateHz: number;
  source: readonly Tap[];
  /** Four signals for each step. They drive the source's `value`, and the three parts of its `gradient`. */
  pulse: Float32Array;
  /** Each is a weighted sum of nodes. */
  channels: readonly (readonly { node: number; value: number }[])[];
  stepsPerFrame: number;
}

/** What to put where in the kernel's memory. All else in it begins as zeros. */
export interface Layout {
  byteCount: number;
  contents: { address: number; words: Uint32Array }[];
  header: number;
  counters: number;
  fields: [number, number];
  heard: number;
  slabCount: number;
}

/** A slab's fields and walls stay in the processor's cache while it is updated. */
const SLAB_CELLS = 8192;
/** It is quicker to sweep over so many cells that do not need it than to begin a new run. */
const BRIDGED_CELLS = 12;

export function layOut(setup: Setup): Layout {
  const { grid, pulse, channels } = setup;
  const { nodeCount, offsets } = grid.lattice;
  const contents: Layout["contents"] = [];
  let byteCount = FIRST_ADDRESS;
  const reserve = (wordCount: number): number => {
    const address = byteCount;
    byteCount += 64 * Math.ceil(wordCount / 16);
    return address;
  };
  const place = (words: Uint32Array): [start: number, end: number] => {
    const address = reserve(words.length);
    contents.push({ address, words });
    return [address, address + words.byteLength];
  };

  const counters = reserve(16);
  const fields: Layout["fields"] = [reserve(nodeCount + LANES), reserve(nodeCount + LANES)];
  const heard = reserve(KEPT_FRAMES * channels.length);
  const slabs = slabsOf(setup).map((lists) => lists.flatMap(place));
  const [slabTable] = place(Uint32Array.from(slabs.flat()));
  const [signals] = place(new Uint32Array(pulse.slice().buffer));
  const listened = channels.flatMap((taps) => [
    taps.length,
    ...taps.flatMap(({ node, value }) => [4 * node, bitsOf(value)]),
  ]);
  const [channelTable] = place(Uint32Array.from(listened));
  const geometry = [...fields, 4 * offsets[3], 4 * offsets[5], slabTable];
  const sound = [signals, pulse.length / 4, channelTable, channels.length, heard, setup.stepsPerFrame];
  const [header] = place(Uint32Array.from([...geometry, ...sound]));
  return { byteCount, contents, header, counters, fields, heard, slabCount: slabs.length };
}

const FLOAT = new Float32Array(1);
const FLOAT_BITS = new Uint32Array(FLOAT.buffer);

function bitsOf(value: number): number {
  FLOAT[0] = value;
  return FLOAT_BITS[0];
}

/** The runs of air, the wall records and the source's taps of each slab. They depend on the grid alone, not on threads. */
function slabsOf({ grid, walls, stepRateHz, source }: Setup): Uint32Array[][] {
  const { lattice, airNodes, boundary } = grid;
  const records = new WallRecords(grid, walls, stepRateHz);
  // Adding 4π·L·s(t)/h to a cell of plain air radiates s(t − r/c)/r.
  const strength = (4 * Math.PI * COURANT_SQUARED) / lattice.spacingMetres;
  const driveWords = ({ node, value, gradient }: Tap): number[] => {
    const cell = countUnder(boundary.nodes, node);
    const gain = boundary.nodes[cell] === node ? strength * records.gainOf(cell) : strength;
    return [4 * node, ...[value, ...gradient].map((weight) => bitsOf(gain * weight))];
  };

  const wallNodes = Int32Array.from(records.cells).map((cell) => boundary.nodes[cell]);
  const slabs: Uint32Array[][] = [];
  for (let index = 0, wall = 0; index < airNodes.length; ) {
    const firstNode = airNodes[index];
    const endNode = vectorStart(airNodes[Math.min(index + SLAB_CELLS, airNodes.length - 1)]) + LANES;
    const [firstIndex, firstWall] = [index, wall];
    index = countUnder(airNodes, endNode);
    wall = countUnder(wallNodes, endNode);
    const runs = runsOf(airNodes.subarray(firstIndex, index), wallNodes.subarray(firstWall, wall));
    slabs.push([
      Uint32Array.from(runs).map((node) => 4 * node),
      // The first node of the second plane is never air, and has neighbours on all sides.
      records.recordsOf(records.cells.slice(firstWall, wall), lattice.offsets[5]),
      Uint32Array.from(source.filter(({ node }) => node >= firstNode && node < endNode).flatMap(driveWords)),
    ]);
  }
  return slabs;
}

function vectorStart(node: number): number {
  return node - (node % LANES);
}

/** How many of the nodes, which rise, are under `node`. */
function countUnder(nodes: Int32Array, node: number): number {
  let low = 0;
  for (let high = nodes.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (nodes[middle] < node) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The start and the end of each run of vectors that holds plain air. */
function runsOf(airNodes: Int32Array, wallNodes: Int32Array): number[] {
  const runs: number[] = [];
  for (let index = 0, wall = 0; index < airNodes.length; index++) {
    const start = vectorStart(airNodes[index]);
    if (wall < wallNodes.length && wallNodes[wall] === airNodes[index]) wall++;
    else if (runs.length > 0 && start <= runs[runs.length - 1] + BRIDGED_CELLS) runs[runs.length - 1] = start + LANES;
    else runs.push(start, start + LANES);
  }
  return runs;
}
