import { GAP, NO_WALL } from "../grid/boundary.ts";
import type { Grid } from "../grid/grid.ts";
import { COURANT_SQUARED, LANES } from "../scheme.ts";
import { OPEN_AIR, type Wall } from "../walls/wall.ts";

const COURANT = Math.sqrt(COURANT_SQUARED);

/** Where each vector of a record begins, in words: see `updateWalls` in the kernel. */
const [LINKS, INERTIA, SIZE, FIRST_BRANCH, BRANCH_WORDS] = [1, 7, 9, 10, 5].map((vectors) => vectors * LANES);

/** A wall in the units of one cell and one time step. */
interface SteppedWall {
  /** The flow that a step's own change of pressure drives. */
  instantAdmittance: number;
  depthCells: number;
  branches: { admittance: number; massShare: number; springShare: number }[];
}

const NO_BRANCHES: SteppedWall["branches"] = [];

function stepped({ conductance, complianceSeconds, branches }: Wall, stepRateHz: number): SteppedWall {
  const steppedBranches = branches.map(({ massSeconds, resistance, stiffnessPerSecond }) => {
    const [mass, stiffness] = [massSeconds * stepRateHz, stiffnessPerSecond / stepRateHz];
    const admittance = 1 / (2 * mass + resistance + stiffness / 2);
    return { admittance, massShare: 4 * mass * admittance, springShare: stiffness * admittance };
  });
  return {
    instantAdmittance: steppedBranches.reduce((total, { admittance }) => total + admittance, conductance),
    depthCells: COURANT * complianceSeconds * stepRateHz,
    branches: steppedBranches,
  };
}

/** The boundary's cells with their walls, as the kernel reads them. */
export class WallRecords {
  /** The cells that the update of plain air would get wrong, in rising order. */
  readonly cells: number[] = [];
  private readonly grid: Grid;
  /** By surface. Surfaces of one material share an object, and so their branches within a cell. */
  private readonly walls: SteppedWall[];
  private readonly gap: SteppedWall;
  private readonly branchCounts: Uint8Array;

  constructor(grid: Grid, walls: readonly Wall[], stepRateHz: number) {
    const distinct = new Map([...new Set(walls)].map((wall) => [wall, stepped(wall, stepRateHz)]));
    this.grid = grid;
    this.walls = walls.map((wall) => distinct.get(wall) as SteppedWall);
    this.gap = stepped(OPEN_AIR, stepRateHz);
    this.branchCounts = new Uint8Array(grid.boundary.nodes.length);
    for (let cell = 0; cell < this.branchCounts.length; cell++) this.note(cell);
  }

  private note(cell: number): void {
    const { links, volumes } = this.grid.cells;
    let isPlain = volumes[cell] === 1;
    for (let side = 6 * cell; side < 6 * cell + 6; side++) {
      isPlain &&= links[side] === 1;
      this.branchCounts[cell] += this.branchesFrom(side).length;
    }
    if (!isPlain) this.cells.push(cell);
  }

  /** 1 / (V + B), by which all that drives a cell is multiplied. */
  gainOf(cell: number): number {
    let load = 0;
    for (let side = 6 * cell; side < 6 * cell + 6; side++) {
      load += this.grid.cells.wallAreas[side] * (this.wallAt(side)?.instantAdmittance ?? 0);
    }
    return 1 / (this.volumeOf(cell) + (COURANT / 2) * load);
  }

  /** Cells with as many branches go together. Spare lanes work on `idleNode`. */
  recordsOf(cells: readonly number[], idleNode: number): Uint32Array {
    const sorted = cells.toSorted((a, b) => this.branchCounts[b] - this.branchCounts[a]);
    const wordsFrom = (first: number): number => FIRST_BRANCH + BRANCH_WORDS * this.branchCounts[sorted[first]];
    let length = 0;
    for (let first = 0; first < sorted.length; first += LANES) length += wordsFrom(first);
    const words = new Uint32Array(length);
    const floats = new Float32Array(words.buffer);
    for (let first = 0, record = 0; first < sorted.length; record += wordsFrom(first), first += LANES) {
      words.fill(4 * idleNode, record, record + LANES);
      words[record + SIZE] = 4 * wordsFrom(first);
      for (let lane = 0; lane < LANES && first + lane < sorted.length; lane++) {
        words[record + lane] = 4 * this.grid.boundary.nodes[sorted[first + lane]];
        this.writeLane(sorted[first + lane], floats, record + lane);
      }
    }
    return words;
  }

  private writeLane(cell: number, floats: Float32Array, lane: number): void {
    const { links, wallAreas } = this.grid.cells;
    const gain = this.gainOf(cell);
    floats[lane + INERTIA] = 2 * gain * this.volumeOf(cell);
    let at = lane + FIRST_BRANCH;
    for (let side = 6 * cell; side < 6 * cell + 6; side++) {
      floats[lane + LINKS + LANES * (side % 6)] = COURANT_SQUARED * gain * links[side];
      const branches = this.branchesFrom(side);
      if (branches.length === 0) continue;
      let area = 0;
      for (let other = side; other < 6 * cell + 6; other++)
        if (this.wallAt(other) === this.wallAt(side)) area += wallAreas[other];
      for (let branch = 0; branch < branches.length; branch++, at += BRANCH_WORDS) {
        floats[at] = COURANT * gain * area * branches[branch].admittance;
        floats[at + LANES] = branches[branch].massShare;
        floats[at + 2 * LANES] = branches[branch].springShare;
      }
    }
  }

  private volumeOf(cell: number): number {
    let volume = this.grid.cells.volumes[cell];
    for (let side = 6 * cell; side < 6 * cell + 6; side++) {
      volume += this.grid.cells.wallAreas[side] * (this.wallAt(side)?.depthCells ?? 0);
    }
    return volume;
  }

  private wallAt(side: number): SteppedWall | undefined {
    const surface = this.grid.boundary.surfaces[side];
    if (surface === NO_WALL) return undefined;
    return surface === GAP ? this.gap : this.walls[surface];
  }

  /** Those of the side's wall, unless an earlier side of the cell has the same wall. */
  private branchesFrom(side: number): SteppedWall["branches"] {
    const wall = this.wallAt(side);
    if (!wall) return NO_BRANCHES;
    for (let other = side - (side % 6); other < side; other++) if (this.wallAt(other) === wall) return NO_BRANCHES;
    return wall.branches;
  }
}
