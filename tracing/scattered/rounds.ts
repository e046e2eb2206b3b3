import { mixSeeds } from "../../base/random.ts";
import type { Tree } from "../engine/tree.ts";
import { GROUP_COUNT } from "../tuning.ts";
import { type BatchRunner, batchTallyLength, type Plan } from "./batch.ts";
import type { Totals } from "./totals.ts";

export interface Round {
  tree: Tree;
  plan: Plan;
  rayCount: number;
  raysPerBatch: number;
  seed: number;
}

/**
 * Adds a round of rays to the totals. How it is cut into batches, their seeds and the order in which they are summed
 * do not depend on the runner, so the result is the same on any number of threads.
 */
export async function traceRound(
  round: Round,
  totals: Totals,
  runner: BatchRunner,
  afterBatch: () => void,
): Promise<void> {
  const { tree, plan } = round;
  const batchCount = GROUP_COUNT * Math.ceil(round.rayCount / (GROUP_COUNT * round.raysPerBatch));
  const raysOf = (batch: number): number => Math.max(1, Math.floor((round.rayCount + batch) / batchCount));
  const running: Promise<Float32Array<ArrayBuffer>>[] = [];
  let started = 0;
  const start = (tallies: Float32Array<ArrayBuffer>): void => {
    const result = runner.run({
      tree,
      plan,
      rayCount: raysOf(started),
      seed: mixSeeds(round.seed, started++),
      tallies,
    });
    // If an earlier batch fails or the trace is aborted, nobody waits for this one.
    result.catch(() => undefined);
    running.push(result);
  };

  for (let batch = 0; batch < batchCount; batch++) {
    // Enough are under way that no thread waits while the oldest is being finished, and their tallies are used again.
    while (started < Math.min(batchCount, batch + 3 * runner.threadCount - 2))
      start(new Float32Array(batchTallyLength(plan)));
    const tallies = await running[batch];
    totals.add(batch % GROUP_COUNT, raysOf(batch), tallies);
    afterBatch();
    if (started < batchCount) start(tallies);
  }
}
