// In the bass, the sum of a small panel's mirror path and edges is far too strong, since the sound goes round it many
// times. There, the panel radiates as a whole. docs/diffraction.md has the equations.

import type { Air } from "../../acoustics/air.ts";
import { type BandValues, mapBands } from "../../acoustics/bands.ts";
import { GAIN_COUNT, GAIN_FREQUENCIES_HZ } from "../../acoustics/complex-gain.ts";
import { complex, over } from "../../base/complex.ts";
import { add, distance, scale, type Vector3 } from "../../base/vector.ts";
import type { Panel } from "../../geometry/edges/panels.ts";
import { multiplyBy, zeroGain } from "./gains.ts";

/** x = this · k · width · cosine is 1 where the panel's reflection reaches that of Kirchhoff's approximation. */
const SIZE_FACTOR = 0.215;
/** At grazing angles, edges take over no later than they do at this cosine. */
const LEAST_COSINE = 0.35;

/** A panel between a source and a receiver, or their images. */
export interface PanelView {
  panel: Panel;
  from: Vector3;
  to: Vector3;
}

export function heightOverPanel({ centre, normal }: Panel, point: Vector3): number {
  return (point[0] - centre[0]) * normal[0] + (point[1] - centre[1]) * normal[1] + (point[2] - centre[2]) * normal[2];
}

export function meanCosine({ panel, from, to }: PanelView): number {
  const cosineTo = (point: Vector3): number => Math.abs(heightOverPanel(panel, point)) / distance(point, panel.centre);
  return (cosineTo(from) + cosineTo(to)) / 2 || 0;
}

/** The wavenumber at which the panel's edges begin to take over. An octave higher, they have. */
export function handoverWavenumber(panel: Panel, cosine: number): number {
  return 1 / (SIZE_FACTOR * panel.widthMetres * Math.max(LEAST_COSINE, cosine));
}

function wavenumberAt(octave: number, air: Air): number {
  return (2 * Math.PI * GAIN_FREQUENCIES_HZ[octave]) / air.speedMetresPerSecond;
}

/** By band, how far the panel acts as a whole, and not by its face and edges. From nearer than its width it does less. */
export function wholeShares(view: PanelView, air: Air): BandValues {
  const { centre, widthMetres } = view.panel;
  const within = (value: number): number => Math.max(0, Math.min(1, value));
  const farness = within((2 * Math.min(distance(view.from, centre), distance(view.to, centre))) / widthMetres - 1);
  const handover = handoverWavenumber(view.panel, meanCosine(view));
  return mapBands((band) => farness * within(1 - Math.log2(wavenumberAt(band + 1, air) / handover)));
}

/** The cells of a panel that are about as far round as each other. */
export interface Slice {
  point: Vector3;
  lengthMetres: number;
  gain: number[];
}

/** (jk/π) · H · ∫ cs·cr/(cs + cr) · e^(−jk(ds + dr))/(ds·dr) dA, in slices thin enough for their gains to be smooth. */
export function panelSlices(view: PanelView, cells: readonly Vector3[], air: Air): Slice[] {
  const { panel, from, to } = view;
  const fromHeight = Math.abs(heightOverPanel(panel, from));
  const toHeight = Math.abs(heightOverPanel(panel, to));
  const ways = cells.map((cell) => {
    const inMetres = distance(from, cell);
    const outMetres = distance(to, cell);
    const obliquity = 1 / (inMetres / fromHeight + outMetres / toHeight);
    return { cell, metres: inMetres + outMetres, weight: obliquity / (inMetres * outMetres) };
  });
  const shortestMetres = ways.reduce((least, { metres }) => Math.min(least, metres), Infinity);
  const cosine = meanCosine(view);
  const slicesPerMetre = handoverWavenumber(panel, cosine);
  const groups: Way[][] = [];
  ways.forEach((way) => {
    const index = Math.floor((way.metres - shortestMetres) * slicesPerMetre);
    while (groups.length <= index) groups.push([]);
    groups[index].push(way);
  });
  const radiation = radiationOf(SIZE_FACTOR * panel.widthMetres * cosine, panel.areaSquareMetres / cells.length, air);
  return groups.filter((group) => group.length > 0).map((group) => sliceOf(group, radiation, wavenumberAt(0, air)));
}

/** By one cell. */
interface Way {
  cell: Vector3;
  metres: number;
  weight: number;
}

/** (jk/π) · H · dA, where x = k · `sizeMetres`. */
function radiationOf(sizeMetres: number, cellSquareMetres: number, air: Air): number[] {
  const gain = zeroGain();
  for (let octave = 0; octave < GAIN_COUNT; octave++) {
    const wavenumber = wavenumberAt(octave, air);
    const x = sizeMetres * wavenumber;
    const highPass = over(complex(-1.5 * x * x, x), complex(1 - 1.5 * x * x, 1.5 * x));
    gain[2 * octave] = (-highPass.im * wavenumber * cellSquareMetres) / Math.PI;
    gain[2 * octave + 1] = (highPass.re * wavenumber * cellSquareMetres) / Math.PI;
  }
  return gain;
}

function sliceOf(ways: readonly Way[], radiation: readonly number[], lowestWavenumber: number): Slice {
  const lengthMetres = ways.reduce((total, { metres }) => total + metres, 0) / ways.length;
  const gain = zeroGain();
  ways.forEach(({ metres, weight }) => {
    // Each octave's phasor is the last one's square.
    let re = Math.cos(lowestWavenumber * (lengthMetres - metres));
    let im = Math.sin(lowestWavenumber * (lengthMetres - metres));
    for (let at = 0; at < gain.length; at += 2) {
      gain[at] += weight * re;
      gain[at + 1] += weight * im;
      const next = re * re - im * im;
      im *= 2 * re;
      re = next;
    }
  });
  const point = scale(ways.map(({ cell }) => cell).reduce(add), 1 / ways.length);
  return { point, lengthMetres, gain: multiplyBy(gain, radiation) };
}
