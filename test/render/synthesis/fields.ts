import { BAND_COUNT, mapBands } from "../../../acoustics/bands.ts";
import { DIRECTION_CELL_COUNT, directionInCell } from "../../../acoustics/direction-cells.ts";
import type { Arrival, SoundField } from "../../../acoustics/sound-field.ts";
import { length, type Vector3 } from "../../../base/vector.ts";

export const SPEED = 343.2;

/** The arrival from an image source, for a receiver at the origin. */
export function arrivalFrom(imagePosition: Vector3, order = 0, reflectance = (_band: number) => 1): Arrival {
  const metres = length(imagePosition);
  const energy = mapBands((band) => reflectance(band) / metres ** 2);
  return {
    timeSeconds: metres / SPEED,
    imagePosition,
    energy,
    surfaces: Array(order).fill("wall"),
    reflectionPoints: [],
  };
}

interface Tail {
  seconds: number;
  /** Energy a second, by band and by the time since the direct sound. */
  power: (band: number, seconds: number) => number;
  /** In proportion to the energy from each direction; diffuse by default. */
  spread?: (direction: Vector3) => number;
}

/** A tail that holds `energy` in each band, and decays in that band's reverberation time. */
export function decayingTail(energy: number, reverberationSeconds: (band: number) => number): Tail {
  const rate = (band: number) => (6 * Math.LN10) / reverberationSeconds(band);
  const seconds = 1.15 * Math.max(...mapBands(reverberationSeconds));
  return { seconds, power: (band, time) => energy * rate(band) * Math.exp(-rate(band) * time) };
}

export function fieldOf(arrivals: Arrival[], tail: Tail = { seconds: 0, power: () => 0 }): SoundField {
  const sorted = arrivals.toSorted((a, b) => a.timeSeconds - b.timeSeconds);
  const binCount = Math.round(tail.seconds * 1000);
  const energy = new Float32Array(binCount * BAND_COUNT).map(
    (_, index) => tail.power(index % BAND_COUNT, (Math.floor(index / BAND_COUNT) + 0.5) / 1000) / 1000,
  );
  const frameEdgeBins = [0];
  for (let bin = 5; bin < binCount; bin = Math.ceil(1.3 * bin)) frameEdgeBins.push(bin);
  frameEdgeBins.push(binCount);
  const cells = new Float32Array((frameEdgeBins.length - 1) * DIRECTION_CELL_COUNT * BAND_COUNT).map(
    (_, index) => tail.spread?.(directionInCell(Math.floor(index / BAND_COUNT) % DIRECTION_CELL_COUNT)) ?? 1,
  );
  return {
    sourcePosition: sorted[0]?.imagePosition ?? [1, 0, 0],
    receiverPosition: [0, 0, 0],
    sourceMeanEnergy: mapBands(() => 1),
    arrivals: sorted,
    histogram: {
      startSeconds: sorted[0]?.timeSeconds ?? 1 / SPEED,
      binSeconds: 0.001,
      energy,
      lateralEnergy: energy.map((value) => value / 3),
      lateralCosineEnergy: energy.map((value) => value / 2),
    },
    directions: { frameEdgeBins: Uint32Array.from(frameEdgeBins), energy: cells },
    cutShort: false,
  };
}

/** A shoebox's image sources up to an order, seen from the receiver. */
export function shoeboxArrivals(size: Vector3, source: Vector3, receiver: Vector3, maxOrder: number, kept: number) {
  const steps = Array.from({ length: 2 * maxOrder + 1 }, (_, index) => index - maxOrder);
  const image = (axis: number, step: number) =>
    step * size[axis] + (step % 2 === 0 ? source[axis] : size[axis] - source[axis]) - receiver[axis];
  return steps.flatMap((x) =>
    steps.flatMap((y) =>
      steps.flatMap((z) => {
        const order = Math.abs(x) + Math.abs(y) + Math.abs(z);
        return order > maxOrder
          ? []
          : [arrivalFrom([image(0, x), image(1, y), image(2, z)], order, () => kept ** order)];
      }),
    ),
  );
}
