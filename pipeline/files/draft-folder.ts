import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { errorCode, explainFileError } from "./file-errors.ts";
import { sha256 } from "./hash.ts";
import { removeOnExit } from "./remove-on-exit.ts";
import { foldersOf, staysWithinFolder } from "./safe-names.ts";

/** Files by their paths from the folder, with `/` between the parts. They are moved in this order. */
export interface Exchange {
  outgoing: string[];
  incoming: string[];
}

const SUFFIX = ".auralize-partial";
const JOURNAL = "exchange.json";

/** Those of this process, whose id an earlier, killed one may have had too. */
const openWorkFolders = new Set<string>();

/**
 * A hidden place to write files that are to appear in a folder all together, or not at all.
 * A folder that is new arrives by one rename. In one that exists, and may hold the user's own files, ours are exchanged
 * one by one under a journal, so that a failure is undone at once, and a kill by the next draft for that folder.
 * All of it is synchronous, so that no signal handler can exit half-way.
 */
export class DraftFolder {
  /** Where to write. */
  readonly path: string;
  readonly #folder: string;
  readonly #workFolder: string;
  readonly #forget: () => void;

  constructor(folder: string) {
    this.#folder = resolve(folder);
    const within = join(this.#folder, SUFFIX);
    const beside = join(dirname(this.#folder), `.${sha256(basename(this.#folder)).slice(0, 16)}${SUFFIX}`);
    this.#workFolder = existsSync(this.#folder) ? within : beside;
    this.path = join(this.#workFolder, String(process.pid));
    try {
      for (const workFolder of [within, beside]) clearAbandoned(workFolder, folder);
      mkdirSync(this.path, { recursive: true });
    } catch (error) {
      throw explainFileError(error, folder);
    }
    openWorkFolders.add(this.#workFolder);
    this.#forget = removeOnExit(this.#workFolder);
  }

  /** Takes the outgoing files out of the folder, and puts the incoming ones in from the draft. */
  publish(exchange: Exchange): void {
    if (!existsSync(this.#folder)) {
      renameSync(this.path, this.#folder);
      return;
    }
    const journal = join(this.#workFolder, JOURNAL);
    const moves = movesOf(exchange, this.#folder, this.path);
    try {
      for (const [, to] of moves) mkdirSync(dirname(to), { recursive: true });
      writeFileSync(`${journal}.new`, JSON.stringify(exchange));
      renameSync(`${journal}.new`, journal);
      for (const [from, to] of moves) renameSync(from, to);
    } catch (error) {
      undo(moves);
      throw error;
    } finally {
      rmSync(journal, { force: true });
      removeEmptyFolders(this.#folder, exchange);
    }
  }

  /** Removes what is left of the draft, whether or not it was published. */
  close(): void {
    rmSync(this.#workFolder, { recursive: true, force: true, maxRetries: 3 });
    openWorkFolders.delete(this.#workFolder);
    this.#forget();
  }
}

type Move = [from: string, to: string];

function movesOf({ outgoing, incoming }: Exchange, folder: string, draftPath: string): Move[] {
  return [
    ...outgoing.map((path, index): Move => [join(folder, path), join(dirname(draftPath), `outgoing-${index}`)]),
    ...incoming.map((path): Move => [join(draftPath, path), join(folder, path)]),
  ];
}

function undo(moves: readonly Move[]): void {
  for (const [from, to] of moves.toReversed()) if (!existsSync(from) && existsSync(to)) renameSync(to, from);
}

function clearAbandoned(workFolder: string, folder: string): void {
  if (!existsSync(workFolder)) return;
  const owner = readdirSync(workFolder).find((name) => /^\d+$/.test(name));
  if (openWorkFolders.has(workFolder) || isAnotherProcess(Number(owner))) {
    throw new InputError(
      `${folder}: another run (process ${owner}) is writing there. Wait for it, or choose another folder. ` +
        `If none is running, delete ${workFolder}.`,
    );
  }
  const journal = join(workFolder, JOURNAL);
  if (owner && existsSync(journal)) {
    const exchange: Exchange = JSON.parse(readFileSync(journal, "utf8"));
    if ([...exchange.outgoing, ...exchange.incoming].every(staysWithinFolder)) {
      undo(movesOf(exchange, folder, join(workFolder, owner)));
      removeEmptyFolders(folder, exchange);
    }
    rmSync(journal);
  }
  rmSync(workFolder, { recursive: true, force: true });
}

function isAnotherProcess(id: number): boolean {
  try {
    return id > 0 && id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

function removeEmptyFolders(folder: string, { outgoing, incoming }: Exchange): void {
  for (const parent of foldersOf([...outgoing, ...incoming]).reverse()) {
    try {
      rmdirSync(join(folder, parent));
    } catch {
      // It still holds something.
    }
  }
}
