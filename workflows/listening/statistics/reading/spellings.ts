import { quote } from "../../../../base/wording.ts";
import type { Judgements } from "../types.ts";

/** The same for names that differ only in letter case, spacing or character width. */
export function nameKey(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ");
}

/** Spells each name as it first appears, and warns of every other spelling. */
export function unifySpellings({ ratings, abxTrials, warnings }: Judgements, fileName: string): Judgements {
  const merges: string[] = [];
  const speller = (kind: string): ((name: string) => string) => {
    const [firstByKey, known] = [new Map<string, string>(), new Map<string, string>()];
    return (name) => {
      const seen = known.get(name);
      if (seen !== undefined) return seen;
      const key = nameKey(name);
      const first = firstByKey.get(key) ?? name;
      firstByKey.set(key, first);
      known.set(name, first);
      if (first !== name) merges.push(`${fileName}: ${kind} ${quote(name)} is taken to be ${quote(first)}.`);
      return first;
    };
  };
  const [listener, stimulus, attribute] = ["listener", "stimulus", "attribute"].map(speller);
  return {
    ratings: ratings.map((row) => ({
      listener: listener(row.listener),
      stimulus: stimulus(row.stimulus),
      attribute: attribute(row.attribute),
      rating: row.rating,
    })),
    abxTrials: abxTrials.map((row) => ({
      listener: listener(row.listener),
      a: stimulus(row.a),
      b: stimulus(row.b),
      correct: row.correct,
    })),
    warnings: [...warnings, ...merges],
  };
}
