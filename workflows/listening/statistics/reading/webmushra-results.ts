import { InputError } from "../../../../base/input-error.ts";
import type { Table, TableRow } from "../../../../base/tables/read-table.ts";
import type { Judgements } from "../types.ts";
import { readRatingCell } from "./rating-cell.ts";

// The columns are those that webMUSHRA's service/write.php writes. A page's id stands for the attribute.

export function isWebMushra(table: Table): boolean {
  return table.columns.includes("session_test_id");
}

/** The questionnaire's code, or the session's where that was left blank. */
function listenerOf(row: TableRow): string {
  return row.text("listener") || row.text("session_uuid") || row.requiredText("listener");
}

/** paired_comparison.csv: webMUSHRA calls every first stimulus "reference", so the page's id names it. */
function readComparisons({ rows }: Table, fileName: string): Judgements {
  const decided = rows.filter((row) => /^(in)?correct$/i.test(row.text("choice_answer")));
  const abxTrials = decided.map((row) => ({
    listener: listenerOf(row),
    a: row.requiredText("trial_id"),
    b: row.requiredText("choice_non_reference"),
    correct: row.text("choice_answer").toLowerCase() === "correct",
  }));
  const undecided = rows.length - decided.length;
  const warnings = undecided > 0 ? [`${fileName}: trials without a choice are left out: ${undecided} in all.`] : [];
  return { ratings: [], abxTrials, warnings };
}

/** Reads mushra.csv, lss.csv, lms.csv or paired_comparison.csv. */
export function readWebMushra(table: Table, fileName: string): Judgements {
  if (table.columns.includes("choice_answer")) return readComparisons(table, fileName);
  const stimulusColumn = table.columns.includes("rating_stimulus") ? "rating_stimulus" : "stimuli";
  // A Likert page with several scales numbers its columns.
  const scales = table.columns.filter((column) => /^(rating_score|stimuli_rating\d*)$/.test(column));
  if (scales.length === 0) {
    throw new InputError(
      `${fileName}: these are results of a kind of webMUSHRA page that is not read. ` +
        "Give its mushra.csv, lss.csv, lms.csv or paired_comparison.csv.",
    );
  }
  const ratings = table.rows.flatMap((row) =>
    scales.map((column, index) => ({
      listener: listenerOf(row),
      stimulus: row.requiredText(stimulusColumn),
      attribute: row.requiredText("trial_id") + (scales.length > 1 ? ` ${index + 1}` : ""),
      rating: readRatingCell(row, column),
    })),
  );
  return { ratings, abxTrials: [], warnings: [] };
}
