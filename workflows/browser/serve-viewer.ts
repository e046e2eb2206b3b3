import { basename, dirname } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { Catalogue } from "../design/view/catalogue.ts";
import { findInputs } from "../design/view/find-inputs.ts";
import { COMMON_ROUTES, viewRoutes } from "../design/view/routes.ts";
import { walkRoutes } from "../design/view/walk/routes.ts";
import { type RunningServer, startServer } from "../serve/server.ts";
import { adviceRoutes } from "./advice.ts";
import { exportRoutes } from "./exports.ts";
import { isModelFile } from "./job-folder.ts";
import { startRoutes } from "./start-routes.ts";

export interface RunningViewer extends RunningServer {
  /** How many edits of the open scene are not saved. */
  unsavedEditCount(): number;
}

export interface ViewerOptions {
  port?: number;
  /** Where the server may write, unless a scene or a model is named: then it is that file's folder. */
  folder?: string;
}

/** Serves result folders and at most one scene on loopback. With a model or no paths, it begins at the start page. */
export async function serveViewer(paths: readonly string[], options: ViewerOptions = {}): Promise<RunningViewer> {
  const model = await modelAmong(paths);
  const inputs = await findInputs(model ? [] : paths);
  const named = model ?? inputs.scenePath;
  const folder = named ? dirname(named) : (options.folder ?? ".");
  const catalogue = await Catalogue.open(inputs);
  const routes = {
    ...COMMON_ROUTES,
    ...viewRoutes(catalogue),
    ...walkRoutes(catalogue),
    ...startRoutes(folder, catalogue),
    ...adviceRoutes(catalogue),
    ...exportRoutes(folder, catalogue),
  };
  const server = await startServer({ routes, port: options.port }).catch(async (error: unknown) => {
    await catalogue.close();
    throw error;
  });
  return {
    url: model ? `${server.url}start/?${new URLSearchParams({ model: basename(model) })}` : server.url,
    unsavedEditCount: () => catalogue.session?.state?.editCount ?? 0,
    async close() {
      await server.close();
      await catalogue.close();
    },
  };
}

async function modelAmong(paths: readonly string[]): Promise<string | undefined> {
  for (const path of paths) {
    if (!(await isModelFile(path))) continue;
    if (paths.length === 1) return path;
    throw new InputError(`${path}: a model starts a new job, so name it alone.`);
  }
  return undefined;
}
