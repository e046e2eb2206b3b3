import { decibels } from "../../../acoustics/bands.ts";
import type { FloorMap } from "../../../acoustics/low-band.ts";
import { clamp } from "../../../base/clamp.ts";
import { advance, type Vector3 } from "../../../base/vector.ts";
import type { RoomSummary } from "../../../pipeline/formats/room-summary.ts";
import { INK_COLOUR, RECEIVER_COLOUR, SOURCE_COLOUR, sequentialColour } from "../colours.ts";
import { formatNumber } from "../format.ts";
import { type Markup, markup } from "../markup.ts";
import type { Edge } from "../room-edges.ts";
import { pathThrough, plot, type Size } from "./chart.ts";
import { type ColourKey, colourFor } from "./legend.ts";
import { planProjection, SCALE_BAR_HEIGHT, scaleBar } from "./seat-plot.ts";

const SPAN_DB = 30;
/** Levels are drawn in steps, like contours, and each step is one path. */
const STEP_DB = 2;
const MAX_TILES = 12_000;

export interface FloorLevels {
  frequencyHz: number;
  tileMetres: number;
  tiles: { centre: Vector3; levelDb: number }[];
}

/** The place of the mapped frequency that is nearest to one. */
export function nearestMapped({ frequenciesHz }: FloorMap, wantedHz: number): number {
  const misses = frequenciesHz.map((hertz) => Math.abs(Math.log(hertz / wantedHz)));
  return misses.indexOf(Math.min(...misses));
}

/** The map in finer tiles. It is the complex pressure that is interpolated, which keeps the nodal lines sharp. */
export function floorLevels(floor: FloorMap, wantedHz: number): FloorLevels {
  const { origin, spacingMetres, columnCount, rowCount, cellsPerPoint, air, pressure } = floor;
  const frequency = nearestMapped(floor, wantedHz);
  const partAt = (column: number, row: number, part: number): number =>
    column < 0 || row < 0 || column >= columnCount || row >= rowCount
      ? Number.NaN
      : pressure[2 * ((frequency * rowCount + row) * columnCount + column) + part];
  const levelAt = (across: number, along: number): number => {
    let [real, imaginary, total] = [0, 0, 0];
    for (const column of [Math.floor(across), Math.floor(across) + 1]) {
      for (const row of [Math.floor(along), Math.floor(along) + 1]) {
        if (Number.isNaN(partAt(column, row, 0))) continue;
        const weight = (1 - Math.abs(across - column)) * (1 - Math.abs(along - row));
        real += weight * partAt(column, row, 0);
        imaginary += weight * partAt(column, row, 1);
        total += weight;
      }
    }
    return decibels((real ** 2 + imaginary ** 2) / total ** 2);
  };

  const tilesPerCell = Math.sqrt(MAX_TILES / air.length);
  const tileCells = tilesPerCell >= 1 ? 1 / Math.floor(tilesPerCell) : Math.ceil(1 / tilesPerCell);
  const tiles: FloorLevels["tiles"] = [];
  for (let y = (tileCells - 1) / 2; y < rowCount * cellsPerPoint - 0.5; y += tileCells) {
    for (let x = (tileCells - 1) / 2; x < columnCount * cellsPerPoint - 0.5; x += tileCells) {
      const levelDb = levelAt(x / cellsPerPoint, y / cellsPerPoint);
      if (!air[Math.round(y) * columnCount * cellsPerPoint + Math.round(x)] || Number.isNaN(levelDb)) continue;
      tiles.push({ centre: advance(origin, [x, y, 0], spacingMetres / cellsPerPoint), levelDb });
    }
  }
  return {
    frequencyHz: floor.frequenciesHz[frequency],
    tileMetres: (tileCells * spacingMetres) / cellsPerPoint,
    tiles,
  };
}

/** One scale for all these maps. The loudest 2 % take its end colour, or the source's surroundings would set it. */
export function floorColourKey(maps: readonly FloorLevels[]): ColourKey {
  const sorted = maps.flatMap(({ tiles }) => tiles.map(({ levelDb }) => levelDb)).sort((a, b) => b - a);
  const max = STEP_DB * Math.ceil((sorted[Math.floor(0.02 * sorted.length)] ?? 0) / STEP_DB);
  const title = `Level at ${formatNumber(maps[0].frequencyHz, 1)} Hz (dB)`;
  return { title, min: max - SPAN_DB, max, scale: sequentialColour };
}

export interface FloorPlot {
  size: Size;
  bounds: RoomSummary["bounds"];
  edges: readonly Edge[];
  levels: FloorLevels;
  key: ColourKey;
  source: Vector3;
  seats: readonly { name: string; position: Vector3 }[];
}

export function floorPlot({ size, bounds, edges, levels, key, source, seats }: FloorPlot): Markup {
  const { toPlan, pixelsPerMetre, height } = planProjection(bounds, size);
  // Tiles overlap a little, so that no seam shows between them.
  const side = levels.tileMetres * pixelsPerMetre + 0.4;
  const squares = new Map<number, string>();
  for (const { centre, levelDb } of levels.tiles) {
    if ([0, 1].some((axis) => centre[axis] < bounds.min[axis] || centre[axis] > bounds.max[axis])) continue;
    const stepDb = STEP_DB * Math.round(clamp(levelDb, key.min, key.max) / STEP_DB);
    const [x, y] = toPlan(centre).map((pixels) => (pixels - side / 2).toFixed(1));
    const edge = side.toFixed(1);
    squares.set(stepDb, `${squares.get(stepDb) ?? ""}M${x} ${y}h${edge}v${edge}h-${edge}z`);
  }
  const heightMetres = levels.tiles[0]?.centre[2] ?? Infinity;
  const lines = edges
    .filter(({ from, to }) => Math.max(from[2], to[2]) <= heightMetres)
    .map(({ from, to }) => pathThrough([toPlan(from), toPlan(to)]));
  const dot = (position: Vector3, fill: string, name: string): Markup => {
    const [cx, cy] = toPlan(position);
    return markup("circle", { cx, cy, r: 5, fill, stroke: "#ffffff", "stroke-width": 1.5 }, markup("title", {}, name));
  };
  return plot(
    { width: size.width, height: height + SCALE_BAR_HEIGHT },
    `Floor map: ${key.title}`,
    [...squares].map(([stepDb, d]) => markup("path", { d, fill: colourFor(key, stepDb) })),
    markup("path", { d: [...new Set(lines)].join(""), stroke: INK_COLOUR, "stroke-width": 0.5, opacity: 0.5 }),
    seats.map(({ name, position }) => dot(position, RECEIVER_COLOUR, name)),
    dot(source, SOURCE_COLOUR, "The source"),
    scaleBar(size.width, height, pixelsPerMetre),
  );
}
