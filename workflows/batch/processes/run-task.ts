import type { Results } from "../../../pipeline/formats/results.ts";
import { prepareModel } from "../../../pipeline/inputs/prepare-model.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { prepareSound } from "../../../pipeline/inputs/prepare-sound.ts";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import { streamTrace } from "../../../pipeline/trace/trace-scene.ts";
import type { LoadedScene } from "../../../scene/check-scene.ts";
import { withPanels } from "../../../scene/panels.ts";
import type { PreparedModel } from "../../../scene/prepared-model.ts";
import type { BatchRunner } from "../../../tracing/trace.ts";
import { writeRecord } from "../folder/job-folder.ts";
import { placeAtRandom } from "../plan/random-positions.ts";
import { changedInput, type Task } from "../plan/task.ts";
import { StoredScene } from "./stored-scene.ts";
import { loadTrace, type SharedTrace, saveTrace } from "./trace-files.ts";

export interface TaskContext {
  runner?: BatchRunner;
  sharedTrace?: SharedTrace;
  onTraced?(): void;
}

/** Jobs come grouped by model, so the last one is the one worth keeping. */
let lastModel: { key: string; model: PreparedModel } | undefined;

/** Renders a job into its folder, or only checks it. Gives its warnings. */
export async function runTask(task: Task, context: TaskContext = {}): Promise<string[]> {
  const stored = task.store === undefined ? undefined : new StoredScene(task, task.store);
  try {
    const given = stored?.open() ?? task.loaded;
    if (lastModel?.key !== task.modelKey) {
      lastModel = undefined;
      lastModel = { key: task.modelKey, model: await (stored?.prepareModel() ?? prepareModel(given)) };
    }
    const model = withPanels(lastModel.model, given);
    const loaded = task.placement ? placeAtRandom(given, model, task.placement) : given;
    if (task.folder === undefined) return await check(task, loaded, model);

    const trace = context.sharedTrace && (await shareTrace(loaded, model, context.sharedTrace, context));
    const results = await renderScene(loaded, task.folder, { ...context, model, trace, content: task.content });
    checkInputsUnchanged(task, results);
    await stored?.restoreNames(task.folder);
    await writeRecord(task.folder, task.fingerprint, results);
    return [];
  } catch (error) {
    throw stored?.explain(error) ?? error;
  } finally {
    stored?.close();
  }
}

async function check({ content }: Task, loaded: LoadedScene, model: PreparedModel): Promise<string[]> {
  const sound = content === "parameters" ? undefined : await prepareSound(loaded);
  return [...(await prepareScene(loaded, { model })).warnings, ...(sound?.warnings ?? [])];
}

async function shareTrace(
  loaded: LoadedScene,
  model: PreparedModel,
  { folder, isSaved }: SharedTrace,
  { runner, onTraced }: TaskContext,
): ReturnType<typeof loadTrace> {
  if (!isSaved) {
    await saveTrace(folder, await streamTrace(await prepareScene(loaded, { model }), { runner }));
    onTraced?.();
  }
  return loadTrace(folder);
}

/** Otherwise one table could mix two drafts of a model, and the job would pass for up to date. */
function checkInputsUnchanged({ hashes, companions }: Task, { inputs }: Results): void {
  const expected = new Set([...hashes, ...companions].map(([, hash]) => hash));
  const changed = Object.keys(inputs).find((name) => !expected.has(inputs[name]));
  if (changed !== undefined) throw changedInput(changed);
}
