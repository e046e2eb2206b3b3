import { measureQueues } from "../queues.ts";

/** Workers write their results themselves. */
export const run = () => measureQueues(true);
