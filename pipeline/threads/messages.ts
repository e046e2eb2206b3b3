import type { Batch } from "../../tracing/scattered/batch.ts";

/** A batch, without the tree and the plan if they are those of the batch before. */
export type BatchMessage = Omit<Batch, "tree" | "plan"> & Partial<Batch>;

export type ErrandName = "finder" | "edges" | "estimate" | "responses" | "mix" | "encode";

export interface ErrandMessage {
  errand: ErrandName;
  order: unknown;
}

/** An errand that failed has none. */
export interface ErrandReply {
  answer?: unknown;
}
