import { stat } from "node:fs/promises";

const POLL_MILLISECONDS = 200;

async function signatureOf(path: string): Promise<string> {
  const status = await stat(path).catch(() => undefined);
  return status ? `${status.ino} ${status.size} ${status.mtimeMs}` : "missing";
}

/**
 * Tells when files have changed and then come to rest, since CAD programs save in several steps. It polls, which
 * unlike the system's notices works on network drives, and for a file that is replaced by another.
 */
export class Watcher {
  private readonly files = new Map<string, { told: string; seen: string }>();
  private readonly onChange: (paths: string[]) => void;
  private timer?: NodeJS.Timeout;

  constructor(onChange: (paths: string[]) => void) {
    this.onChange = onChange;
    this.timer = setTimeout(() => this.poll(), POLL_MILLISECONDS).unref();
  }

  /** Call this before reading a file, so that no change slips in between. */
  async add(paths: readonly string[]): Promise<void> {
    for (const path of paths.filter((each) => !this.files.has(each))) {
      const signature = await signatureOf(path);
      this.files.set(path, { told: signature, seen: signature });
    }
  }

  close(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private async poll(): Promise<void> {
    const changed: string[] = [];
    for (const [path, { told, seen }] of this.files) {
      const signature = await signatureOf(path);
      const isAtRest = signature === seen;
      if (isAtRest && signature !== told) changed.push(path);
      this.files.set(path, { told: isAtRest ? signature : told, seen: signature });
    }
    if (changed.length > 0 && this.timer) this.onChange(changed);
    this.timer?.refresh();
  }
}
