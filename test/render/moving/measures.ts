import { decibels } from "../../../acoustics/bands.ts";
import { realFft } from "../../../render/signal/fft.ts";
import type { Polygon } from "../../tracing/shapes.ts";
import { box } from "../../tracing/shapes.ts";
import { energyOf } from "../synthesis/measures.ts";

/** A box that reflects nothing. */
export const FREE_FIELD = {
  polygons: box(200, 40, 40),
  scene: {
    materials: { "*": { absorption: 1 } },
    air: false,
    tracing: { rays: 100, specularOrder: 0, diffraction: false },
    waves: false,
  },
};

/** An upright rectangle across the x axis. */
export function wallAt(x: number, [fromY, toY]: number[], [fromZ, toZ]: number[], surface = "screen"): Polygon {
  return {
    surface,
    vertices: [
      [x, fromY, fromZ],
      [x, toY, fromZ],
      [x, toY, toZ],
      [x, fromY, toZ],
    ],
  };
}

/** Two rooms of 5 × 6 × 3 m, with a door 1 m wide between them at y = 3. */
export const TWO_ROOMS = [
  ...box(10, 6, 3),
  wallAt(5, [0, 2.5], [0, 3]),
  wallAt(5, [3.5, 6], [0, 3]),
  wallAt(5, [2.5, 3.5], [2.1, 3]),
];

/** A screen 2 m high in an office, from y = 3 to the wall. */
export const SCREENED_ROOM = [...box(10, 8, 3), wallAt(5, [3, 8], [0, 2])];

const stretch = (samples: Float32Array, rate: number, seconds: number, span: number) =>
  samples.subarray(Math.round((seconds - span / 2) * rate), Math.round((seconds + span / 2) * rate));

/** A tone's amplitude and its frequency, from its upward zero crossings, in the 0.1 s about a time. */
export function toneAt(samples: Float32Array, rate: number, seconds: number) {
  const part = stretch(samples, rate, seconds, 0.1);
  const crossings: number[] = [];
  for (let frame = 1; frame < part.length; frame++) {
    if (part[frame - 1] < 0 && part[frame] >= 0) crossings.push(frame - part[frame] / (part[frame] - part[frame - 1]));
  }
  const hertz = (rate * (crossings.length - 1)) / (crossings[crossings.length - 1] - crossings[0]);
  return { amplitude: Math.sqrt((2 * energyOf(part)) / part.length), hertz };
}

/** The most, in any third of a second between two times, of all the power over 100 Hz from a tone, against the whole. */
export async function spuriousDb(samples: Float32Array, rate: number, hertz: number, [from, to]: number[]) {
  const fft = await realFft(2 ** Math.round(Math.log2(rate / 3)));
  let worst = -Infinity;
  for (let start = Math.round(from * rate); start + fft.size < to * rate; start += fft.size / 2) {
    const windowed = samples
      .subarray(start, start + fft.size)
      .map((sample, frame) => sample * Math.sin((Math.PI * frame) / fft.size) ** 4);
    const spectrum = fft.forward(windowed);
    const far = spectrum.filter((_, at) => Math.abs(((at >> 1) * rate) / fft.size - hertz) > 100);
    worst = Math.max(worst, decibels(energyOf(far) / energyOf(spectrum)));
  }
  return worst;
}

/** The level in dB of all channels in each window between two times. */
export function levelsOver(channels: Float32Array[], rate: number, [from, to]: number[], span = 0.05) {
  return Array.from({ length: Math.floor((to - from) / span) }, (_, index) =>
    decibels(energyOf(...channels.map((samples) => stretch(samples, rate, from + (index + 0.5) * span, span)))),
  );
}

export const largestStep = (values: number[]) =>
  Math.max(...values.slice(1).map((value, at) => Math.abs(value - values[at])));

export const largestGap = (a: number[], b: number[]) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));
