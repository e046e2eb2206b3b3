/** How long the two ends of a queue wait, in milliseconds. */
export interface QueueTiming {
  /** For a server's first answer. */
  firstAnswer: number;
  /** Between attempts to reach a server that has gone. */
  reconnect: number;
  /** Between a submitter's heartbeats. */
  heartbeat: number;
  /** Between a submitter's searches for jobs that Redis has lost. */
  review: number;
  /** Between a worker's searches for jobs whose worker was lost. */
  stallCheck: number;
  /** Before a worker asks for a job again after an error. */
  retry: number;
}

export const QUEUE_TIMING: QueueTiming = {
  firstAnswer: 5000,
  reconnect: 500,
  heartbeat: 1000,
  review: 2500,
  stallCheck: 3000,
  retry: 1000,
};
