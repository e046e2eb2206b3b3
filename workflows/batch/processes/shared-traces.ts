import { rmSync } from "node:fs";
import { join } from "node:path";
import type { SharedTrace } from "./trace-files.ts";

/** One job's use of a shared trace. */
export interface TraceTurn {
  trace: SharedTrace;
  /** Only for the job that is to save it. */
  markSaved?(): void;
  leave(): void;
}

interface Entry {
  folder: string;
  userCount: number;
  /** False if the job that was to save it failed. */
  saved: Promise<boolean>;
}

/** Of jobs with the same sound fields, the first traces and saves them, and the others wait and read them. */
export class SharedTraces {
  /** The most recently used last. */
  readonly #entries = new Map<string, Entry>();
  #madeCount = 0;

  constructor(
    private readonly workFolder: string,
    private readonly keptCount: number,
  ) {}

  async join(key: string): Promise<TraceTurn> {
    for (let entry = this.#entries.get(key); entry; entry = this.#entries.get(key)) {
      entry.userCount++;
      this.#entries.delete(key);
      this.#entries.set(key, entry);
      if (await entry.saved) return this.#follow(entry);
    }
    return this.#lead(key);
  }

  #follow(entry: Entry): TraceTurn {
    return { trace: { folder: entry.folder, isSaved: true }, leave: () => this.#release(entry) };
  }

  #lead(key: string): TraceTurn {
    let settle: (isSaved: boolean) => void = () => undefined;
    const saved = new Promise<boolean>((resolve) => {
      settle = resolve;
    });
    const entry = { folder: join(this.workFolder, `trace-${this.#madeCount++}`), userCount: 1, saved };
    this.#entries.set(key, entry);
    let isSaved = false;
    return {
      trace: { folder: entry.folder, isSaved: false },
      markSaved(): void {
        isSaved = true;
        settle(true);
      },
      leave: (): void => {
        if (!isSaved) this.#remove(key, entry);
        settle(false);
        this.#release(entry);
      },
    };
  }

  #release(entry: Entry): void {
    entry.userCount--;
    for (const [key, old] of this.#entries) {
      if (old.userCount === 0 && this.#entries.size > this.keptCount) this.#remove(key, old);
    }
  }

  #remove(key: string, { folder }: Entry): void {
    this.#entries.delete(key);
    rmSync(folder, { recursive: true, force: true });
  }
}
