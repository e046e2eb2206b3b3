import { quote } from "./wording.ts";

/** Longer words are no typing slips, and comparing them would take quadratic time. */
const MAX_WORD_LENGTH = 200;

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
export function editDistance(a: string, b: string): number {
  let rowBeforeLast: number[] = [];
  let lastRow = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(lastRow[j] + 1, row[j - 1] + 1, lastRow[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (isSwap) row[j] = Math.min(row[j], rowBeforeLast[j - 2] + 1);
    }
    [rowBeforeLast, lastRow] = [lastRow, row];
  }
  return lastRow[b.length];
}

/** The candidate that `word` most likely misspells, in any letter case, or undefined if none is near. */
export function nearestWord(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_WORD_LENGTH) return undefined;
  let nearest: string | undefined;
  let leastDistance = Infinity;
  for (const candidate of candidates) {
    if (candidate.length > MAX_WORD_LENGTH) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    const isNear = distance <= Math.max(1, 0.4 * Math.max(word.length, candidate.length));
    if (isNear && distance < leastDistance) [nearest, leastDistance] = [candidate, distance];
  }
  return nearest;
}

/** A sentence to append to a message, with its leading space, or "" if no candidate is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const nearest = nearestWord(word, candidates);
  return nearest === undefined ? "" : ` Did you mean ${quote(nearest)}?`;
}
