import { FAINTEST_EDGE_SHARE, MAX_EXAMINED_PER_EDGE_PATH, MAX_STRONGEST_PRESSURE } from "../tuning.ts";

export interface Ranked {
  /** Of its pressure, if it is in sight. */
  estimate: number;
}

export interface Selection<Candidate> {
  chosen: { candidate: Candidate; weight: number }[];
  /** The pressure against which a path is judged faint. */
  strongest: number;
}

/** Gathers candidates, and forgets those that are too far down for `selectStrongest` to reach. */
export class Ranking<Candidate extends Ranked> {
  candidates: Candidate[] = [];
  private readonly depth: number;
  /** The candidates', in no order. */
  private readonly estimates: Float64Array;

  /** No candidate at or under `floor` is wanted. It rises as they come. */
  constructor(
    maxCount: number,
    public floor: number,
  ) {
    this.depth = MAX_EXAMINED_PER_EDGE_PATH * maxCount + 1;
    this.estimates = new Float64Array(2 * this.depth);
  }

  add(candidate: Candidate): void {
    this.estimates[this.candidates.length] = candidate.estimate;
    if (this.candidates.push(candidate) === this.estimates.length) this.forgetWeakest();
  }

  /** Keeps the stronger half. Of those that tie with its weakest, the first to come stay. */
  private forgetWeakest(): void {
    const { estimates, depth } = this;
    const floor = estimates.sort()[depth];
    let tieCount = estimates.lastIndexOf(floor) + 1 - depth;
    this.candidates = this.candidates.filter(
      ({ estimate }) => estimate > floor || (estimate === floor && tieCount-- > 0),
    );
    estimates.copyWithin(0, depth);
    this.floor = floor;
  }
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
  const strongest = (): number => Math.min(MAX_STRONGEST_PRESSURE, Math.max(strongestOther, kept[0]?.estimate ?? 0));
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
