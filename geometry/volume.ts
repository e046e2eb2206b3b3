import { clamp } from "../base/clamp.ts";
import { advance, cross, dot, length, normalise, type Vector3 } from "../base/vector.ts";
import { closedShellVolume } from "./air-space/closed-shell.ts";
import { indoorNodes } from "./air-space/indoors.ts";
import { buildLattice, type Lattice, NODE_COUNT, nodePosition, SIDE, STRIDES } from "./air-space/lattice.ts";
import { findRegions, type Region, shelteredNodes } from "./air-space/regions.ts";
import { boundsOf, type Mesh, planeAreas, planeNormal, sizeOf } from "./mesh/measure.ts";
import { IDENTITY, projection, type Transform, transformPoint, transformPoints } from "./mesh/transform.ts";
import type { Bounds, Room } from "./room.ts";

/** A space with more of its boundary open than this is outdoors. A low hall with no roof has about a third. */
const MAX_OPEN_SHARE = 0.4;
/** A space with fewer nodes is measured again on a lattice that fits it more closely. */
const ENOUGH_NODES = NODE_COUNT / 8;
const MAX_REFINEMENTS = 3;

interface Measurement {
  lattice: Lattice;
  /** Empty if nothing is enclosed. */
  regions: Region[];
}

/**
 * The volume in m³ of the air that holds `insidePoints`, or of the largest enclosed space without them.
 * It is exact for one watertight shell. Any other mesh is sampled, and its holes are taken as closed.
 * Null if nothing is enclosed.
 */
export function estimateVolume(room: Room, insidePoints: readonly Vector3[] = []): number | null {
  const exact = closedShellVolume(room);
  if (exact) return exact;

  const toWalls = wallAxes(room);
  const mesh = { positions: room.positions.slice(), triangles: room.triangles };
  transformPoints(toWalls, mesh.positions);
  const points = insidePoints.map((point) => transformPoint(toWalls, point));
  const whole = boundsOf(mesh.positions);
  let found = measure(mesh, whole, points);
  for (let refinement = 0; refinement < MAX_REFINEMENTS && nodeCount(found) < ENOUGH_NODES; refinement++) {
    const box = found?.regions.length ? boxAround(found) : boxWithoutStrays(mesh);
    const closer = measure(mesh, overlap(box, whole), points);
    if (nodeCount(closer) <= nodeCount(found)) break;
    found = closer;
  }
  return found?.regions.length ? total(found.regions, "volume") : null;
}

/** Turns the room square to its largest walls. */
function wallAxes(room: Room): Transform {
  const areas = planeAreas(room);
  const normalOfBest = (score: (normal: Vector3) => number): Vector3 => {
    const scores = areas.map((area, plane) => area * score(planeNormal(room.planes, plane)));
    return planeNormal(room.planes, scores.indexOf(scores.reduce((a, b) => Math.max(a, b))));
  };
  const first = normalOfBest(() => 1);
  const across = cross(
    first,
    normalOfBest((normal) => (1 - dot(normal, first) ** 2) ** 2),
  );
  if (length(across) < 0.1) return IDENTITY;
  const second = normalise(across);
  return projection(first, second, cross(first, second));
}

function measure(mesh: Mesh, box: Bounds, points: Vector3[]): Measurement | undefined {
  const size = sizeOf(box);
  if (Math.min(...size) <= 1e-7 * Math.max(...size)) return undefined;
  const lattice = buildLattice(mesh, box);
  const nodesByPoint = points.map((point) => nodesAround(transformPoint(lattice.toLattice, point)));
  const sheltered = shelteredNodes(lattice);
  const regions = choose(findRegions(lattice, sheltered), nodesByPoint);
  if (regions.length > 0 && total(regions, "openArea") === 0) return { lattice, regions };

  // The space may have spilled through a hole into sheltered air outdoors. If so, it has a narrower boundary.
  const inner = choose(findRegions(lattice, indoorNodes(lattice, sheltered)), nodesByPoint);
  const isNarrower = inner.length > 0 && (regions.length === 0 || openShare(inner) < openShare(regions) / 2);
  const isSameSpace = total(inner, "volume") > total(regions, "volume") / 4;
  return { lattice, regions: isNarrower && isSameSpace ? inner : regions };
}

/** The enclosed regions that hold the points, or else the largest one. */
function choose(regions: Region[], nodesByPoint: number[][]): Region[] {
  const enclosed = regions.filter((region) => openShare([region]) < MAX_OPEN_SHARE).sort((a, b) => b.volume - a.volume);
  if (nodesByPoint.length === 0) return enclosed.slice(0, 1);
  const rankOfNode = new Int32Array(NODE_COUNT).fill(enclosed.length);
  enclosed.forEach(({ nodes }, rank) => {
    for (let at = 0; at < nodes.length; at++) rankOfNode[nodes[at]] = rank;
  });
  const ranksByPoint = nodesByPoint.map((nodes) => nodes.map((node) => rankOfNode[node]));
  // A point beside a wall has nodes on both sides of it, and is heeded only if no point stands clear.
  const clear = ranksByPoint.filter((ranks) => ranks.every((rank) => rank === ranks[0] && rank < enclosed.length));
  const chosen = new Set((clear.length > 0 ? clear : ranksByPoint).map((ranks) => Math.min(...ranks)));
  return enclosed.filter((_, rank) => chosen.has(rank));
}

/** The corners of the cell that holds a point. */
function nodesAround(point: Vector3): number[] {
  const [i, j, k] = point.map((coordinate) => clamp(Math.floor(coordinate), 0, SIDE - 2));
  return Array.from({ length: 8 }, (_, corner) =>
    dot([i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2)], STRIDES),
  );
}

function boxAround({ lattice, regions }: Measurement): Bounds {
  const { toMesh } = lattice;
  const nodes = regions.flatMap((region) => [...region.nodes]);
  const points = new Float64Array(nodes.flatMap((node) => nodePosition(lattice, node)));
  const box = widen(boundsOf(points), [toMesh.x[0], toMesh.y[1], toMesh.z[2]], 1.5);
  // A space only a few nodes across may reach well beyond them.
  return nodes.length < ENOUGH_NODES / 8 ? widen(box, sizeOf(box), 0.5) : box;
}

/** A box round most of the triangles, for a room that is lost on a wide site or beside a far-off object. */
function boxWithoutStrays({ positions, triangles }: Mesh): Bounds {
  const step = Math.ceil(triangles.length / 10_000);
  const sample = triangles.filter((_, corner) => corner % step === 0);
  const sorted = [0, 1, 2].map((axis) => Float64Array.from(sample, (vertex) => positions[3 * vertex + axis]).sort());
  const atRank = (rank: number): Vector3 => [sorted[0][rank], sorted[1][rank], sorted[2][rank]];
  const strays = Math.floor(sample.length / 5);
  const core = { min: atRank(strays), max: atRank(sample.length - 1 - strays) };
  return widen(core, sizeOf(core), 2);
}

function overlap(a: Bounds, b: Bounds): Bounds {
  return {
    min: [Math.max(a.min[0], b.min[0]), Math.max(a.min[1], b.min[1]), Math.max(a.min[2], b.min[2])],
    max: [Math.min(a.max[0], b.max[0]), Math.min(a.max[1], b.max[1]), Math.min(a.max[2], b.max[2])],
  };
}

function widen(box: Bounds, step: Vector3, steps: number): Bounds {
  return { min: advance(box.min, step, -steps), max: advance(box.max, step, steps) };
}

function nodeCount(measurement: Measurement | undefined): number {
  return measurement?.regions.reduce((sum, region) => sum + region.nodes.length, 0) ?? 0;
}

function openShare(regions: Region[]): number {
  return total(regions, "openArea") / (total(regions, "openArea") + total(regions, "wallArea"));
}

function total(regions: Region[], quantity: "volume" | "wallArea" | "openArea"): number {
  return regions.reduce((sum, region) => sum + region[quantity], 0);
}
