import { EventEmitter, once } from "node:events";
import { join } from "node:path";
import { RESULTS_FILE } from "../../../pipeline/formats/read-result.ts";
import type { Design } from "./design.ts";
import { DesignSession } from "./editing/session.ts";
import { resultLabels, type ViewInputs } from "./find-inputs.ts";
import { openResult } from "./result-design.ts";
import type { DesignEntry, ViewState } from "./types.ts";
import { Watcher } from "./watcher.ts";

const PATIENCE_MILLISECONDS = 25_000;

export interface ListedDesign extends Omit<DesignEntry, "revision"> {
  design: Design;
}

/** All the designs that the page may show, kept up with the disk. */
export class Catalogue {
  session?: DesignSession;
  private readonly results: { folder: string; design: Design }[] = [];
  private readonly watcher = new Watcher((paths) => void this.reopen(paths));
  private readonly changes = new EventEmitter().setMaxListeners(0);
  private revision = 0;

  static async open({ scenePath, resultFolders }: ViewInputs): Promise<Catalogue> {
    const catalogue = new Catalogue();
    try {
      await catalogue.watcher.add(resultFolders.map((folder) => join(folder, RESULTS_FILE)));
      for (const folder of resultFolders) catalogue.results.push({ folder, design: await openResult(folder) });
      if (scenePath !== undefined) catalogue.session = await DesignSession.open(scenePath, () => catalogue.announce());
      return catalogue;
    } catch (error) {
      await catalogue.close();
      throw error;
    }
  }

  get designs(): ListedDesign[] {
    const labels = resultLabels(
      this.results.map(({ folder }) => folder),
      this.results.map(({ design }) => design.details.results.name),
      this.session?.designs.map(({ label }) => label),
    );
    const results = this.results.map(({ design }, index): ListedDesign => {
      return { id: String(index), kind: "result", label: labels[index], design };
    });
    return [...(this.session?.designs ?? []), ...results];
  }

  get state(): ViewState {
    const designs = this.designs.map(({ design, ...entry }) => ({ ...entry, revision: design.revision }));
    return { revision: this.revision, designs, editing: this.session?.state };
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
