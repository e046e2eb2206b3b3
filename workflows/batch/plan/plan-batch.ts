import { createHash } from "node:crypto";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { AURALIZE_VERSION } from "../../../base/version.ts";
import { BATCH_FORMAT } from "../folder/batch-index.ts";
import { isUpToDate } from "../folder/job-folder.ts";
import { jobsOfShard } from "../folder/shards.ts";
import type { BatchContent, BatchIndex, JobEntry, Shard } from "../types.ts";
import { InputHashes, type JobInputs } from "./inputs.ts";
import type { Job } from "./job.ts";
import { type Failure, failureOf, type Task } from "./task.ts";

export interface PlannedJob {
  job: Job;
  /** Its line of the index, which the run fills in. */
  entry: JobEntry;
  keys?: Pick<JobInputs, "fingerprint" | "modelKey" | "traceKey">;
  isPlacedAtRandom?: boolean;
  /** A fault that was found without running it. */
  failure?: Failure;
}

export interface PlanOptions {
  content: BatchContent;
  shard?: Shard;
  /** Stops the run. The tables then hold the jobs that are done. */
  signal: AbortSignal;
}

async function judge(job: Job, inputs: InputHashes): Promise<Omit<PlannedJob, "job" | "entry">> {
  try {
    const scene = job.scene();
    const { fingerprint, modelKey, traceKey } = await inputs.describe(scene);
    return { keys: { fingerprint, modelKey, traceKey }, isPlacedAtRandom: scene.placement !== undefined };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

/** Every job of a batch or shard, judged by the content of its inputs. */
export class BatchPlan {
  readonly #traceCounts = new Map<string | undefined, number>();

  private constructor(
    readonly index: BatchIndex,
    readonly jobs: readonly PlannedJob[],
    readonly inputs: InputHashes,
  ) {}

  /** A shard plans every job too, since the batch's identity and columns depend on them all. */
  static async of(jobs: readonly Job[], { content, shard, signal }: PlanOptions): Promise<BatchPlan> {
    const inputs = new InputHashes(content);
    const swept = [...new Set(jobs.flatMap(({ values }) => [...values.keys()]))];
    const identity = createHash("sha256");
    const planned: PlannedJob[] = [];
    for (const job of jobs) {
      // Without this, a large sweep would keep signals and timers waiting.
      await nextTurn();
      signal.throwIfAborted();
      const values = swept.map((column) => job.values.get(column) ?? null);
      const entry: JobEntry = { name: job.name, folder: job.name, file: job.file, values, status: "pending" };
      const judged = await judge(job, inputs);
      identity.update(JSON.stringify([job.name, values, judged.keys?.fingerprint]));
      planned.push({ job, entry, ...judged });
    }
    const own = jobsOfShard(planned, shard);
    const index: BatchIndex = {
      version: BATCH_FORMAT.version,
      generator: `auralize ${AURALIZE_VERSION}`,
      identity: identity.digest("hex"),
      content,
      shard,
      swept,
      hasRandomPositions: planned.some(({ isPlacedAtRandom }) => isPlacedAtRandom),
      jobs: own.map(({ entry }) => entry),
    };
    return new BatchPlan(index, own, inputs);
  }

  /** Marks the jobs that are up to date in `folder`. Gives the others, with those that share a model or trace together. */
  async findWork(folder: string | undefined, signal: AbortSignal): Promise<PlannedJob[]> {
    const byModel = new Map<string | undefined, Map<string | undefined, PlannedJob[]>>();
    for (const planned of this.jobs) {
      signal.throwIfAborted();
      const { entry, keys } = planned;
      if (folder !== undefined && keys && (await isUpToDate(join(folder, entry.folder), keys.fingerprint))) {
        entry.status = "done";
        continue;
      }
      const byTrace = byModel.get(keys?.modelKey) ?? new Map<string | undefined, PlannedJob[]>();
      const group = byTrace.get(keys?.traceKey) ?? [];
      byModel.set(keys?.modelKey, byTrace.set(keys?.traceKey, group));
      this.#traceCounts.set(keys?.traceKey, group.push(planned));
    }
    return [...byModel.values()].flatMap((byTrace) => [...byTrace.values()].flat());
  }

  /** The job as an executor takes it, and the path of each of its files by hash. */
  async taskFor({ job }: PlannedJob): Promise<{ task: Task; inputPaths: Map<string, string> }> {
    const scene = job.scene();
    const { files, companions, fingerprint, modelKey, traceKey } = await this.inputs.describe(scene);
    const task: Task = {
      ...scene,
      content: this.index.content,
      fingerprint,
      modelKey,
      traceKey: (this.#traceCounts.get(traceKey) ?? 0) > 1 ? traceKey : undefined,
      hashes: files.map(({ name, sha256 }) => [name, sha256]),
      companions: companions.map(({ name, sha256 }) => [name, sha256]),
    };
    return { task, inputPaths: new Map([...files, ...companions].map(({ sha256, path }) => [sha256, path])) };
  }
}
