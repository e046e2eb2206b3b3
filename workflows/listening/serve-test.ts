import { join } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { hashFile } from "../../pipeline/files/hash.ts";
import { type RunningServer, startServer } from "../serve/server.ts";
import { AnswerBook, type Reporter } from "./answers/answer-book.ts";
import { folderHash, holdFolder } from "./hold-folder.ts";
import { type Manifest, readManifest } from "./manifest.ts";
import { listeningRoutes } from "./routes.ts";

/** Under the ports that systems hand out for outgoing connections, and over those that browsers block. */
const DEFAULT_PORTS = { first: 20_000, count: 10_000 };

export interface ServeOptions {
  host?: string;
  port?: number;
  report?: Reporter;
}

/** A folder always gets the same port, so that pages that are open find a restarted server. */
async function defaultPortFor(folder: string): Promise<number> {
  return DEFAULT_PORTS.first + (Number.parseInt((await folderHash(folder)).slice(0, 8), 16) % DEFAULT_PORTS.count);
}

/** A sound that is missing or altered must be found before a listener is waiting for it. */
async function checkSounds(folder: string, { sample, stimuli }: Manifest): Promise<void> {
  for (const { file, sha256 } of [sample, ...stimuli]) {
    const path = join(folder, file);
    if ((await hashFile(path)) === sha256) continue;
    throw new InputError(`${path}: it has changed since it was made. Restore it, or make the stimuli again.`);
  }
}

/** Serves the rating page for a folder of stimuli, and keeps the answers there. */
export async function serveTest(folder: string, options: ServeOptions = {}): Promise<RunningServer> {
  const manifest = await readManifest(folder);
  const release = await holdFolder(folder);
  try {
    await checkSounds(folder, manifest);
    const { host, port = await defaultPortFor(folder), report = () => undefined } = options;
    const book = await AnswerBook.open(folder, manifest, report);
    const server = await startServer({ routes: listeningRoutes(folder, manifest, book), host, port });
    return {
      url: server.url,
      close: () =>
        server
          .close()
          .then(() => book.settle())
          .then(release),
    };
  } catch (error) {
    await release();
    throw error;
  }
}
