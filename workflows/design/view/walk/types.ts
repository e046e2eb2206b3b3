import type { Room } from "../../../../geometry/room.ts";
import type { Listener } from "../../../../render/synthesis/listener.ts";
import type { TraceJob } from "../../../../tracing/job.ts";
import type { WaveRequest } from "../../../../waves/plan.ts";

/** All that the page needs to trace a design for itself while the user walks through it. */
export interface WalkScene {
  room: Room;
  isOpen: boolean;
  /** In the scene's order. The jobs have no receivers. */
  sources: { name: string; job: TraceJob }[];
  listener: Listener;
  /** Unless the scene wants none. */
  waves?: WaveRequest & { matchDecay: boolean };
  /** What is heard otherwise than in the scene's own files. */
  notes: string[];
}
