import { mkdir, open, readdir } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { defineFormat } from "../../../base/format.ts";
import { InputError } from "../../../base/input-error.ts";
import { parseJson } from "../../../base/json/parse-json.ts";
import { errorCode } from "../../../pipeline/files/file-errors.ts";
import { readInput } from "../../../pipeline/files/read-input.ts";
import { writeWhole } from "../../../pipeline/files/write-whole.ts";
import { fingerprintOf, type Manifest, trialsOf } from "../manifest.ts";

export const ANSWERS_FOLDER = "answers";

const CODE = /^[A-Z\d][A-Z\d_-]{0,31}$/;

const answerSchema = z.object({
  /** By name, as in the manifest's orders. */
  stimuli: z.array(z.string()),
  /** In the order of the attributes that were asked. */
  ratings: z.array(z.number()),
  choice: z.enum(["A", "B"]).optional(),
  plays: z.int(),
  seconds: z.number(),
  answeredAt: z.string(),
});

const recordSchema = z.object({
  version: z.int().min(1),
  fingerprint: z.string(),
  listener: z.string().regex(CODE),
  /** Which of the manifest's orders, from 1. */
  order: z.int().min(1),
  /** Trial by trial, from the first. */
  answers: z.array(answerSchema),
});

export const ANSWERS_FORMAT = defineFormat({ version: 1, schema: recordSchema });

export type ListenerRecord = Omit<z.output<typeof recordSchema>, "version">;

/** A code as it is stored, if it is one. Letter case and the full-width letters of a Japanese keyboard do not count. */
export function toListenerCode(typed: string): string | undefined {
  const code = typed
    .normalize("NFKC")
    .trim()
    .toUpperCase()
    .replace(/[ー−‐]/g, "-");
  return CODE.test(code) ? code : undefined;
}

/** The prefix keeps a code such as CON from naming a Windows device. */
function fileNameOf(listener: string): string {
  return `listener-${listener}.json`;
}

export async function listListenerFiles(folder: string): Promise<string[]> {
  const names = await readdir(join(folder, ANSWERS_FOLDER)).catch((error: unknown) => {
    if (errorCode(error) === "ENOENT") return [];
    throw error;
  });
  return names.filter((name) => /^listener-.*\.json$/.test(name)).sort();
}

export async function readRecords(folder: string, manifest: Manifest): Promise<ListenerRecord[]> {
  const fingerprint = fingerprintOf(manifest);
  const records: ListenerRecord[] = [];
  for (const name of await listListenerFiles(folder)) {
    const path = join(folder, ANSWERS_FOLDER, name);
    const record = ANSWERS_FORMAT.decode(parseJson(await readInput(path), path), path);
    if (record.fingerprint !== fingerprint || record.answers.length > trialsOf(manifest, record.order).length) {
      throw new InputError(
        `${path}: it answers another test than this folder's. Move it away, or restore the manifest.`,
      );
    }
    // A copy under another name would count its listener twice.
    const properName = fileNameOf(record.listener);
    if (name !== properName) {
      throw new InputError(`${path}: it holds listener ${record.listener}. Name it ${properName}, or move it away.`);
    }
    records.push(record);
  }
  return records;
}

/** A new name is safe from a power cut only once its folder is synced too. Windows has no way to do that. */
async function syncFolder(folder: string): Promise<void> {
  if (process.platform === "win32") return;
  const handle = await open(folder);
  try {
    await handle.sync();
  } catch (error) {
    // Nor have some network file systems.
    if (errorCode(error) !== "EINVAL" && errorCode(error) !== "ENOTSUP") throw error;
  } finally {
    await handle.close();
  }
}

/** Replaces a listener's file, and returns only once the disk has it. A crash leaves the old file or the new. */
export async function saveRecord(folder: string, record: ListenerRecord): Promise<void> {
  const answersFolder = join(folder, ANSWERS_FOLDER);
  const isNew = await mkdir(answersFolder, { recursive: true });
  if (isNew) await syncFolder(folder);
  await writeWhole(join(answersFolder, fileNameOf(record.listener)), async (draftPath) => {
    const draft = await open(draftPath, "w");
    try {
      await draft.writeFile(`${JSON.stringify(ANSWERS_FORMAT.encode(record), null, 2)}\n`);
      await draft.sync();
    } finally {
      await draft.close();
    }
  });
  await syncFolder(answersFolder);
}
