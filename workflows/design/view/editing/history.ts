import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import * as z from "zod";
import { defineFormat, parseIfJson } from "../../../../base/format.ts";
import { readInput } from "../../../../pipeline/files/read-input.ts";
import { writeWholeFile } from "../../../../pipeline/files/write-whole.ts";
import { type Difference, isSame, reversed, withDifferences } from "../../../../scene/scene-differences.ts";
import type { SceneInput } from "../../../../scene/schema.ts";

/** One thing that the user did, as what it changed in the scene file. */
export interface Step {
  label: string;
  differences: Difference[];
}

export interface History {
  /** What lies between the file and the scene on the page. */
  unsaved: Step[];
  /** Unsaved steps whose values were changed in the file meanwhile. The file's values stand. */
  setAside: Step[];
  /** These reach back past a save. */
  undoable: Step[];
  redoable: Step[];
}

export const NO_HISTORY: History = { unsaved: [], setAside: [], undoable: [], redoable: [] };

const MAX_UNDOABLE = 500;

const difference = z.object({ at: z.array(z.string()), from: z.unknown(), to: z.unknown() });
const steps = z.array(z.object({ label: z.string(), differences: z.array(difference) }));

const HISTORY_FORMAT = defineFormat({
  version: 1,
  schema: z.object({ version: z.int().min(1), unsaved: steps, setAside: steps, undoable: steps, redoable: steps }),
  remedy: "It holds edits that were not saved. Delete it to open the scene without them.",
});

export function afterStep(history: History, step: Step): History {
  if (step.differences.length === 0) return history;
  const undoable = [...history.undoable, step].slice(-MAX_UNDOABLE);
  return { ...history, unsaved: extended(history.unsaved, step), undoable, redoable: [] };
}

export function afterUndo(history: History): History {
  const { unsaved, undoable, redoable } = history;
  const step = undoable.at(-1);
  if (!step) return history;
  const back = { label: `Undo: ${step.label}`, differences: reversed(step.differences) };
  return {
    ...history,
    unsaved: extended(unsaved, back),
    undoable: undoable.slice(0, -1),
    redoable: [...redoable, step],
  };
}

export function afterRedo(history: History): History {
  const step = history.redoable.at(-1);
  return step ? { ...afterStep(history, step), redoable: history.redoable.slice(0, -1) } : history;
}

/** A step that takes back the last one leaves neither. */
function extended(unsaved: readonly Step[], step: Step): Step[] {
  return isSame(unsaved.at(-1)?.differences, reversed(step.differences)) ? unsaved.slice(0, -1) : [...unsaved, step];
}

/** Lays the unsaved steps over the file as it is now, and sets aside those that would overwrite a change in it. */
export function replay(written: SceneInput, history: History): { scene: SceneInput; history: History } {
  const clashing: Step[] = [];
  let scene = written;
  for (const step of history.unsaved) {
    const changed = withDifferences(scene, step.differences);
    if (changed) scene = changed;
    else clashing.push(step);
  }
  return { scene, history: settingAside(history, clashing) };
}

export function settingAside(history: History, clashing: readonly Step[]): History {
  const others = (list: readonly Step[]): Step[] => list.filter((step) => !clashing.some((each) => isSame(each, step)));
  const { unsaved, setAside, undoable, redoable } = history;
  return { unsaved: others(unsaved), setAside: [...setAside, ...clashing], undoable: others(undoable), redoable };
}

/** The hidden file beside a scene that keeps its unsaved edits. */
export function historyPath(scenePath: string): string {
  return join(dirname(scenePath), `.${basename(scenePath)}.edits`);
}

export async function readHistory(scenePath: string): Promise<History> {
  const path = historyPath(scenePath);
  return existsSync(path) ? HISTORY_FORMAT.decode(parseIfJson(await readInput(path)), path) : NO_HISTORY;
}

/** Once all is saved there is no such file. */
export async function writeHistory(scenePath: string, history: History): Promise<void> {
  const path = historyPath(scenePath);
  if (history.unsaved.length + history.setAside.length === 0) await rm(path, { force: true });
  else await writeWholeFile(path, JSON.stringify(HISTORY_FORMAT.encode(history)));
}
