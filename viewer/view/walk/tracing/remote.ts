import type { RoomSound } from "./room-sound.ts";

/** A `RoomSound` on a thread of its own. */
export class RemoteSound {
  private readonly worker = new Worker(new URL("./room-sound.worker.ts", import.meta.url), { type: "module" });
  private readonly waiting = new Set<(error: Error) => void>();

  constructor() {
    this.worker.onerror = (): void => {
      const error = new Error("The room could not be traced. Check that auralize is still running, and try again.");
      for (const reject of this.waiting) reject(error);
    };
  }

  call<Method extends keyof RoomSound>(
    method: Method,
    ...values: Parameters<RoomSound[Method]>
  ): Promise<Awaited<ReturnType<RoomSound[Method]>>> {
    const { port1, port2 } = new MessageChannel();
    this.worker.postMessage([method, ...values], [port2]);
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      port1.onmessage = ({ data }): void => {
        this.waiting.delete(reject);
        port1.close();
        if ("error" in data) reject(new Error(data.error));
        else resolve(data.value);
      };
    });
  }

  /** Calls that are under way never settle. */
  close(): void {
    this.worker.terminate();
  }
}
