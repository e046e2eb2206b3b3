const FAREWELL_MILLISECONDS = 3000;

/** A command waits for as long as Redis is away, so whoever may have to stop waits for it through this. */
export function unlessAborted<Value>(work: Promise<Value>, ...signals: AbortSignal[]): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signals.find(({ aborted }) => aborted)?.reason);
    for (const signal of signals) signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => {
      for (const signal of signals) signal.removeEventListener("abort", abort);
    });
    if (signals.some(({ aborted }) => aborted)) abort();
  });
}

/** For tidying up, which must not hang on a server that has gone. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  await unlessAborted(work, AbortSignal.timeout(FAREWELL_MILLISECONDS)).catch(() => undefined);
}
