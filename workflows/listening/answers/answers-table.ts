import { type CsvCell, formatCsv } from "../../../base/tables/format-csv.ts";
import { attributesFor, type Manifest, readManifest, trialsOf } from "../manifest.ts";
import { type ListenerRecord, readRecords } from "./listener-files.ts";

export const RATINGS_FILE = "ratings.csv";

const HEADINGS = {
  rating: ["listener", "stimulus", "attribute", "rating", "trial", "plays", "seconds", "answered_at"],
  abx: ["listener", "a", "b", "x", "answer", "correct", "trial", "plays", "seconds", "answered_at"],
};

function rowsOf(manifest: Manifest, { listener, order, answers }: ListenerRecord): { place: number; row: CsvCell[] }[] {
  const trials = trialsOf(manifest, order);
  return answers.flatMap(({ ratings, choice, plays, seconds, answeredAt }, index) => {
    const [stimulus] = trials[index];
    const place = manifest.stimuli.indexOf(stimulus);
    const circumstances = [index + 1, plays, seconds, answeredAt];
    if (manifest.method === "abx") {
      const [a, b, x] = trials[index].map(({ name }) => name);
      const answer = choice === "A" ? a : b;
      return { place, row: [listener, a, b, x, answer, Number(answer === x), ...circumstances] };
    }
    return attributesFor(manifest, stimulus).map(({ ratedAs }, asked) => ({
      place,
      row: [listener, stimulus.scene, ratedAs, ratings[asked], ...circumstances],
    }));
  });
}

/** Everyone's answers, as the long table that `stats` reads. Stimuli are in the test's order, which `stats` keeps. */
export function formatAnswers(manifest: Manifest, records: readonly ListenerRecord[]): string {
  const rows = records.toSorted((a, b) => a.order - b.order).flatMap((record) => rowsOf(manifest, record));
  return formatCsv([HEADINGS[manifest.method], ...rows.sort((a, b) => a.place - b.place).map(({ row }) => row)]);
}

export async function readAnswersAsCsv(folder: string): Promise<string> {
  const manifest = await readManifest(folder);
  return formatAnswers(manifest, await readRecords(folder, manifest));
}
