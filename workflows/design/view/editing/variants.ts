import { availableParallelism } from "node:os";
import { setTimeout } from "node:timers/promises";
import { sha256 } from "../../../../pipeline/files/hash.ts";
import { resolveScenePath } from "../../../../pipeline/inputs/load-scene.ts";
import { prepareModel } from "../../../../pipeline/inputs/prepare-model.ts";
import { createTracePool } from "../../../../pipeline/threads/trace-pool.ts";
import { checkScene, type LoadedScene, type ScenePlace } from "../../../../scene/check-scene.ts";
import { withPanels } from "../../../../scene/panels.ts";
import type { PreparedModel } from "../../../../scene/prepared-model.ts";
import { listSceneFiles } from "../../../../scene/scene-files.ts";
import type { SceneInput } from "../../../../scene/schema.ts";
import type { Stage } from "../types.ts";
import type { Watcher } from "../watcher.ts";
import { ProgressiveDesign } from "./progressive-design.ts";

/** Refining waits this long, which leaves the processor to the page while it makes the estimate's sound. */
const REFINE_AFTER_MILLISECONDS = 400;
/** Traces that are no longer listed, kept so that Undo is instant. */
const MAX_SPARE_TRACES = 3;
const MAX_MODELS = 2;

/** The traces of a scene's variants. Each is estimated when it is first asked for, and then refined in the background. */
export class Variants {
  readonly place: ScenePlace;
  private readonly watcher: Watcher;
  private readonly runner = createTracePool(availableParallelism());
  /** In both, the last that was asked for comes last. */
  private readonly traces = new Map<string, ProgressiveDesign>();
  private readonly models = new Map<string, PreparedModel>();
  private listedKeys: readonly string[] = [];
  /** Rises when a file that the scene names has changed. */
  private generation = 0;
  private refinement = new AbortController();

  constructor(place: ScenePlace, watcher: Watcher) {
    this.place = place;
    this.watcher = watcher;
  }

  keyOf(variant: SceneInput): string {
    return `${this.generation} ${sha256(JSON.stringify(variant))}`;
  }

  at(key: string): ProgressiveDesign | undefined {
    return this.traces.get(key);
  }

  async estimate(variant: SceneInput): Promise<ProgressiveDesign> {
    const key = this.keyOf(variant);
    const design = this.traces.get(key) ?? (await this.traceAnew(variant));
    this.traces.delete(key);
    this.traces.set(key, design);
    return design;
  }

  private async traceAnew(variant: SceneInput): Promise<ProgressiveDesign> {
    const loaded = checkScene(variant, this.place);
    const earlier = [...this.traces].flatMap(([key, design]) => (key.startsWith(`${this.generation} `) ? design : []));
    return ProgressiveDesign.estimate(loaded, await this.modelFor(loaded), { runner: this.runner }, earlier);
  }

  private async modelFor(loaded: LoadedScene): Promise<PreparedModel> {
    await this.watcher.add(listSceneFiles(loaded.scene).map((name) => resolveScenePath(loaded, name)));
    const settings = JSON.stringify(loaded.scene.model);
    const model = this.models.get(settings) ?? (await prepareModel(loaded));
    await this.watcher.add(model.files.map(({ path }) => path));
    const panelled = withPanels(model, loaded);
    this.models.delete(settings);
    this.models.set(settings, panelled);
    for (const oldest of [...this.models.keys()].slice(0, -MAX_MODELS)) this.models.delete(oldest);
    return panelled;
  }

  /** Says which variants the page can show now. Only those are refined. */
  list(keys: readonly string[]): void {
    this.listedKeys = keys;
    const spare = [...this.traces.keys()].filter((key) => !keys.includes(key));
    for (const key of spare.slice(0, -MAX_SPARE_TRACES)) this.traces.delete(key);
  }

  filesChanged(paths: readonly string[]): void {
    this.generation++;
    for (const [settings, { files }] of this.models) {
      if (files.some(({ path }) => paths.includes(path))) this.models.delete(settings);
    }
  }

  get stage(): Stage {
    return this.nextToRefine()?.stage ?? "complete";
  }

  /** The figures of all come before the seat map of any. */
  private nextToRefine(): ProgressiveDesign | undefined {
    const listed = [...this.traces].flatMap(([key, design]) => (this.listedKeys.includes(key) ? design : []));
    const at = (stage: Stage): ProgressiveDesign | undefined => listed.findLast((design) => design.stage === stage);
    return at("estimated") ?? at("refined");
  }

  /** Goes on until all are complete, or until `pause`. */
  async refine(onStep: () => void): Promise<void> {
    this.refinement = new AbortController();
    const { signal } = this.refinement;
    try {
      await setTimeout(REFINE_AFTER_MILLISECONDS, undefined, { signal });
      for (let design = this.nextToRefine(); design && !signal.aborted; design = this.nextToRefine()) {
        await design.refine({ runner: this.runner, signal });
        onStep();
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  pause(): void {
    this.refinement.abort();
  }

  close(): Promise<void> {
    return this.runner.close();
  }
}
