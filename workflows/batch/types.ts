/** `parameters` leaves out all sound: a job's folder holds only results.json and the seat map. */
export type BatchContent = "everything" | "parameters";

/** A cell of the table. A swept list or object stands as its JSON. */
export type SweptValue = string | number | boolean | null;

/** The `index`th of `count`, from 1. */
export interface Shard {
  index: number;
  count: number;
}

/** batch.json. It holds no date or timing, so the same batch always gives the same bytes. */
export interface BatchIndex {
  version: number;
  /** Such as "auralize 0.1.0". */
  generator: string;
  /** A hash of every job's name and inputs. Shards belong together only if theirs are equal. */
  identity: string;
  content: BatchContent;
  /** Only in the index of one shard. */
  shard?: Shard;
  /** The names of what was swept, in the order of the table's columns. */
  swept: string[];
  /** Whether any job has sources or receivers at random places. */
  hasRandomPositions: boolean;
  /** In the order of the table. */
  jobs: JobEntry[];
}

export interface JobEntry {
  name: string;
  /** Its result's folder, from that of the index, with `/` between the parts. */
  folder: string;
  /** The scene or sweep that it came from, as the command named it. */
  file: string;
  /** In the order of `swept`. Null where this job has none. */
  values: SweptValue[];
  /** `pending` is a job that a stopped run did not reach. */
  status: "done" | "failed" | "pending";
  /** Why it failed. */
  cause?: string;
}
