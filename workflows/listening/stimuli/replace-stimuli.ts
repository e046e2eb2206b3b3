import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { DraftFolder } from "../../../pipeline/files/draft-folder.ts";
import { RATINGS_FILE } from "../answers/answers-table.ts";
import { ANSWERS_FOLDER, listListenerFiles } from "../answers/listener-files.ts";
import { holdFolder } from "../hold-folder.ts";
import { MANIFEST_FILE, type Manifest, readManifest } from "../manifest.ts";

/** Answers mean nothing without the very sounds that were heard, so a folder that has any is never written again. */
async function refuseAnsweredFolder(folder: string): Promise<void> {
  const hasAnswers = existsSync(join(folder, RATINGS_FILE)) || (await listListenerFiles(folder)).length > 0;
  if (!hasAnswers) return;
  throw new InputError(
    `${folder}: listeners have already answered there, so it is left as it is. Choose another folder with --out. ` +
      `If that was only a rehearsal, move ${ANSWERS_FOLDER}/ and ${RATINGS_FILE} away first.`,
  );
}

function filesOf({ sample, stimuli, webMushra = [] }: Manifest): string[] {
  return [...new Set([sample, ...stimuli].map(({ file }) => file)), ...webMushra, MANIFEST_FILE];
}

/** What an earlier run left in the folder. Nothing else there is ever removed. */
async function earlierFiles(folder: string): Promise<string[]> {
  if (!existsSync(join(folder, MANIFEST_FILE))) return [];
  const manifest = await readManifest(folder).catch((cause: unknown) => {
    if (!(cause instanceof InputError)) throw cause;
    throw new InputError(
      `${folder}: its ${MANIFEST_FILE} is not one that can be replaced. Choose another folder with --out.`,
      { cause },
    );
  });
  return filesOf(manifest)
    .filter((file) => existsSync(join(folder, file)))
    .reverse();
}

/** Has `fill` make a test in a draft, and then puts it in `folder`, whole or not at all. */
export async function replaceStimuli<Made extends { manifest: Manifest }>(
  folder: string,
  fill: (draftFolder: string) => Promise<Made>,
): Promise<Made> {
  const release = existsSync(folder) ? await holdFolder(folder) : undefined;
  let draft: DraftFolder | undefined;
  try {
    await refuseAnsweredFolder(folder);
    const outgoing = await earlierFiles(folder);
    draft = new DraftFolder(folder);
    const made = await fill(draft.path);
    draft.publish({ outgoing, incoming: filesOf(made.manifest) });
    return made;
  } finally {
    draft?.close();
    await release?.();
  }
}
