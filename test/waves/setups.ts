import { LOSSLESS_AIR } from "../../acoustics/air.ts";
import { roomFromPolygons } from "../../geometry/build-room.ts";
import { clockFor } from "../../waves/clock.ts";
import { buildGrid } from "../../waves/grid/grid.ts";
import { stencilAt } from "../../waves/grid/stencil.ts";
import { planWaves } from "../../waves/plan.ts";
import { COURANT_SQUARED } from "../../waves/scheme.ts";
import { multipolesOf, pulseOf } from "../../waves/source.ts";

export const SPEED = LOSSLESS_AIR.speedMetresPerSecond;

/** A grid of ten points a wavelength with a source in it, and nobody listening; or why there is no grid. */
export function setupOf(polygons, source, topHz, wallOfSurface) {
  const room = roomFromPolygons(polygons);
  const grid = buildGrid(room, source, SPEED / (10 * topHz), 1e7);
  if (typeof grid === "string") throw new Error(grid);
  const clock = clockFor(grid.lattice.spacingMetres, SPEED, topHz);
  const pulse = pulseOf(multipolesOf(undefined), clock, topHz, SPEED);
  return {
    ...clock,
    grid,
    walls: room.surfaceNames.map(wallOfSurface),
    source: stencilAt(grid, source),
    pulse,
    channels: [],
  };
}

/** What the scheme conserves between rigid walls. */
export function energyOf({ lattice, airNodes, boundary, cells }, [now, before]) {
  const cellOf = new Map(Array.from(boundary.nodes, (node, cell) => [node, cell]));
  let energy = 0;
  for (const node of airNodes) {
    const cell = cellOf.get(node);
    energy += (cell === undefined ? 1 : cells.volumes[cell]) * (now[node] - before[node]) ** 2;
    for (let direction = 1; direction < 6; direction += 2) {
      const link = cell === undefined ? 1 : cells.links[6 * cell + direction];
      const other = node + lattice.offsets[direction];
      if (link > 0) energy += COURANT_SQUARED * link * (now[other] - now[node]) * (before[other] - before[node]);
    }
  }
  return energy;
}

export function planOf(polygons, material, sourcePosition, request = {}, rest = {}) {
  const room = roomFromPolygons(polygons);
  const job = {
    materials: room.surfaceNames.map(() => material),
    air: LOSSLESS_AIR,
    sourcePosition,
    maxSeconds: 10,
    ...rest,
  };
  const plan = planWaves(room, job, {
    upToHz: 177,
    isOptional: false,
    volumeCubicMetres: null,
    label: "scene.json",
    ...request,
  });
  return { job, plan };
}
