import { measureQueues } from "../queues.ts";

/** Results go through Redis. */
export const run = () => measureQueues(false);
