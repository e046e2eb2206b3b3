import type { SoundField } from "../../acoustics/sound-field.ts";
import type { LoadedScene } from "../../scene/check-scene.ts";
import type { Batch } from "../../tracing/scattered/batch.ts";
import type { ReceiverListener } from "../responses/make-responses.ts";

/** A batch, without the tree and the plan if they are those of the batch before. */
export type BatchMessage = Omit<Batch, "tree" | "plan"> & Partial<Batch>;

/** A field to be made into responses. A worker loads the scene's layout or head itself, once for each run. */
export interface ResponseOrder {
  runId: string;
  loaded: LoadedScene;
  field: SoundField;
  listener: ReceiverListener;
}
