import { InputError } from "../../base/input-error.ts";
import { quote } from "../../base/wording.ts";
import { checkDecibels } from "../values.ts";

export interface TextLine {
  place: string;
  /** In lower case, and without quotes or degree signs. There is at least one. */
  cells: string[];
}

/** Whatever a code page has made of it. */
const DEGREE_SIGN = /(?<=\d)\P{ASCII}+(?=["\s,;])/gu;

/**
 * The lines of a CLF or EASE file that hold anything once `comment` is taken off. Spreadsheets save both with any
 * separator, and with decimal commas where that is not a comma.
 */
export function splitLines(text: string, fileName: string, comment: RegExp): TextLine[] {
  return text.split(/\r\n?|\n/).flatMap((whole, index) => {
    const line = whole
      .normalize("NFKC")
      .replace(comment, "")
      .replace(DEGREE_SIGN, "")
      .replaceAll('"', "")
      .replaceAll("−", "-")
      .trim();
    const hasDecimalCommas = /[\t;]/.test(line) && !/,\s/.test(line);
    const cells = (hasDecimalCommas ? line.replace(/(?<=\d),(?=\d)/g, ".") : line).toLowerCase().match(/[^\s,;]+/g);
    return cells ? { place: `${fileName}, line ${index + 1}`, cells: [...cells] } : [];
  });
}

export function isNumber(cell: string | undefined): boolean {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/.test(cell ?? "");
}

export function numberAt({ place, cells }: TextLine, column: number): number {
  if (isNumber(cells[column])) return Number(cells[column]);
  throw new InputError(
    `${place}: it has ${quote(cells[column] ?? "")} in place of a number. Mend it, or export the file again.`,
  );
}

export function decibelsAt(line: TextLine, column: number): number {
  return checkDecibels(numberAt(line, column), `${line.place}: a level`);
}

export function frequencyAt(line: TextLine, column: number): number {
  const frequencyHz = numberAt(line, column);
  // "1,000" has been split, and "1.000" read as 1.
  if (frequencyHz >= 16 && frequencyHz <= 50_000 && line.cells[column + 1] !== "000") return frequencyHz;
  throw new InputError(
    `${line.place}: the band is ${frequencyHz} Hz. Write it in hertz, with no separator, as in 1000.`,
  );
}

/** The levels along one arc, which begin at `firstColumn`. */
export function arcLevelsDb(line: TextLine, firstColumn: number, count: number): number[] {
  const found = line.cells.length - firstColumn;
  if (found !== count) {
    throw new InputError(`${line.place}: the arc has ${found} levels, and needs ${count}. Export the file again.`);
  }
  return Array.from({ length: count }, (_, angle) => decibelsAt(line, firstColumn + angle));
}
