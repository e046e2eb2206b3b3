/** Does a piece of work again whenever it has been asked for since it last began, and never twice at once. */
export function keepingUp(work: () => Promise<void>, report: (error: unknown) => void): () => void {
  let isWanted = false;
  let isWorking = false;
  async function run(): Promise<void> {
    isWorking = true;
    while (isWanted) {
      isWanted = false;
      await work().catch(report);
    }
    isWorking = false;
  }
  return () => {
    isWanted = true;
    if (!isWorking) void run();
  };
}
