import { realpath } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { InputError } from "../../../../base/input-error.ts";
import { parseJson } from "../../../../base/json/parse-json.ts";
import { quote } from "../../../../base/wording.ts";
import { readInput } from "../../../../pipeline/files/read-input.ts";
import { writeWholeFile } from "../../../../pipeline/files/write-whole.ts";
import { checkScene, type ScenePlace } from "../../../../scene/check-scene.ts";
import { editScene, variantOf } from "../../../../scene/edit-scene.ts";
import { formatScene } from "../../../../scene/format-scene.ts";
import { BareSurfacesError } from "../../../../scene/materials/assign-materials.ts";
import { guessMaterial } from "../../../../scene/materials/guess-material.ts";
import type { PreparedScene } from "../../../../scene/prepared-scene.ts";
import { differencesBetween, isSame } from "../../../../scene/scene-differences.ts";
import { listSceneFiles } from "../../../../scene/scene-files.ts";
import { SCENE_FORMAT, type SceneInput } from "../../../../scene/schema.ts";
import { fileWithin } from "../../../serve/files.ts";
import { asRefusal } from "../../../serve/server.ts";
import type { ListedDesign } from "../catalogue.ts";
import type { DesignCommand, Edit, EditingState } from "../types.ts";
import { Watcher } from "../watcher.ts";
import { changesFor, entriesOf } from "./commands.ts";
import {
  afterRedo,
  afterStep,
  afterUndo,
  type History,
  NO_HISTORY,
  readHistory,
  replay,
  settingAside,
  writeHistory,
} from "./history.ts";
import { listVariants, savedVariant, type Variant } from "./listing.ts";
import type { ProgressiveDesign } from "./progressive-design.ts";
import { Variants } from "./variants.ts";

/** The file, the edits, and the scene that comes of them. */
interface Standing {
  written: SceneInput;
  history: History;
  scene: SceneInput;
}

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

  /** Resolves with the first estimate. `onChange` is told whenever `designs` or `state` has changed. */
  static async open(path: string, onChange: () => void): Promise<DesignSession> {
    const session = new DesignSession(path, onChange);
    try {
      await session.inTurn(async () => {
        const history = await readHistory(path);
        await session.adopt(await session.read(history)).catch(async (error: unknown) => {
          if (history.unsaved.length === 0 || !(error instanceof InputError)) throw error;
          await session.adopt(await session.read(settingAside(history, history.unsaved)));
        });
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
      scene: working.scene,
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
      const { history, written, scene } = now;
      switch (command.kind) {
        case "save":
          return this.save(now);
        case "undo":
          return this.moveTo({ written, ...replay(written, afterUndo(history)) });
        case "redo":
          return this.moveTo({ written, ...replay(written, afterRedo(history)) });
        case "forget":
          return this.moveTo({ ...now, history: { ...history, setAside: [] } });
        case "reapply": {
          const changes = history.setAside.flatMap((step) => step.differences.map(({ at, to }) => ({ at, value: to })));
          const cleared = { ...now, history: { ...history, setAside: [] } };
          return this.moveTo(stepped(cleared, "Apply edits again", editScene(scene, changes)));
        }
        case "discard": {
          const discarded = stepped(now, "Discard all edits", written);
          return this.moveTo({ ...discarded, history: { ...discarded.history, unsaved: [] } });
        }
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
    const data = SCENE_FORMAT.migrate(parseJson(await readInput(this.path), this.path), this.path);
    checkScene(data, this.place);
    const written = data as SceneInput;
    return { written, ...replay(written, history) };
  }

  private async edit(now: Standing, edit: Edit): Promise<void> {
    const { option } = edit;
    const traced = await this.traceGuessing(now.scene, option).catch(passOverInputError);
    const { scene = now.scene, design = this.variants.at(this.working?.listed[0].key ?? "") } = traced ?? {};
    if (!design) throw new InputError(`${this.path} is no longer open. Reload the page.`);
    const { label, changes } = await changesFor(edit, variantOf(scene, option), design.prepared);
    const edited = editScene(scene, changes, option);
    await this.moveTo(
      stepped(now, label, edited),
      Object.hasOwn(edited.options ?? {}, option ?? "") ? option : undefined,
    );
  }

  /** While the files are at fault, an edit is kept even if it does not mend them all: two seats may need moving. */
  private async moveTo(next: Standing, option?: string): Promise<void> {
    await this.refuseOutsideFiles(next);
    await this.adopt(next, option).catch(async (error: unknown) => {
      if (this.problem === undefined || !(error instanceof InputError)) throw error;
      await this.keep(next.history);
      this.problem = error.message;
    });
  }

  /** The file may name what it likes, but the page only what lies in the scene's folder. */
  private async refuseOutsideFiles({ written, scene }: Standing): Promise<void> {
    const filesOf = (each: SceneInput): string[] => listSceneFiles(checkScene(each, this.place).scene);
    const known = [written, this.working?.scene ?? written].flatMap(filesOf);
    for (const path of filesOf(scene).filter((each) => !known.includes(each))) {
      const isRelative = !/^([/\\]|\w:)/.test(path);
      if (isRelative && (await fileWithin(this.place.folder, path.replaceAll("\\", "/")).catch(() => false))) continue;
      throw new InputError(`${quote(path)} is not a file in the scene's folder. Add the file there first.`);
    }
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

  /** A surface that has no material, such as a layer that is new in the model, gets a guess. */
  private async traceGuessing(
    scene: SceneInput,
    option?: string,
  ): Promise<{ scene: SceneInput; design: ProgressiveDesign }> {
    const variant = variantOf(scene, option);
    try {
      return { scene, design: await this.variants.estimate(variant) };
    } catch (error) {
      if (!(error instanceof BareSurfacesError)) throw error;
      const guesses = error.surfaces.map((name) => [name, { material: guessMaterial(name), guess: true }]);
      const value = { ...(await entriesOf(variant.materials, this.place)), ...Object.fromEntries(guesses) };
      const guessed = editScene(scene, [{ at: ["materials"], value }], option);
      for (const name of error.surfaces) this.newSurfaces.add(name);
      return { scene: guessed, design: await this.variants.estimate(variantOf(guessed, option)) };
    }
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
    if (!isSame(scene, now.written)) await writeWholeFile(await realpath(this.path), formatScene(scene));
    await this.adopt({ written: scene, scene, history: { ...this.history, unsaved: [] } });
  }
}

function stepped({ written, history, scene }: Standing, label: string, next: SceneInput): Standing {
  return { written, scene: next, history: afterStep(history, { label, differences: differencesBetween(scene, next) }) };
}

function passOverInputError(error: unknown): undefined {
  if (error instanceof InputError) return undefined;
  throw error;
}
