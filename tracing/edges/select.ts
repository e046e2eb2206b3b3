import { FAINTEST_EDGE_SHARE, MAX_EXAMINED_PER_EDGE_PATH } from "../tuning.ts";

export interface Ranked {
  /** Of its pressure, if it is in sight. */
  estimate: number;
}

export interface Selection<Candidate> {
  chosen: { candidate: Candidate; weight: number }[];
  /** The greatest pressure of any path, as far as it is known. */
  strongest: number;
}

/**
 * The strongest of the candidates that are in sight, which `inSight` says of a batch at a time. Those that only just
 * get in have a weight near zero, so that none appears or vanishes at once when the receiver moves.
 */
export function selectStrongest<Candidate extends Ranked>(
  candidates: Candidate[],
  inSight: (batch: Candidate[]) => boolean[],
  maxCount: number,
  strongestOther: number,
): Selection<Candidate> {
  candidates.sort((a, b) => b.estimate - a.estimate);
  const kept: Candidate[] = [];
  const strongest = (): number => Math.max(strongestOther, kept[0]?.estimate ?? 0);
  const limit = Math.min(candidates.length, MAX_EXAMINED_PER_EDGE_PATH * maxCount);
  let next = 0;
  while (next < limit && kept.length <= maxCount && candidates[next].estimate > FAINTEST_EDGE_SHARE * strongest()) {
    const batch = candidates.slice(next, Math.min(limit, next + Math.max(16, maxCount + 1 - kept.length)));
    const seen = inSight(batch);
    kept.push(...batch.filter((_, index) => seen[index]));
    next += batch.length;
  }
  const floor = Math.max(FAINTEST_EDGE_SHARE * strongest(), (kept[maxCount] ?? candidates[limit])?.estimate ?? 0);
  const chosen = kept
    .filter(({ estimate }) => estimate > floor)
    .map((candidate) => ({ candidate, weight: Math.min(1, Math.log2(candidate.estimate / floor)) }));
  return { chosen, strongest: strongest() };
}
