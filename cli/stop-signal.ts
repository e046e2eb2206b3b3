import { constants } from "node:os";
import { isatty } from "node:tty";

/** Aborts at Ctrl-C or a request to end, with the exit code that a shell expects. A second one exits at once. */
export function listenForStop(): AbortSignal {
  const controller = new AbortController();
  // Node undoes what nohup does to SIGHUP. A run that has been detached from the terminal is meant to outlive it.
  const isDetached = ![0, 1, 2].some(isatty);
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(name, () => {
      if (name === "SIGHUP" && isDetached) return;
      process.exitCode = 128 + constants.signals[name];
      if (controller.signal.aborted) process.exit();
      controller.abort();
    });
  }
  return controller.signal;
}
