import { randomBytes, randomInt } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, readlinkSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../../base/input-error.ts";
import { errorCode, explainFileError } from "../../../pipeline/files/file-errors.ts";
import { sha256 } from "../../../pipeline/files/hash.ts";
import { removeOnExit } from "../../../pipeline/files/remove-on-exit.ts";
import type { Shard } from "../types.ts";

/*
 * Each run has a hidden folder for its unfinished jobs, which is also its lock. The name says whose it is, so it
 * appears in one step on any file system. A run makes its own first and then looks for others: of two that start
 * together, at least one sees the other.
 */
const RUN_FOLDER = /^\.run-(?<machine>\w+)-(?<processId>\d+)-(?<start>\d*)-(?<index>\d+)-of-(?<count>\d+)-\w+$/;
const PULSE_FILE = "pulse";
const PULSE_MILLISECONDS = 1000;
/** A run on another machine is dead if its pulse is still for this long. */
const STILL_MILLISECONDS = 20_000;
/** One whose pulse is this old is not even watched: no two clocks differ by so much. */
const ANCIENT_MILLISECONDS = 3_600_000;
const TRIES = 3;

export interface Lock {
  /** For this run alone, and on the same disk as the results. */
  workFolder: string;
  release(): void;
}

/** Refuses a folder in which a live run has any of the same jobs. What dead runs left is cleared away. */
export async function lockFolder(folder: string, shard: Shard = { index: 1, count: 1 }): Promise<Lock> {
  for (let tried = 1; ; tried++) {
    const lock = claim(folder, shard);
    const rival = await findRival(folder, shard, lock.workFolder);
    if (!rival) return lock;
    lock.release();
    if (tried === TRIES) {
      throw new InputError(
        `${folder}: another run is writing there (${rival}). Wait for it, or choose another folder.`,
      );
    }
    // Two that started together have both stepped back.
    await sleep(randomInt(20, 200));
  }
}

function claim(folder: string, { index, count }: Shard): Lock {
  const owner = `${machineId()}-${process.pid}-${startOf(process.pid)}`;
  const workFolder = join(folder, `.run-${owner}-${index}-of-${count}-${randomBytes(3).toString("hex")}`);
  let beats = 0;
  const beat = (): void => writeFileSync(join(workFolder, PULSE_FILE), `${hostname()}\n${beats++}\n`);
  try {
    mkdirSync(workFolder, { recursive: true });
  } catch (error) {
    throw explainFileError(error, folder);
  }
  const forget = removeOnExit(workFolder);
  // On a full disk, the jobs will say so.
  const timer = setInterval(() => attempt(beat), PULSE_MILLISECONDS).unref();
  attempt(beat);
  return {
    workFolder,
    release(): void {
      clearInterval(timer);
      remove(workFolder);
      forget();
    },
  };
}

/** Says who the first live run is whose jobs may be ours too. */
async function findRival(folder: string, shard: Shard, ownFolder: string): Promise<string | undefined> {
  for (const name of readdirSync(folder)) {
    const run = RUN_FOLDER.exec(name)?.groups;
    const path = join(folder, name);
    if (!run || path === ownFolder) continue;
    if (Number(run.count) === shard.count && Number(run.index) !== shard.index) continue;
    const isAlive = run.machine === machineId() ? isRunning(Number(run.processId), run.start) : await hasPulse(path);
    if (isAlive) return `process ${run.processId} on ${readPulse(path)?.split("\n")[0] || "another machine"}`;
    remove(path);
  }
  return undefined;
}

/** Process ids mean the same only within one boot of one machine or container. */
function machineId(): string {
  const boot = attempt(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8"));
  return sha256(`${hostname()} ${boot} ${attempt(() => readlinkSync("/proc/self/ns/pid"))}`).slice(0, 8);
}

/** When a process began, which tells it from a later one with its id. Empty if it has ended, or outside Linux. */
function startOf(processId: number): string {
  const status = attempt(() => readFileSync(`/proc/${processId}/stat`, "utf8")) ?? "";
  const [state, ...fields] = status.slice(status.lastIndexOf(")") + 2).split(" ");
  return state === "Z" ? "" : (fields[18] ?? "");
}

function isRunning(processId: number, start: string): boolean {
  try {
    return process.kill(processId, 0) && startOf(processId) === start;
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

async function hasPulse(workFolder: string): Promise<boolean> {
  const changedAt = (): number => attempt(() => statSync(join(workFolder, PULSE_FILE)).mtimeMs) ?? Date.now();
  if (Date.now() - changedAt() > ANCIENT_MILLISECONDS) return false;
  const first = readPulse(workFolder);
  for (let waited = 0; waited < STILL_MILLISECONDS; waited += PULSE_MILLISECONDS / 4) {
    await sleep(PULSE_MILLISECONDS / 4);
    if (!attempt(() => statSync(workFolder))) return false;
    if (readPulse(workFolder) !== first) return true;
  }
  return false;
}

function readPulse(workFolder: string): string | undefined {
  return attempt(() => readFileSync(join(workFolder, PULSE_FILE), "utf8"));
}

/** A dead run's jobs may write there for a moment yet. What is left goes with the next run. */
function remove(workFolder: string): void {
  attempt(() => rmSync(workFolder, { recursive: true, force: true, maxRetries: 3 }));
}

function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
