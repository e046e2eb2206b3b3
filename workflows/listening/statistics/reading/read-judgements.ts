import { InputError } from "../../../../base/input-error.ts";
import { readTable, type Table, type TableRow, type TableSource } from "../../../../base/tables/read-table.ts";
import { quote, quoteSome } from "../../../../base/wording.ts";
import { checkLimit } from "../limits.ts";
import type { AbxTrial, Judgements, Rating } from "../types.ts";
import { readRatingCell } from "./rating-cell.ts";
import { unifySpellings } from "./spellings.ts";
import { isWebMushra, readWebMushra } from "./webmushra-results.ts";

const ALIASES = {
  listener: ["subject", "participant", "assessor", "rater", "session_uuid"],
  stimulus: ["condition", "room", "scene"],
  rating: ["score", "value"],
};
/** Columns that record how an answer came about, and are no part of it. */
const BOOKKEEPING = /^(trial|repeat|plays|seconds|answered_at|timestamp|date|comments?|notes?)$/;
/** What our own tests and webMUSHRA record beside the answers. Nobody chose to put it there, so it earns no warning. */
const RECORDED =
  /^(trial|plays|seconds|answered_at|x|answer|session_test_id|session_uuid|(rating|choice)_time|choice_reference)$/;
const KEY_COLUMNS = ["listener", "stimulus", "attribute"];
/** The attribute of a table that names none. */
const SOLE_ATTRIBUTE = "rating";

const RIGHT = /^(1|true|yes|y|correct|right)$/i;
const WRONG = /^(0|false|no|n|incorrect|wrong)$/i;

function dataColumns(table: Table, except: string[]): string[] {
  return table.columns.filter((column) => !except.includes(column) && !BOOKKEEPING.test(column));
}

/** A row a rating. */
function readLong(table: Table): Judgements {
  const hasAttribute = table.columns.includes("attribute");
  const ratings = table.rows.map((row) => ({
    listener: row.requiredText("listener"),
    stimulus: row.requiredText("stimulus"),
    attribute: hasAttribute ? row.requiredText("attribute") : SOLE_ATTRIBUTE,
    rating: readRatingCell(row, "rating"),
  }));
  return { ratings, abxTrials: [], warnings: [] };
}

/** What a cell of a wide table rates: the row names a stimulus, an attribute or neither, and the heading the rest. */
function subjectOfCell(table: Table, row: TableRow, heading: string): Pick<Rating, "stimulus" | "attribute"> {
  if (table.columns.includes("stimulus")) return { stimulus: row.requiredText("stimulus"), attribute: heading };
  if (table.columns.includes("attribute")) return { stimulus: heading, attribute: row.requiredText("attribute") };
  const opening = heading.indexOf("[");
  if (opening <= 0 || !heading.endsWith("]")) return { stimulus: heading, attribute: SOLE_ATTRIBUTE };
  return { stimulus: heading.slice(opening + 1, -1).trim(), attribute: heading.slice(0, opening).trim() };
}

/** Whether a column has words and no numbers. One with both is of ratings, and its words are faults to report. */
function holdsRemarks({ rows }: Table, column: string): boolean {
  const cells = rows.map((row) => row.peek(column));
  return cells.some((cell) => /\p{L}/u.test(cell)) && !cells.some((cell) => /^[^\p{L}\p{Nd}]*\p{Nd}/u.test(cell));
}

/** Several ratings to a row. */
function readWide(table: Table, fileName: string): Judgements {
  const candidates = dataColumns(table, KEY_COLUMNS);
  checkLimit("cells", table.rows.length * candidates.length);
  const columns = candidates.filter((column) => !holdsRemarks(table, column));
  if (columns.length === 0) {
    throw new InputError(`${fileName}: no column holds ratings. Give them as numbers, under the heading "rating".`);
  }
  const ratings = table.rows.flatMap((row) =>
    columns.map((column) => ({
      listener: row.requiredText("listener"),
      ...subjectOfCell(table, row, table.headingOf(column)),
      rating: readRatingCell(row, column),
    })),
  );
  return { ratings, abxTrials: [], warnings: [] };
}

function readAbxRow(row: TableRow): AbxTrial {
  const verdict = row.requiredText("correct");
  if (!RIGHT.test(verdict) && !WRONG.test(verdict)) {
    throw new InputError(
      `${row.place}: correct is ${quote(verdict)}. Write 1 for a right answer and 0 for a wrong one.`,
    );
  }
  const [listener, a, b] = ["listener", "a", "b"].map((column) => row.requiredText(column));
  return { listener, a, b, correct: RIGHT.test(verdict) };
}

function readByShape(table: Table, fileName: string): Judgements {
  const has = (column: string): boolean => table.columns.includes(column);
  const demand = (...columns: string[]): void => {
    const missing = columns.find((column) => !has(column));
    if (missing === undefined) return;
    throw new InputError(
      `${fileName}: there is no column ${quote(missing)} among ${quoteSome(table.headings)}. Ratings need the ` +
        'headings "listener", "stimulus", "attribute" and "rating"; ABX answers need "listener", "a", "b" and "correct".',
    );
  };
  if (isWebMushra(table)) return readWebMushra(table, fileName);
  if (has("correct")) {
    demand("a", "b");
    return { ratings: [], abxTrials: table.rows.map(readAbxRow), warnings: [] };
  }
  if (!has("rating") && !(has("stimulus") && has("attribute"))) return readWide(table, fileName);
  demand("stimulus", "rating");
  return readLong(table);
}

/** Reads ratings, long or wide, ABX answers, or webMUSHRA's results. The headings say which it is. */
export function readJudgements(source: TableSource, fileName: string): Judgements {
  const table = readTable(source, fileName, { requiredColumns: ["listener"], aliases: ALIASES });
  const judgements = table.rows.length > 0 ? readByShape(table, fileName) : undefined;
  if (!judgements || (judgements.abxTrials.length === 0 && judgements.ratings.every((row) => row.rating === null))) {
    throw new InputError(`${fileName}: it holds no answers yet. Collect some, or check that it is the right file.`);
  }
  const warnings = [...table.unusedWarnings({ except: RECORDED }), ...judgements.warnings];
  return unifySpellings({ ...judgements, warnings }, fileName);
}
