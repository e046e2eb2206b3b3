// In the bass, the sum of a small panel's mirror path and edges is far too strong, since the sound goes round it many
// times. There, the panel radiates as a whole. docs/diffraction.md has the equations.

import type { Air } from "../../acoustics/air.ts";
import { type BandValues, mapBands } from "../../acoustics/bands.ts";
import { GAIN_COUNT, GAIN_FREQUENCIES_HZ } from "../../acoustics/complex-gain.ts";
import { complex, over, times } from "../../base/complex.ts";
import { add, distance, dot, scale, subtract, type Vector3 } from "../../base/vector.ts";
import type { Panel } from "../../geometry/edges/panels.ts";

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
  return dot(subtract(point, centre), normal);
}

export function meanCosine({ panel, from, to }: PanelView): number {
  const cosineTo = (point: Vector3): number => Math.abs(heightOverPanel(panel, point)) / distance(point, panel.centre);
  return (cosineTo(from) + cosineTo(to)) / 2 || 0;
}

/** The wavenumber at which the panel's edges begin to take over. An octave higher, they have. */
export function handoverWavenumber(view: PanelView): number {
  return 1 / (SIZE_FACTOR * view.panel.widthMetres * Math.max(LEAST_COSINE, meanCosine(view)));
}

function wavenumberAt(octave: number, air: Air): number {
  return (2 * Math.PI * GAIN_FREQUENCIES_HZ[octave]) / air.speedMetresPerSecond;
}

/** By band, how far the panel acts as a whole, and not by its face and edges. From nearer than its width it does less. */
export function wholeShares(view: PanelView, air: Air): BandValues {
  const { centre, widthMetres } = view.panel;
  const within = (value: number): number => Math.max(0, Math.min(1, value));
  const farness = within((2 * Math.min(distance(view.from, centre), distance(view.to, centre))) / widthMetres - 1);
  const handover = handoverWavenumber(view);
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
  const [fromHeight, toHeight] = [from, to].map((point) => Math.abs(heightOverPanel(panel, point)));
  const ways = cells.map((cell) => {
    const [inMetres, outMetres] = [distance(from, cell), distance(to, cell)];
    const obliquity = 1 / (inMetres / fromHeight + outMetres / toHeight);
    return { cell, metres: inMetres + outMetres, weight: obliquity / (inMetres * outMetres) };
  });
  const shortestMetres = Math.min(...ways.map(({ metres }) => metres));
  const groups: (typeof ways)[] = [];
  const sliceMetres = 1 / handoverWavenumber(view);
  for (const way of ways) {
    const index = Math.floor((way.metres - shortestMetres) / sliceMetres);
    groups[index] ??= [];
    groups[index].push(way);
  }

  const size = SIZE_FACTOR * panel.widthMetres * meanCosine(view);
  const lowestWavenumber = wavenumberAt(0, air);
  return groups.filter(Boolean).map((group) => {
    const lengthMetres = group.reduce((total, { metres }) => total + metres, 0) / group.length;
    const gain = new Array<number>(2 * GAIN_COUNT).fill(0);
    for (const { metres, weight } of group) {
      // Each octave's phasor is the last one's square.
      let phasor = complex(
        Math.cos(lowestWavenumber * (metres - lengthMetres)),
        Math.sin(lowestWavenumber * (lengthMetres - metres)),
      );
      for (let at = 0; at < gain.length; at += 2, phasor = times(phasor, phasor)) {
        gain[at] += weight * phasor.re;
        gain[at + 1] += weight * phasor.im;
      }
    }
    for (let octave = 0; octave < GAIN_COUNT; octave++) {
      const wavenumber = wavenumberAt(octave, air);
      const x = size * wavenumber;
      const highPass = over(complex(-1.5 * x * x, x), complex(1 - 1.5 * x * x, 1.5 * x));
      const radiation = complex(0, (wavenumber * panel.areaSquareMetres) / (Math.PI * cells.length));
      const { re, im } = times(times(radiation, highPass), complex(gain[2 * octave], gain[2 * octave + 1]));
      gain[2 * octave] = re;
      gain[2 * octave + 1] = im;
    }
    return { point: scale(group.map(({ cell }) => cell).reduce(add), 1 / group.length), lengthMetres, gain };
  });
}
