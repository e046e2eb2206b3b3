// The Common Loudspeaker Format's text form: a <TAG> to a line, and under each <BAND> a row for each arc.

import { InputError } from "../../base/input-error.ts";
import { counted, quote } from "../../base/wording.ts";
import { type MeasuredBalloon, SILENCE_DB } from "./measured-balloon.ts";
import { arcLevelsDb, decibelsAt, frequencyAt, isNumber, numberAt, splitLines, type TextLine } from "./text-lines.ts";

const range = (from: number, to: number, step: number): number[] =>
  Array.from({ length: (to - from) / step + 1 }, (_, index) => from + index * step);

const wrap = (degrees: number): number => ((degrees % 360) + 360) % 360;

/** The arcs that a file lists, in degrees, and the others that each of them stands for. */
const SYMMETRIES = {
  none: { arcs: (step) => range(0, 360 - step, step), mirrors: () => [] },
  horizontal: { arcs: (step) => range(0, 180, step), mirrors: (arc) => [-arc] },
  vertical: { arcs: (step) => range(-90, 90, step), mirrors: (arc) => [180 - arc] },
  full: { arcs: (step) => range(0, 90, step), mirrors: (arc) => [-arc, 180 - arc, 180 + arc] },
  polar: { arcs: () => [0, 90, 180, 270], mirrors: () => [] },
  rotational: { arcs: () => [0], mirrors: () => [] },
} satisfies Record<string, { arcs(stepDegrees: number): number[]; mirrors(arcDegrees: number): number[] }>;

type Symmetry = keyof typeof SYMMETRIES;

export function readClf(text: string, fileName: string): MeasuredBalloon {
  const lines = splitLines(text, fileName, /#.*/);
  const [bandLines, after] = [findBands(lines, fileName), (tag: string) => cellsAfter(lines, tag)];
  const stepDegrees = after("<clf1>") ? 10 : 5;
  const symmetry = choose(after("<balloon-symmetry>"), Object.keys(SYMMETRIES) as Symmetry[]);
  const isHalf = choose(after("<radiation>"), ["fullsphere", "halfsphere"]) === "halfsphere";
  const sign = choose(after("<sign>"), ["actual", "reversed"]) === "reversed" ? -1 : 1;
  const isReversed = choose(after("<balloon-arc-order>"), ["default", "reversed"]) === "reversed";
  const rotation = after("<rotate>");
  const turnDegrees = rotation?.cells.length ? numberAt(rotation, 0) : 0;

  const { arcs, mirrors } = SYMMETRIES[symmetry];
  const forwards = arcs(stepDegrees);
  const backwards = symmetry === "none" ? forwards.map((arc) => -arc) : forwards.toReversed();
  const listed = isReversed ? backwards : forwards;
  const angleCount = 180 / stepDegrees + 1;
  const sensitivities = after("<sensitivity>");
  const hasSensitivities = sensitivities?.cells.length === bandLines.length;

  const bands = bandLines.map(({ heading, rows }, band) => {
    const frequencyHz = frequencyAt(heading, 1);
    if (rows.length !== listed.length) {
      throw new InputError(
        `${heading.place}: the ${frequencyHz} Hz band has ${counted(rows.length, "arc")}, and the symmetry <${symmetry}> ` +
          `needs ${listed.length}. The file may be cut off. Export it again.`,
      );
    }
    const known = rows.flatMap((row, index) => {
      const count = isHalf && row.cells.length !== angleCount ? 90 / stepDegrees + 1 : angleCount;
      const given = arcLevelsDb(row, 0, count).map((db) => sign * db);
      const levelsDb = [...given, ...Array(angleCount - count).fill(given[0] + SILENCE_DB)];
      return [listed[index], ...mirrors(listed[index])].map((arc) => ({ degrees: arc + turnDegrees, levelsDb }));
    });
    const sensitivityDb =
      hasSensitivities && isNumber(sensitivities.cells[band]) ? decibelsAt(sensitivities, band) : undefined;
    return {
      frequencyHz,
      levelsDb: range(0, 360 - stepDegrees, stepDegrees).map((arc) => arcAt(known, arc)),
      sensitivityDb,
    };
  });
  const lastBand = after("<maxband>");
  if (
    !after("<clf1end>") &&
    !after("<clf2end>") &&
    lastBand &&
    numberAt(lastBand, 0) > bands[bands.length - 1].frequencyHz
  ) {
    throw new InputError(`${fileName}: it is cut off before its <MAXBAND>. Export it again.`);
  }
  const warnings: string[] = [];
  if (!hasSensitivities && sensitivities?.cells.some(isNumber)) {
    warnings.push(`${sensitivities.place}: <SENSITIVITY> does not have a value for each band, so it is not used.`);
  }
  if (after("<part>")) warnings.push(`${fileName}: it is one part of a loudspeaker, and is used without the others.`);
  const power = after("<power>");
  return { bands, maxPowerWatts: power && isNumber(power.cells[0]) ? numberAt(power, 0) : undefined, warnings };
}

function findBands(lines: readonly TextLine[], fileName: string): { heading: TextLine; rows: TextLine[] }[] {
  const bands: { heading: TextLine; rows: TextLine[] }[] = [];
  let rows: TextLine[] = [];
  for (const line of lines) {
    // Rows under any other tag, such as phases, are passed over, and so are lines of words alone.
    if (line.cells[0].startsWith("<")) rows = [];
    else if (line.cells.some(isNumber)) rows.push(line);
    if (line.cells[0] === "<band>") bands.push({ heading: line, rows });
  }
  if (bands.length === 0) throw new InputError(`${fileName}: it has no <BAND>, and so no balloon. Export it again.`);
  return bands;
}

/** What follows a tag on its line. */
function cellsAfter(lines: readonly TextLine[], tag: string): TextLine | undefined {
  const line = lines.find(({ cells }) => cells[0].startsWith("<") && cells.includes(tag));
  return line && { place: line.place, cells: line.cells.slice(line.cells.indexOf(tag) + 1) };
}

/** The first of the words is the default. */
function choose<Word extends string>(line: TextLine | undefined, words: readonly Word[]): Word {
  if (!line?.cells.length) return words[0];
  const word = words.find((known) => line.cells[0] === `<${known}>` || line.cells[0] === known);
  if (word) return word;
  throw new InputError(
    `${line.place}: ${quote(line.cells[0])} must be one of ${words.map((known) => `<${known}>`).join(", ")}.`,
  );
}

/** An arc's levels, between those of the nearest known arc on either side. */
function arcAt(known: readonly { degrees: number; levelsDb: number[] }[], degrees: number): number[] {
  const before = known.reduce((a, b) => (wrap(degrees - b.degrees) < wrap(degrees - a.degrees) ? b : a));
  const after = known.reduce((a, b) => (wrap(b.degrees - degrees) < wrap(a.degrees - degrees) ? b : a));
  const [behind, ahead] = [wrap(degrees - before.degrees), wrap(after.degrees - degrees)];
  if (behind === 0) return before.levelsDb;
  return before.levelsDb.map((db, angle) => db + (behind / (behind + ahead)) * (after.levelsDb[angle] - db));
}
