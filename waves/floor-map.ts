import { type Frames, frequencySteps } from "../acoustics/bass/spectrum.ts";
import { type FloorMap, type Mode, SUBSONIC_HZ, subsonicGain } from "../acoustics/low-band.ts";
import { advance } from "../base/vector.ts";
import type { Clock } from "./clock.ts";
import { type Damping, dampingAt, envelopeOf } from "./damping.ts";
import { spectraAtEach } from "./engine/spectra.ts";
import type { Grid } from "./grid/grid.ts";
import { AIR, nodeAt } from "./grid/lattice.ts";

/** The nodes that a floor map reads, with the place of each in the map. */
export interface FloorPoints extends Omit<FloorMap, "frequenciesHz" | "pressure"> {
  nodes: number[];
  places: number[];
}

/** Every second node is five to a wavelength at the top, between which complex pressure can be interpolated. */
const LEAST_STRIDE = 2;
const MAX_POINTS = 1600;
const STEPS_PER_OCTAVE = 12;

/** On the plane of nodes that is nearest to a height, within the air. */
export function floorPoints({ lattice, states, airNodes }: Grid, heightMetres: number): FloorPoints {
  const { size, origin, spacingMetres } = lattice;
  const planeOf = (node: number): number => Math.floor(node / (size[0] * size[1]));
  const wanted = Math.round((heightMetres - origin[2]) / spacingMetres);
  const z = Math.min(Math.max(wanted, planeOf(airNodes[0])), planeOf(airNodes[airNodes.length - 1]));
  let [left, right, front, back] = [Infinity, 0, Infinity, 0];
  for (let y = 0; y < size[1]; y++) {
    for (let x = 0; x < size[0]; x++) {
      if (!(states[nodeAt(lattice, x, y, z)] & AIR)) continue;
      left = Math.min(left, x);
      right = Math.max(right, x);
      front = Math.min(front, y);
      back = y;
    }
  }
  const stride = Math.max(LEAST_STRIDE, Math.ceil(Math.sqrt(((right - left) * (back - front)) / MAX_POINTS)));
  const [columnCount, rowCount] = [right - left, back - front].map((cells) => Math.floor(cells / stride) + 1);
  const nodeOf = (place: number): number =>
    nodeAt(lattice, left + stride * (place % columnCount), front + stride * Math.floor(place / columnCount), z);
  const places = [...Array(columnCount * rowCount).keys()].filter((place) => states[nodeOf(place)] & AIR);
  const air = new Uint8Array(columnCount * rowCount * stride ** 2).map((_, cell) => {
    const x = left + (cell % (columnCount * stride));
    const y = front + Math.floor(cell / (columnCount * stride));
    return Number(x <= right && y <= back && (states[nodeAt(lattice, x, y, z)] & AIR) !== 0);
  });
  const first = advance(origin, [left, front, z], spacingMetres);
  return {
    origin: first,
    spacingMetres: stride * spacingMetres,
    columnCount,
    rowCount,
    cellsPerPoint: stride,
    air,
    nodes: places.map(nodeOf),
    places,
  };
}

/** `heard` has a channel for each of the points. */
export function mapFloor(
  { nodes: _nodes, places, ...plane }: FloorPoints,
  heard: Frames,
  { modes, upToHz, damping, clock }: { modes: readonly Mode[]; upToHz: number; damping: Damping; clock: Clock },
): FloorMap {
  const modesHz = modes.map(({ frequencyHz }) => frequencyHz);
  const isApartFromModes = (hertz: number): boolean =>
    modesHz.every((modeHz) => Math.abs(Math.log2(hertz / modeHz)) > 0.5 / STEPS_PER_OCTAVE);
  const between = frequencySteps(SUBSONIC_HZ, upToHz, STEPS_PER_OCTAVE).filter(isApartFromModes);
  const frequenciesHz = [...between, ...modesHz].sort((a, b) => a - b);
  const placeCount = plane.columnCount * plane.rowCount;
  const pressure = new Float32Array(2 * frequenciesHz.length * placeCount).fill(Number.NaN);
  const frameCount = heard.samples.length / heard.channelCount;
  const byFrequency = spectraAtEach(heard, frequenciesHz, (hertz) =>
    envelopeOf(dampingAt(damping, hertz), frameCount, clock),
  );
  for (const [index, hertz] of frequenciesHz.entries()) {
    const spectra = byFrequency[index];
    const gain = 1 / subsonicGain(hertz);
    for (let point = 0; point < places.length; point++) {
      pressure[2 * (index * placeCount + places[point])] = gain * spectra[2 * point];
      pressure[2 * (index * placeCount + places[point]) + 1] = gain * spectra[2 * point + 1];
    }
  }
  return { ...plane, frequenciesHz, pressure };
}
