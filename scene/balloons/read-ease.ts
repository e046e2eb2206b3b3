// EASE's text export: lines of "Key",value, and under each "Frequency" a row for each arc, headed by its angle.

import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import type { MeasuredBalloon, MeasuredBand } from "./measured-balloon.ts";
import { arcLevelsDb, decibelsAt, frequencyAt, isNumber, numberAt, splitLines, type TextLine } from "./text-lines.ts";

const STEP_DEGREES = 5;
const [ARC_COUNT, ANGLE_COUNT] = [360 / STEP_DEGREES, 180 / STEP_DEGREES + 1];

/** Arcs that differ by less than this are alike, whichever way they point. */
const ALIKE_DB = 1;

export function readEase(text: string, fileName: string): MeasuredBalloon {
  const blocks: { heading: TextLine; lines: TextLine[] }[] = [];
  const lines = splitLines(text, fileName, /^[\s"]*;.*/);
  for (const line of lines) {
    if (line.cells[0] === "frequency") blocks.push({ heading: line, lines: [] });
    else blocks.at(-1)?.lines.push(line);
  }
  if (blocks.length === 0)
    throw new InputError(`${fileName}: it has no "Frequency", and so no balloon. Export it again.`);
  const bands = blocks.map((block) => bandOf(block.heading, block.lines));
  const powers = lines
    .filter(({ cells }) => cells[0] === "maxpower" && isNumber(cells[1]))
    .map((line) => numberAt(line, 1));
  const isRound = bands.every(({ levelsDb }) =>
    levelsDb.every((arc) => arc.every((db, angle) => Math.abs(db - levelsDb[0][angle]) < ALIKE_DB)),
  );
  const orientation =
    `${fileName}: its 0° arc is taken to be the top, and 90° the loudspeaker's left. The file does not say, so ` +
    "check that against the maker's plots, and correct it with the source's roll.";
  return {
    bands,
    maxPowerWatts: powers.length > 0 ? Math.max(...powers) : undefined,
    warnings: isRound ? [] : [orientation],
  };
}

function bandOf(heading: TextLine, lines: readonly TextLine[]): MeasuredBand {
  const frequencyHz = frequencyAt(heading, 1);
  const rows = lines.filter(({ cells }) => isNumber(cells[0]));
  if (rows.length !== ARC_COUNT) {
    throw new InputError(
      `${heading.place}: the ${frequencyHz} Hz band has ${counted(rows.length, "arc")}, and needs ${ARC_COUNT}. ` +
        `The file may be cut off. Export it again, in steps of ${STEP_DEGREES}° and with no symmetry.`,
    );
  }
  const levelsDb = rows.map((row, arc) => {
    if (numberAt(row, 0) === arc * STEP_DEGREES) return arcLevelsDb(row, 1, ANGLE_COUNT);
    throw new InputError(
      `${row.place}: the arc is ${row.cells[0]}°, where ${arc * STEP_DEGREES}° is due. Export the file again.`,
    );
  });
  const sensitivity = lines.find(({ cells }) => cells[0] === "sensitivity");
  return { frequencyHz, levelsDb, sensitivityDb: sensitivity && decibelsAt(sensitivity, 1) };
}
