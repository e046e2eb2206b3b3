import { EventEmitter, once } from "node:events";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { RESULTS_FILE } from "../../../pipeline/formats/read-result.ts";
import { createTracePool } from "../../../pipeline/threads/trace-pool.ts";
import type { RunOptions } from "../../../pipeline/trace/trace-scene.ts";
import { Refusal } from "../../serve/messages.ts";
import type { Design } from "./design.ts";
import { DesignSession } from "./editing/session.ts";
import { resultLabels, type ViewInputs } from "./find-inputs.ts";
import { openResult } from "./result-design.ts";
import type { DesignEntry, Task, ViewState } from "./types.ts";
import { Watcher } from "./watcher.ts";

const PATIENCE_MILLISECONDS = 25_000;

/** A task's progress is told no more often than this. */
const PROGRESS_MILLISECONDS = 300;

export interface ListedDesign extends DesignEntry {
  /** Only a result has one. */
  folder?: string;
  /** An option is traced when it is first opened. */
  open(): Promise<Design>;
}

/** All the designs that the page may show, kept up with the disk. */
export class Catalogue {
  session?: DesignSession;
  private readonly results: { folder: string; design: Design }[] = [];
  private readonly watcher = new Watcher((paths) => void this.reopen(paths));
  private readonly changes = new EventEmitter().setMaxListeners(0);
  private task?: Task;
  private lastOpening: Promise<unknown> = Promise.resolve();
  /** It starts from the clock, so that a page that outlives the server takes the next one's states for newer. */
  private revision = Date.now();

  static async open({ scenePath, resultFolders }: ViewInputs): Promise<Catalogue> {
    const catalogue = new Catalogue();
    try {
      await catalogue.watcher.add(resultFolders.map((folder) => join(folder, RESULTS_FILE)));
      for (const folder of resultFolders) catalogue.results.push({ folder, design: await openResult(folder) });
      if (scenePath !== undefined) await catalogue.openScene(scenePath);
      return catalogue;
    } catch (error) {
      await catalogue.close();
      throw error;
    }
  }

  /** Opens a scene in place of the one that is open, whose unsaved edits stay beside its file. */
  openScene(path: string, { mends = false } = {}): Promise<void> {
    const opened = this.lastOpening.then(async () => {
      const earlier = this.session;
      if (earlier && resolve(earlier.path) === resolve(path)) return;
      this.session = await DesignSession.open(path, () => this.announce(), mends);
      this.announce();
      await earlier?.close();
    });
    this.lastOpening = opened.catch(() => undefined);
    return opened;
  }

  find(id: string | null): ListedDesign {
    const design = this.designs.find((each) => each.id === id);
    if (!design) throw new Refusal(404, "That design is not there, or no longer. Reload the page.");
    return design;
  }

  /** Runs one long piece of work at a time, and shows its progress on the page. */
  async runTask<Result>(signal: AbortSignal, work: (options: RunOptions) => Promise<Result>): Promise<Result> {
    if (this.task)
      throw new Refusal(409, "auralize is busy with an export or with advice. Try again once that is done.");
    let toldAt = 0;
    const onProgress = (fraction: number, activity: string): void => {
      if (!this.task || (activity === this.task.activity && Date.now() - toldAt < PROGRESS_MILLISECONDS)) return;
      [this.task, toldAt] = [{ activity, fraction }, Date.now()];
      this.announce();
    };
    this.task = { activity: "Starting", fraction: 0 };
    this.announce();
    const runner = createTracePool(availableParallelism());
    try {
      return await work({ runner, signal, onProgress });
    } finally {
      await runner.close();
      this.task = undefined;
      this.announce();
    }
  }

  get designs(): ListedDesign[] {
    const labels = resultLabels(
      this.results.map(({ folder }) => folder),
      this.results.map(({ design }) => design.details.results.name),
      this.session?.designs.map(({ label }) => label),
    );
    const results = this.results.map(({ folder, design }, index): ListedDesign => {
      const { revision } = design;
      return { id: String(index), kind: "result", label: labels[index], revision, folder, open: async () => design };
    });
    return [...(this.session?.designs ?? []), ...results];
  }

  get state(): ViewState {
    const designs = this.designs.map(({ open: _open, folder: _folder, ...entry }) => entry);
    return { revision: this.revision, designs, editing: this.session?.state, task: this.task };
  }

  /** The state, as soon as it is not the one that the caller has, or before a browser would give up waiting. */
  async stateAfter(revision: number, signal: AbortSignal): Promise<ViewState> {
    if (revision !== this.revision) return this.state;
    const patience = new AbortController();
    const stopWaiting = (): void => patience.abort();
    const timer = setTimeout(stopWaiting, PATIENCE_MILLISECONDS);
    signal.addEventListener("abort", stopWaiting);
    await once(this.changes, "change", patience).catch(() => undefined);
    clearTimeout(timer);
    return this.state;
  }

  async close(): Promise<void> {
    this.watcher.close();
    await this.lastOpening;
    await this.session?.close();
  }

  private async reopen(changedPaths: readonly string[]): Promise<void> {
    for (const result of this.results.filter(({ folder }) => changedPaths.includes(join(folder, RESULTS_FILE)))) {
      // A folder that has gone keeps its figures. Whatever else is asked of it gets an error of its own.
      result.design = await openResult(result.folder).catch(() => result.design);
    }
    this.announce();
  }

  private announce(): void {
    this.revision++;
    this.changes.emit("change");
  }
}
