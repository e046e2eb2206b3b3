import { BAND_COUNT, decibels } from "../../../acoustics/bands.ts";
import { DIRECTION_CELL_COUNT, directionInCell } from "../../../acoustics/direction-cells.ts";
import { type ExactEnergy, exactEnergies } from "../../../acoustics/parameters/exact-energies.ts";
import { EARLY_END_SECONDS } from "../../../acoustics/parameters/iso-3382.ts";
import { onsetSeconds } from "../../../acoustics/parameters/onset.ts";
import type { SoundField } from "../../../acoustics/sound-field.ts";
import { sum } from "../../../base/statistics.ts";
import { dot, subtract, type Vector3 } from "../../../base/vector.ts";
import { directionOf, listenerFrame } from "../../../render/layouts/listener-frame.ts";
import { SOURCE_COLOUR } from "../colours.ts";
import { type Markup, markup } from "../markup.ts";
import { type Point, pathThrough, plot, type Size } from "./chart.ts";

/** From the rim of a rose to its centre. */
const RANGE_DB = 24;
const STEP_COUNT = 72;
/** The beam's energy pattern is cos^this, about 33° wide: just enough to hide the cells of the histogram. */
const BEAM_POWER = 16;

export const LATE_SOUND_COLOUR = "#d9d5ca";

export interface DirectionPlot {
  size: Size;
  field: SoundField;
  facing: Vector3;
  band: number;
  colour: string;
  /** The index of an arrival to mark. */
  picked?: number;
}

/** Energy from one direction of the listener frame. */
interface Incoming {
  direction: Vector3;
  early: number;
  late: number;
}

/** Each rose's axes in the listener frame, and what lies at its top, right, bottom and left. */
const ROSES: { right: Vector3; top: Vector3; labels: string[] }[] = [
  { right: [0, -1, 0], top: [1, 0, 0], labels: ["front", "right", "back", "left"] },
  { right: [1, 0, 0], top: [0, 0, 1], labels: ["above", "front", "below", "back"] },
];

/** Where the early and the late sound come from, in plan and in section: what a narrow beam hears as it turns. */
export function directionPlot({ size, field, facing, band, colour, picked }: DirectionPlot): Markup {
  const toListener = listenerFrame(facing);
  const incoming = incomingSound(field, band).map((sound) => ({ ...sound, direction: toListener(sound.direction) }));
  const sweeps = ROSES.map(({ right, top }) => sweepBeam(incoming, right, top));
  const loudest = Math.max(...sweeps.flat().flatMap(({ early, late }) => [early, late]));
  const radius = Math.min(size.width / 4 - 32, size.height / 2 - 16);
  const reach = (energy: number): number => radius * Math.max(0, 1 + decibels(energy / loudest || 0) / RANGE_DB);
  const arrival = picked === undefined ? undefined : exactEnergies(field).at(picked);
  const mark = arrival && toListener(directionOfArrival(field, arrival));
  const roses = ROSES.map(({ right, top, labels }, index) => {
    const outline = (part: "early" | "late"): string =>
      `${pathThrough(sweeps[index].map((heard, step) => polar(step / STEP_COUNT, reach(heard[part]))))}Z`;
    return markup(
      "g",
      { transform: `translate(${((2 * index + 1) * size.width) / 4} ${size.height / 2})` },
      markup("path", { d: outline("late"), fill: LATE_SOUND_COLOUR }),
      [0.5, 1].map((share) => markup("circle", { class: "grid", r: share * radius })),
      markup("path", { class: "grid", d: `M${-radius} 0H${radius}M0 ${-radius}V${radius}` }),
      markup("path", { d: outline("early"), fill: colour, "fill-opacity": 0.25, stroke: colour, "stroke-width": 1.5 }),
      labels.map((label, quarter) => {
        const [x, y] = polar(quarter / 4, radius + (quarter % 2 ? 4 : 9));
        return markup("text", { x, y: y + 4, "text-anchor": ["middle", "start", "middle", "end"][quarter] }, label);
      }),
      mark && pointer([radius * dot(mark, right), -radius * dot(mark, top)]),
    );
  });
  return plot(size, "The directions that early and late sound come from, in plan and in section", roses);
}

/** The point at a share of a turn clockwise from the top. */
function polar(turns: number, radius: number): Point {
  return [radius * Math.sin(2 * Math.PI * turns), -radius * Math.cos(2 * Math.PI * turns)];
}

function pointer([x, y]: Point): Markup[] {
  return [
    markup("line", { x2: x, y2: y, stroke: SOURCE_COLOUR, "stroke-width": 2 }),
    markup("circle", { cx: x, cy: y, r: 4, fill: SOURCE_COLOUR }),
  ];
}

function directionOfArrival(field: SoundField, arrival: ExactEnergy): Vector3 {
  return directionOf(subtract(arrival.imagePosition, field.receiverPosition));
}

function incomingSound(field: SoundField, band: number): Incoming[] {
  const earlyEndSeconds = onsetSeconds(field) + EARLY_END_SECONDS;
  const exact = exactEnergies(field).map((arrival): Incoming => {
    const early = arrival.timeSeconds < earlyEndSeconds ? arrival.energy[band] : 0;
    return { direction: directionOfArrival(field, arrival), early, late: arrival.energy[band] - early };
  });
  const { frameEdgeBins, energy } = field.directions;
  const earlyEndBin = (earlyEndSeconds - field.histogram.startSeconds) / field.histogram.binSeconds;
  const scattered = Array.from({ length: DIRECTION_CELL_COUNT }, (_, cell): Incoming => {
    const sound = { direction: directionInCell(cell), early: 0, late: 0 };
    for (let frame = 0; frame + 1 < frameEdgeBins.length; frame++) {
      const isEarly = (frameEdgeBins[frame] + frameEdgeBins[frame + 1]) / 2 < earlyEndBin;
      sound[isEarly ? "early" : "late"] += energy[(frame * DIRECTION_CELL_COUNT + cell) * BAND_COUNT + band];
    }
    return sound;
  });
  return [...exact, ...scattered];
}

function sweepBeam(incoming: readonly Incoming[], right: Vector3, top: Vector3): { early: number; late: number }[] {
  return Array.from({ length: STEP_COUNT }, (_, step) => {
    const [across, down] = polar(step / STEP_COUNT, 1);
    const gains = incoming.map(
      ({ direction }) => Math.max(0, across * dot(direction, right) - down * dot(direction, top)) ** BEAM_POWER,
    );
    return {
      early: sum(incoming.map(({ early }, index) => early * gains[index])),
      late: sum(incoming.map(({ late }, index) => late * gains[index])),
    };
  });
}
