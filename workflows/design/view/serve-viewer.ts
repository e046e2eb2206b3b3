import { type RunningServer, startServer } from "../../serve/server.ts";
import { Catalogue } from "./catalogue.ts";
import { findInputs } from "./find-inputs.ts";
import { COMMON_ROUTES, viewRoutes } from "./routes.ts";

export interface RunningViewer extends RunningServer {
  /** How many edits of the open scene are not saved. */
  unsavedEditCount(): number;
}

/** Serves result folders and at most one scene on loopback. With no paths, it serves the panner page alone. */
export async function serveViewer(paths: readonly string[], { port }: { port?: number } = {}): Promise<RunningViewer> {
  const catalogue = await Catalogue.open(await findInputs(paths));
  const routes = paths.length === 0 ? COMMON_ROUTES : { ...COMMON_ROUTES, ...viewRoutes(catalogue) };
  const server = await startServer({ routes, port }).catch(async (error: unknown) => {
    await catalogue.close();
    throw error;
  });
  return {
    url: paths.length === 0 ? `${server.url}panner/` : server.url,
    unsavedEditCount: () => catalogue.session?.state.editCount ?? 0,
    async close() {
      await server.close();
      await catalogue.close();
    },
  };
}
