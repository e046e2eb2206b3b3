/** One row of a delimited file. A quoted cell may carry it over several lines. */
export interface CsvRecord {
  /** Where it starts, counted from 1. */
  line: number;
  /** Unquoted and trimmed. */
  cells: string[];
  /** In a workbook, the same cells with their numbers as numbers. */
  values?: readonly (string | number)[];
  /** What follows its last cell. */
  ending: "line-break" | "end-of-file" | "open-quote";
}

interface Cell {
  text: string;
  end: number;
}

/** The records of `text`, whose lines end in LF. A quote inside a bare cell, as in `2" foam`, is text. */
export function* splitRecords(text: string, delimiter: string): Generator<CsvRecord> {
  let line = 1;
  let position = 0;
  while (position < text.length) {
    const start = position;
    const cells: string[] = [];
    do {
      const cell = readCell(text, position, delimiter);
      if (cell === undefined) return yield { line, cells, ending: "open-quote" };
      cells.push(cell.text.trim());
      position = cell.end + 1;
    } while (text[position - 1] === delimiter);
    yield { line, cells, ending: position > text.length ? "end-of-file" : "line-break" };
    for (let index = start; index < position; index++) if (text[index] === "\n") line++;
  }
}

function readCell(text: string, start: number, delimiter: string): Cell | undefined {
  let first = start;
  while (text[first] === " ") first++;
  if (text[first] !== '"') return readBare(text, first, delimiter);
  let closing = text.indexOf('"', first + 1);
  while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
  if (closing < 0) return undefined;
  const rest = readBare(text, closing + 1, delimiter);
  return { text: text.slice(first + 1, closing).replaceAll('""', '"') + rest.text, end: rest.end };
}

function readBare(text: string, start: number, delimiter: string): Cell {
  let end = start;
  while (end < text.length && text[end] !== delimiter && text[end] !== "\n") end++;
  return { text: text.slice(start, end), end };
}
