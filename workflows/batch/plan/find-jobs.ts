import { readdirSync } from "node:fs";
import { dirname, join, parse, resolve } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { parseJson } from "../../../base/json/parse-json.ts";
import { quoteSome, withCommas } from "../../../base/wording.ts";
import { isFolder } from "../../../pipeline/files/is-folder.ts";
import { readInput } from "../../../pipeline/files/read-input.ts";
import { checkScene, type LoadedScene } from "../../../scene/check-scene.ts";
import { applyChanges, applyOption, optionNames } from "../../../scene/options.ts";
import { isBatchFile } from "../folder/batch-index.ts";
import { type Job, type JobFile, type JobScene, MAX_JOBS, type Variant } from "./job.ts";
import { nameJobs } from "./name-jobs.ts";
import { expandSweep } from "./sweep.ts";
import { hasAnyKey } from "./sweep-schema.ts";

const SWEEP_KEYS = ["base", "vary", "draws"];
const SCENE_KEYS = ["model", "materials", "sources", "receivers"];

/** The jobs that scenes, sweeps and folders of scenes stand for, in an order that owes nothing to that of the paths. */
export async function findJobs(paths: readonly string[], onNote: (note: string) => void): Promise<Job[]> {
  if (paths.some((path) => /rediss?:\//i.test(path))) {
    throw new InputError("a Redis URL is given as if it were a scene. Put --queue before it.");
  }
  const files = new Map<string, JobFile>();
  for (const path of paths) {
    const found = isFolder(path) ? await readFolder(path, onNote) : [await readNamedFile(path)];
    for (const file of found) files.set(resolve(file.path), file);
  }
  // One unreadable scene among many is a failed job. A slip in the only file must not cost the last run's tables.
  const faults = [...files.values()].map(({ fault }) => fault);
  if (faults.every(Boolean)) throw faults[0];
  const jobs = nameJobs([...files.values()]);
  if (jobs.length <= MAX_JOBS) return jobs;
  throw new InputError(
    `the batch has ${withCommas(jobs.length)} jobs, over the limit of ${withCommas(MAX_JOBS)}. Split it.`,
  );
}

/** What a file holds, or why it cannot be read. */
type Reading = { data: unknown; fault?: undefined } | { data?: undefined; fault: InputError };

async function readJson(path: string): Promise<Reading> {
  try {
    return { data: parseJson(await readInput(path), path) };
  } catch (fault) {
    if (fault instanceof InputError) return { fault };
    throw fault;
  }
}

async function readNamedFile(path: string): Promise<JobFile> {
  const reading = await readJson(path);
  const isSweep = hasAnyKey(reading.data, SWEEP_KEYS) && !hasAnyKey(reading.data, ["model"]);
  return isSweep ? expandSweep(reading.data, path) : sceneFile(path, reading);
}

/** A file that cannot be read may have been a scene, so it counts as one, and fails. */
async function readFolder(folder: string, onNote: (note: string) => void): Promise<JobFile[]> {
  const scenes: JobFile[] = [];
  const others: string[] = [];
  for (const name of readdirSync(folder).sort()) {
    const path = join(folder, name);
    if (!/^[^.].*\.json$/is.test(name) || isFolder(path)) continue;
    const reading = await readJson(path);
    const isScene = hasAnyKey(reading.data, SCENE_KEYS) && !hasAnyKey(reading.data, ["generator"]);
    if (isScene || reading.fault) scenes.push(sceneFile(path, reading));
    else if (!isBatchFile(name)) others.push(name);
  }
  if (others.length > 0)
    onNote(`${folder}: left out what is no scene: ${quoteSome(others)}. A sweep runs when it is named.`);
  if (scenes.length > 0) return scenes;
  throw new InputError(`${folder}: it holds no scene (.json). Subfolders are not searched: name them too.`);
}

function sceneFile(path: string, { data, fault }: Reading): JobFile {
  const scene = (): JobScene => {
    if (fault) throw fault;
    return { loaded: checkScene(data, { folder: dirname(path), label: path }) };
  };
  const variants = (hasAnyKey(data, ["options"]) && optionVariants(scene)) || [
    { suffix: "", values: new Map(), scene },
  ];
  return { path, stem: parse(path).name, fault, variants };
}

/** The scene itself, and then each option. Undefined if it has a fault, which its one job will then report. */
function optionVariants(scene: () => JobScene): Variant[] | undefined {
  let loaded: LoadedScene;
  try {
    ({ loaded } = scene());
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
  const variant = (suffix: string, option: string, make: () => LoadedScene): Variant => ({
    suffix,
    values: new Map([["option", option]]),
    scene: () => ({ loaded: make() }),
  });
  // The first job leaves the options out, so that it stays up to date while they change.
  return [
    variant("", "base", () => applyChanges(loaded, {})),
    ...optionNames(loaded).map((name) => variant(`_${name}`, name, () => applyOption(loaded, name))),
  ];
}
