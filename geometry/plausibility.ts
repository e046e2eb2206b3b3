import { scale, type Vector3 } from "../base/vector.ts";
import { withCommas } from "../base/wording.ts";
import { sizeOf, triangleAreas } from "./mesh/measure.ts";
import type { Model } from "./read-model.ts";
import type { Room } from "./room.ts";
import { LENGTH_UNITS, type LengthUnit, METRES_PER_UNIT, UNIT_NAMES, type UpAxis } from "./units.ts";

type ModelAsRead = Omit<Model, "likelyUnits" | "likelyUp">;

// These are rules of thumb, and lead only to advice. A stated unit or axis is doubted less than an assumed one.
const SMALLEST_ROOM_METRES = { length: 1.8, width: 0.8 };
const GREATEST_LEAST_SPAN_METRES = { assumed: 36, stated: 80 };
const GREATEST_LENGTH_METRES = 5000;
/** The least span of a room, as a log-normal distribution. */
const USUAL_LEAST_SPAN = { metres: 5, logDeviation: 0.7 };
/** How readily each unit is suggested, for the same fit. */
const COMMONNESS: Record<LengthUnit, number> = { m: 1, mm: 1, in: 0.4, cm: 0.3, ft: 0.1, dm: 0.05 };
/** A room may be on its side if it is taller than this, and that many times as tall as it is deep. */
const TALL_METRES = 4;
const TALL_RATIO = { assumed: 1.7, stated: 2.5 };
const LEVEL_SURFACE = /floor|ceil|roof|boden|decke|plafond|suelo|techo|床|天井/i;

/** The unit in which the model was most likely drawn. It is the one in use unless that gives no room's size. */
export function likelyUnits(model: ModelAsRead): LengthUnit | undefined {
  return betterUnits(model)[0] ?? model.units;
}

/** The units that would give the model a room's size, the likeliest first. None if it has one already. */
function betterUnits(model: ModelAsRead): LengthUnit[] {
  const greatest = GREATEST_LEAST_SPAN_METRES[model.unitsFrom === "convention" ? "assumed" : "stated"];
  if (isRoomSized(sizeOf(model.room.bounds), greatest)) return [];
  const score = (unit: LengthUnit): number => {
    const leastMetres = Math.min(...sizeIn(model, unit).filter((span) => span > 0));
    const deviations = Math.log(leastMetres / USUAL_LEAST_SPAN.metres) / USUAL_LEAST_SPAN.logDeviation;
    return Math.log(COMMONNESS[unit]) - deviations ** 2 / 2;
  };
  const fitting = LENGTH_UNITS.filter((unit) => isRoomSized(sizeIn(model, unit), greatest));
  return fitting.sort((a, b) => score(b) - score(a));
}

function sizeIn({ room, metresPerUnit }: ModelAsRead, unit: LengthUnit | undefined): Vector3 {
  return scale(sizeOf(room.bounds), unit ? METRES_PER_UNIT[unit] / metresPerUnit : 1);
}

function isRoomSized(sizeMetres: Vector3, greatestLeastSpanMetres: number): boolean {
  const [least, width, length] = sizeMetres.toSorted((a, b) => a - b);
  return (
    length >= SMALLEST_ROOM_METRES.length && width >= SMALLEST_ROOM_METRES.width && least <= greatestLeastSpanMetres
  );
}

/** The axis that most likely points up in the file. With the wrong one, the room's y and z have changed places. */
export function likelyUp(model: ModelAsRead): UpAxis {
  const [, depthMetres, heightMetres] = sizeIn(model, likelyUnits(model));
  const ratio = TALL_RATIO[model.upFrom === "option" ? "stated" : "assumed"];
  const isTall = heightMetres > TALL_METRES && heightMetres > ratio * depthMetres;
  const isOnItsSide = floorsStandUpright(model.room) ?? isTall;
  if (!isOnItsSide) return model.up;
  return model.up === "y" ? "z" : "y";
}

/** Whether what is named as floor or ceiling faces along y rather than z. Undefined if the names do not tell. */
function floorsStandUpright(room: Room): boolean | undefined {
  const isLevel = room.surfaceNames.map((name) => LEVEL_SURFACE.test(name));
  if (!isLevel.includes(true)) return undefined;
  const areas = triangleAreas(room);
  let [total, alongY, alongZ] = [0, 0, 0];
  for (let triangle = 0; triangle < areas.length; triangle++) {
    if (!isLevel[room.surfaceOfTriangle[triangle]]) continue;
    const plane = 4 * room.planeOfTriangle[triangle];
    total += areas[triangle];
    alongY += areas[triangle] * room.planes[plane + 1] ** 2;
    alongZ += areas[triangle] * room.planes[plane + 2] ** 2;
  }
  return Math.max(alongY, alongZ) > 0.6 * total ? alongY > alongZ : undefined;
}

/** Says so if the model's size or shape suggests another unit, another up axis or a stray object. */
export function sizeWarnings(model: Model): string[] {
  const size = sizeOf(model.room.bounds);
  const spans = `The model spans ${formatSize(size)}.`;
  const [unit, nextUnit] = betterUnits(model);
  const warnings: string[] = [];
  if (unit) {
    const alternative = nextUnit ? `, or "${nextUnit}" for ${formatSize(sizeIn(model, nextUnit))}` : "";
    warnings.push(
      `${spans} If it was drawn in ${UNIT_NAMES[unit]}, set model.units to "${unit}" ` +
        `for ${formatSize(sizeIn(model, unit))}${alternative}.`,
    );
  } else if (!isRoomSized(size, Infinity)) {
    warnings.push(
      `${spans} That is too small for a room. If it is a scale model, export it at full size; otherwise check model.units.`,
    );
  } else if (Math.max(...size) > GREATEST_LENGTH_METRES) {
    warnings.push(`${spans} Check model.units, and delete or ignore any stray object far from the room.`);
  }
  if (model.likelyUp !== model.up) {
    warnings.push(
      `The model seems to lie on its side, ${formatSize([size[2]])} high and ${formatSize([size[1]])} deep. ` +
        `If its ${model.likelyUp.toUpperCase()} axis points up, set model.up to "${model.likelyUp}".`,
    );
  }
  return warnings;
}

/** Several times the volume of a large concert hall. */
const GREATEST_USUAL_CUBIC_METRES = 150_000;

/** A site may span any distance, but a room this large in a unit that was only assumed is likelier a smaller one. */
export function volumeWarnings(model: Model, cubicMetres: number | null): string[] {
  const isDoubted = model.unitsFrom === "convention" && betterUnits(model).length === 0;
  if (!isDoubted || (cubicMetres ?? 0) < GREATEST_USUAL_CUBIC_METRES) return [];
  const choices = (["dm", "ft"] as const).map((unit) => `"${unit}" for ${formatSize(sizeIn(model, unit))}`);
  return [
    `The room has ${withCommas(Number(cubicMetres?.toPrecision(3)))} m³, more than any concert hall, and the file states no unit. ` +
      `Set model.units to ${choices.join(", to ")}, or to "m" if it is that large.`,
  ];
}

export function formatSize(spansMetres: readonly number[]): string {
  return `${spansMetres.map((span) => Number(span.toPrecision(3))).join(" × ")} m`;
}
