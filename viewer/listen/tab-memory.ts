import type { Judgement } from "../../workflows/listening/types.ts";

/** An answer that is being made. */
export interface PendingAnswer extends Omit<Judgement, "ratings"> {
  trial: number;
  ratings: (number | null)[];
  /** How often each of the trial's sounds was started. */
  plays: number[];
  startedAtMs: number;
}

interface Remembered {
  listener?: string;
  hasChecked?: boolean;
  draft?: PendingAnswer;
}

/** What outlives a reload. It belongs to one tab, so two listeners in one browser do not share it. */
export class TabMemory {
  readonly #key: string;
  #remembered: Remembered = {};

  constructor(fingerprint: string) {
    this.#key = `auralize-listen-${fingerprint}`;
    // A browser that forbids storage only makes the listener type their code again.
    try {
      this.#remembered = JSON.parse(sessionStorage.getItem(this.#key) ?? "{}");
    } catch {}
  }

  recall(): Remembered {
    return this.#remembered;
  }

  keep(changes: Remembered): void {
    this.#remembered = { ...this.#remembered, ...changes };
    try {
      sessionStorage.setItem(this.#key, JSON.stringify(this.#remembered));
    } catch {}
  }

  forget(): void {
    this.keep({ listener: undefined, hasChecked: undefined, draft: undefined });
  }
}
