import { realpath } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { basename, dirname } from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../../../../base/input-error.ts";
import { parseJson } from "../../../../base/json/parse-json.ts";
import { loadTable } from "../../../../pipeline/files/load-table.ts";
import { readInput } from "../../../../pipeline/files/read-input.ts";
import { writeWholeFile } from "../../../../pipeline/files/write-whole.ts";
import { resolveScenePath } from "../../../../pipeline/inputs/load-scene.ts";
import { prepareModel } from "../../../../pipeline/inputs/prepare-model.ts";
import { createTracePool } from "../../../../pipeline/threads/trace-pool.ts";
import { checkScene, type LoadedScene } from "../../../../scene/check-scene.ts";
import { formatScene } from "../../../../scene/format-scene.ts";
import { readMaterialTable } from "../../../../scene/materials/material-table.ts";
import { withPanels } from "../../../../scene/panels.ts";
import type { PreparedModel } from "../../../../scene/prepared-model.ts";
import { listSceneFiles } from "../../../../scene/scene-files.ts";
import type { SceneInput } from "../../../../scene/schema.ts";
import { SCENE_FORMAT } from "../../../../scene/schema.ts";
import { asRefusal } from "../../../serve/server.ts";
import type { ListedDesign } from "../catalogue.ts";
import type { DesignCommand, Edit, EditingState, Stage } from "../types.ts";
import { Watcher } from "../watcher.ts";
import { applyEdits } from "./edits.ts";
import { ProgressiveDesign } from "./progressive-design.ts";

/** Refining waits this long, which leaves the processor to the page while it makes the estimate's sound. */
const REFINE_AFTER_MILLISECONDS = 400;

/** A design, and the scene file that would give it. */
interface Version {
  text: string;
  progressive: ProgressiveDesign;
}

/** A scene that is open for designing: its file, the edits that are not saved yet, and the tracing of both. */
export class DesignSession {
  private readonly path: string;
  private readonly onChange: () => void;
  private readonly runner = createTracePool(availableParallelism());
  private readonly watcher = new Watcher((paths) => this.reload(paths));
  private edits: Edit[] = [];
  private current?: Version;
  /** The scene without the edits, while there are any. */
  private saved?: Version;
  /** Whether a file that the scene names has changed since those two were traced. */
  private areStale = false;
  private model?: { settings: string; value: PreparedModel };
  private problem?: string;
  private lastChange: Promise<unknown> = Promise.resolve();
  private refinement = new AbortController();
  private isClosed = false;

  private constructor(path: string, onChange: () => void) {
    this.path = path;
    this.onChange = onChange;
  }

  /** Resolves with the first estimate. `onChange` is told whenever `designs` or `state` has changed. */
  static async open(path: string, onChange: () => void): Promise<DesignSession> {
    const session = new DesignSession(path, onChange);
    try {
      await session.inTurn(() => session.rebuild([]));
      return session;
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  get designs(): ListedDesign[] {
    const { current, saved, edits } = this;
    if (!current) return [];
    const { design } = current.progressive;
    const label = edits.length > 0 ? "Edited" : design.details.results.name;
    const unedited: ListedDesign[] = saved
      ? [{ id: "saved", kind: "saved", label: "As saved", design: saved.progressive.design }]
      : [];
    return [{ id: "scene", kind: "scene", label, design }, ...unedited];
  }

  get state(): EditingState {
    const stage = this.nextToRefine()?.stage ?? "complete";
    return { fileName: basename(this.path), stage, editCount: this.edits.length, problem: this.problem };
  }

  /** Resolves once there is an estimate of the outcome. A command that is refused changes nothing. */
  carryOut(command: DesignCommand): Promise<void> {
    return this.inTurn(() => {
      if ("surface" in command || "position" in command) return this.rebuild([...this.edits, command]);
      if (command.kind === "save") return this.save();
      return this.rebuild(command.kind === "undo" ? this.edits.slice(0, -1) : []);
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.watcher.close();
    this.refinement.abort();
    await this.lastChange;
    await this.runner.close();
  }

  /** Makes one change at a time. Refining stops for it, and goes on afterwards with whatever is current. */
  private inTurn(change: () => Promise<void>): Promise<void> {
    const done = this.lastChange.then(async () => {
      this.refinement.abort();
      await change().finally(() => this.refineSoon());
      this.onChange();
    });
    this.lastChange = done.catch(() => undefined);
    return done;
  }

  private reload(changedPaths: readonly string[]): void {
    this.inTurn(() => {
      if (this.model?.value.files.some(({ path }) => changedPaths.includes(path))) this.model = undefined;
      this.areStale ||= changedPaths.some((path) => path !== this.path);
      return this.rebuild(this.edits);
    }).catch((error: unknown) => this.showProblem(error));
  }

  private showProblem(error: unknown): void {
    this.problem = asRefusal(error).message;
    this.onChange();
  }

  /** Lays `edits` over the scene file as it is now. */
  private async rebuild(edits: Edit[]): Promise<void> {
    await this.watcher.add([this.path]);
    const written = SCENE_FORMAT.migrate(parseJson(await readInput(this.path), this.path), this.path) as SceneInput;
    const loaded = this.check(written);
    const model = await this.modelFor(loaded);
    const { materials } = loaded.scene;
    const specification =
      typeof materials === "string"
        ? readMaterialTable(await loadTable(resolveScenePath(loaded, materials)), materials).specification
        : materials;
    const edited = applyEdits(written, edits, { surfaceNames: model.room.surfaceNames, specification });
    const current = await this.versionOf(edited, model);
    // The edits may be what mends the saved scene, as when a new model leaves a seat outside.
    const saved = edits.length === 0 ? undefined : await this.versionOf(written, model).catch(passOverInputError);
    Object.assign(this, { edits, current, saved, areStale: false, problem: undefined });
  }

  private check(scene: unknown): LoadedScene {
    return checkScene(scene, { folder: dirname(this.path), label: this.path });
  }

  private async modelFor(loaded: LoadedScene): Promise<PreparedModel> {
    await this.watcher.add(listSceneFiles(loaded.scene).map((name) => resolveScenePath(loaded, name)));
    const settings = JSON.stringify(loaded.scene.model);
    if (this.model?.settings !== settings) this.model = { settings, value: await prepareModel(loaded) };
    await this.watcher.add(this.model.value.files.map(({ path }) => path));
    this.model.value = withPanels(this.model.value, loaded);
    return this.model.value;
  }

  private async versionOf(scene: SceneInput, model: PreparedModel): Promise<Version> {
    const text = formatScene(scene);
    const known = this.areStale ? undefined : [this.current, this.saved].find((version) => version?.text === text);
    return (
      known ?? {
        text,
        progressive: await ProgressiveDesign.estimate(this.check(JSON.parse(text)), model, { runner: this.runner }),
      }
    );
  }

  private async save(): Promise<void> {
    // Whatever was typed into the file in the last moment is kept.
    await this.rebuild(this.edits);
    if (!this.current || this.edits.length === 0) return;
    await writeWholeFile(await realpath(this.path), this.current.text);
    this.edits = [];
    this.saved = undefined;
  }

  /** The figures of both designs come before the seat map of either. */
  private nextToRefine(): ProgressiveDesign | undefined {
    const at = (stage: Stage): ProgressiveDesign | undefined =>
      [this.current?.progressive, this.saved?.progressive].find((progressive) => progressive?.stage === stage);
    return at("estimated") ?? at("refined");
  }

  private refineSoon(): void {
    if (this.isClosed) return;
    this.refinement = new AbortController();
    const { signal } = this.refinement;
    const refine = async (): Promise<void> => {
      await setTimeout(REFINE_AFTER_MILLISECONDS, undefined, { signal });
      for (let progressive = this.nextToRefine(); progressive && !signal.aborted; progressive = this.nextToRefine()) {
        await progressive.refine({ runner: this.runner, signal });
        this.onChange();
      }
    };
    refine().catch((error: unknown) => signal.aborted || this.showProblem(error));
  }
}

function passOverInputError(error: unknown): undefined {
  if (error instanceof InputError) return undefined;
  throw error;
}
