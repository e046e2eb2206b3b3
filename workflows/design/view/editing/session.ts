import { basename, dirname } from "node:path";
import { InputError } from "../../../../base/input-error.ts";
import { checkScene, type ScenePlace } from "../../../../scene/check-scene.ts";
import { editScene, variantOf } from "../../../../scene/edit-scene.ts";
import type { PreparedScene } from "../../../../scene/prepared-scene.ts";
import { isSame, valueAt } from "../../../../scene/scene-differences.ts";
import type { SceneInput } from "../../../../scene/schema.ts";
import { asRefusal } from "../../../serve/server.ts";
import type { ListedDesign } from "../catalogue.ts";
import type { DesignCommand, Edit, EditingState } from "../types.ts";
import { Watcher } from "../watcher.ts";
import { changesFor } from "./commands.ts";
import { type History, NO_HISTORY, readHistory, settingAside, writeHistory } from "./history.ts";
import { branchedOff, listVariants, savedVariant, type Variant } from "./listing.ts";
import { estimateGuessing, type Guessed, withMarkersInside } from "./mending.ts";
import type { ProgressiveDesign } from "./progressive-design.ts";
import { readAsWritten, refuseOutsideFiles, writeScene } from "./scene-file.ts";
import { HISTORY_COMMANDS, type Standing, standingOf, stepped } from "./standing.ts";
import { Variants } from "./variants.ts";

const BRING_INSIDE = "Bring sources and seats into the room";

/** A scene that is open for designing: its file, the edits that are not saved yet, and the tracing of its variants. */
export class DesignSession {
  readonly path: string;
  private readonly place: ScenePlace;
  private readonly onChange: () => void;
  private readonly watcher = new Watcher((paths) => this.reload(paths));
  private readonly variants: Variants;
  private history = NO_HISTORY;
  /** The last state that could be traced. Its scene has a guess for each surface that lacked a material. */
  private working?: Standing & { listed: (Variant & { key: string })[] };
  private readonly newSurfaces = new Set<string>();
  private movedInside: string[] = [];
  /** The scene with edits that were kept though it cannot be traced yet. */
  private untraced?: SceneInput;
  private problem?: string;
  private historyProblem?: string;
  private lastChange: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  private constructor(path: string, onChange: () => void) {
    this.path = path;
    this.place = { folder: dirname(path), label: path };
    this.onChange = onChange;
    this.variants = new Variants(this.place, this.watcher);
  }

  /**
   * Resolves with the first estimate. `onChange` is told whenever `designs` or `state` has changed. With `mends`, a
   * source or seat that is outside the room is brought in, where otherwise the scene would be refused.
   */
  static async open(path: string, onChange: () => void, mends = false): Promise<DesignSession> {
    const session = new DesignSession(path, onChange);
    try {
      await session.inTurn(async () => {
        const history = await readHistory(path);
        const now = await session.read(history);
        let opening = session.adopt(now);
        if (mends) opening = opening.catch(orElse(() => session.moveInside(now, BRING_INSIDE, now.scene)));
        if (history.unsaved.length === 0) return opening;
        await opening.catch(
          orElse(async () => session.adopt(await session.read(settingAside(history, history.unsaved)))),
        );
      });
      return session;
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  get designs(): ListedDesign[] {
    return (this.working?.listed ?? []).map(({ scene: _scene, key, ...entry }) => ({
      ...entry,
      revision: `${key} ${this.variants.at(key)?.stage ?? "estimated"}`,
      open: async () => (await this.traceOf(entry.id)).design,
    }));
  }

  get state(): EditingState | undefined {
    const { working, history } = this;
    if (!working) return undefined;
    return {
      fileName: basename(this.path),
      scene: this.untraced && isSame(this.untraced.options, working.scene.options) ? this.untraced : working.scene,
      movedInside: this.movedInside,
      stage: this.variants.stage,
      editCount: history.unsaved.length || Number(!isSame(working.scene, working.written)),
      undoLabel: history.undoable.at(-1)?.label,
      redoLabel: history.redoable.at(-1)?.label,
      setAside: history.setAside.map(({ label }) => label),
      newSurfaces: [...this.newSurfaces],
      problem: this.problem,
      historyProblem: this.historyProblem,
    };
  }

  /** One of `designs`, ready to be rendered in full. */
  async prepared(id: string): Promise<PreparedScene> {
    return (await this.traceOf(id)).prepared;
  }

  /** Resolves once there is an estimate of the outcome. A command that is refused changes nothing. */
  carryOut(command: DesignCommand): Promise<void> {
    return this.inTurn(async () => {
      const now = await this.read(this.history);
      const { written, scene } = now;
      this.movedInside = [];
      switch (command.kind) {
        case "save":
          return this.save(now);
        case "undo":
        case "redo":
        case "forget":
        case "reapply":
        case "discard":
          return this.moveTo(HISTORY_COMMANDS[command.kind](now));
        case "bring-inside":
          return this.moveInside(now, BRING_INSIDE, scene);
        case "branch":
          return this.moveTo(
            stepped(now, `Keep as ${command.name}`, branchedOff(written, scene, command.name)),
            command.name,
          );
        default:
          return this.edit(now, command);
      }
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.watcher.close();
    this.variants.pause();
    await this.lastChange;
    await this.variants.close();
  }

  /** Makes one change at a time. Refining stops for it, and goes on afterwards with whatever is current. */
  private inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const done = this.lastChange.then(async () => {
      if (this.isClosed) throw new InputError(`${this.path} is no longer open. Reload the page.`);
      this.variants.pause();
      const result = await change().finally(() => {
        if (!this.isClosed) this.variants.refine(this.onChange).catch((error: unknown) => this.showProblem(error));
      });
      this.onChange();
      return result;
    });
    this.lastChange = done.catch(() => undefined);
    return done;
  }

  private reload(changedPaths: readonly string[]): void {
    this.inTurn(async () => {
      if (changedPaths.some((path) => path !== this.path)) this.variants.filesChanged(changedPaths);
      await this.adopt(await this.read(this.history));
    }).catch((error: unknown) => this.showProblem(error));
  }

  private showProblem(error: unknown): void {
    this.problem = asRefusal(error).message;
    this.onChange();
  }

  /** Lays the unsaved edits over the scene file as it is now. */
  private async read(history: History): Promise<Standing> {
    await this.watcher.add([this.path]);
    return standingOf(await readAsWritten(this.path, this.place), history);
  }

  private async edit(now: Standing, edit: Edit): Promise<void> {
    const { option } = edit;
    const traced = await this.traceGuessing(now.scene, option).catch(passOverInputError);
    const { scene = now.scene, design = this.variants.at(this.working?.listed[0].key ?? "") } = traced ?? {};
    if (!design) throw new InputError(`${this.path} is no longer open. Reload the page.`);
    const { label, changes } = await changesFor(edit, variantOf(scene, option), design.prepared);
    const edited = editScene(scene, changes, option);
    if (!isSame(shapingOf(scene), shapingOf(edited))) return this.moveInside(now, label, edited);
    await this.moveTo(
      stepped(now, label, edited),
      Object.hasOwn(edited.options ?? {}, option ?? "") ? option : undefined,
    );
  }

  /** While the files are at fault, an edit is kept even if it does not mend them all: two seats may need moving. */
  private async moveTo(next: Standing, option?: string): Promise<void> {
    await refuseOutsideFiles(next.scene, [next.written, this.working?.scene ?? next.written], this.place);
    await this.adopt(next, option).catch(async (error: unknown) => {
      if (this.problem === undefined || !(error instanceof InputError)) throw error;
      await this.keep(next.history);
      this.untraced = next.scene;
      this.problem = error.message;
    });
  }

  private async adopt({ written, history, scene: edited }: Standing, option?: string): Promise<void> {
    checkScene(edited, this.place);
    let { scene } = await this.traceGuessing(edited);
    if (option !== undefined) ({ scene } = await this.traceGuessing(scene, option));
    const saved = savedVariant(written, scene);
    // The edits may be what mends the saved scene, as when a new model leaves a source outside.
    const isSavedSound = saved && (await this.variants.estimate(saved.scene).catch(passOverInputError));
    // Whatever was edited is refined first.
    await this.variants.estimate(variantOf(scene, option));
    const variants = [...listVariants(scene, "Base design"), ...(isSavedSound ? [saved] : [])];
    const listed = variants.map((variant) => ({ ...variant, key: this.variants.keyOf(variant.scene) }));
    this.variants.list(listed.map(({ key }) => key));
    this.working = { written, history, scene, listed };
    this.untraced = undefined;
    this.problem = undefined;
    await this.keep(history);
  }

  private async keep(history: History): Promise<void> {
    if (isSame(history, this.history)) return;
    this.history = history;
    this.historyProblem = await writeHistory(this.path, history).then(
      () => undefined,
      (error: unknown) => asRefusal(error).message,
    );
  }

  private async traceGuessing(scene: SceneInput, option?: string): Promise<Guessed> {
    const guessed = await estimateGuessing(this.variants, scene, option);
    for (const name of guessed.surfaces) this.newSurfaces.add(name);
    return guessed;
  }

  /** As `moveTo`, with whatever lies outside the room brought into it. */
  private async moveInside(now: Standing, label: string, edited: SceneInput): Promise<void> {
    await refuseOutsideFiles(edited, [now.written, now.scene], this.place);
    const { scene, moved } = await withMarkersInside(edited, this.place);
    await this.moveTo(stepped(now, label, scene));
    this.movedInside = moved;
  }

  /** An option is traced only when it is looked at. */
  private async traceOf(id: string): Promise<ProgressiveDesign> {
    const find = (): Variant & { key: string } => {
      const variant = this.working?.listed.find((each) => each.id === id);
      if (variant) return variant;
      throw new InputError("That design is no longer there. Choose another.");
    };
    return (
      this.variants.at(find().key) ??
      this.inTurn(async () => {
        if (this.problem !== undefined || !this.working) return this.variants.estimate(find().scene);
        await this.adopt(this.working, find().option);
        return this.variants.estimate(find().scene);
      })
    );
  }

  private async save(now: Standing): Promise<void> {
    await this.adopt(now);
    // Tracing takes a while, and whatever was typed into the file meanwhile is kept.
    const latest = await this.read(this.history);
    if (!isSame(latest.written, now.written)) return this.save(latest);
    const scene = this.working?.scene ?? now.scene;
    if (!isSame(scene, now.written)) await writeScene(this.path, scene);
    await this.adopt({ written: scene, scene, history: { ...this.history, unsaved: [] } });
  }
}

/** What decides where the model's walls are. */
function shapingOf({ model }: SceneInput): unknown[] {
  return ["file", "units", "up", "space"].map((key) =>
    valueAt(typeof model === "string" ? { file: model } : model, [key]),
  );
}

function orElse(next: () => Promise<void>): (error: unknown) => Promise<void> {
  return (error) => passOverInputError(error) ?? next();
}

function passOverInputError(error: unknown): undefined {
  if (error instanceof InputError) return undefined;
  throw error;
}
