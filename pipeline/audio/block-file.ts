import { closeSync, openSync, writeFile, writeFileSync } from "node:fs";
import { promisify } from "node:util";

/** A file up to this size is written sooner than another thread could be woken for it. */
const LEAST_BACKGROUND_BYTES = 2 ** 19;

/** A new file that is written in the background, one block while the next is being made. */
export class BlockFile {
  private readonly buffers = [new Uint8Array(0), new Uint8Array(0)];
  private readonly descriptor: number;
  private byteCount = 0;
  private writing: Promise<void> = Promise.resolve();

  constructor(path: string) {
    this.descriptor = openSync(path, "w");
  }

  /** Adds `byteCount` bytes, which `fill` supplies. A failure may show only at the next call, or on closing. */
  async append(byteCount: number, fill: (bytes: Uint8Array<ArrayBuffer>) => void): Promise<void> {
    this.buffers.reverse();
    if (this.buffers[0].length < byteCount) this.buffers[0] = new Uint8Array(byteCount);
    const bytes = this.buffers[0].subarray(0, byteCount);
    fill(bytes);
    await this.writing;
    this.byteCount += byteCount;
    if (this.byteCount < LEAST_BACKGROUND_BYTES) return writeFileSync(this.descriptor, bytes);
    this.writing = promisify(writeFile)(this.descriptor, bytes);
    this.writing.catch(() => undefined);
  }

  async close(): Promise<void> {
    try {
      await this.writing;
    } finally {
      closeSync(this.descriptor);
    }
  }
}
