import { chmodSync, readdirSync, rmSync } from "node:fs";
import { basename, relative } from "node:path";
import type { CodeSplittingGroup } from "rolldown";
import { dependencies } from "../../package.json";
import { type BuildStep, PURE_FOLDERS } from "../build-step.ts";

const NODE_FOLDERS = ["pipeline", "workflows", "cli"];

/** As its own hundred files, zod would add 70 ms to every command. */
const EXTERNAL = Object.keys(dependencies).filter((name) => name !== "zod");

/** What every command loads, if only to print the help. */
const START_UP = /^cli\/(commands\/|main|program|options|printing\/print\.)/;

/**
 * Each is one file, with all that these import and no earlier one has. Left to the bundler, a render would load over a
 * hundred small files.
 */
const CHUNKS = {
  rays: ["pipeline/threads/trace-pool.ts"],
  fields: ["tracing/trace.ts", "pipeline/trace/edge-errand.ts", "pipeline/trace/estimate-errand.ts"],
  sound: ["pipeline/responses/make-responses.ts", "pipeline/audio/playback-errands.ts"],
  render: ["pipeline/run/render-scene.ts"],
};

function pathOf(id: string): string {
  return relative(".", id).replaceAll("\\", "/");
}

function chunkGroups(): CodeSplittingGroup[] {
  const forStartUp: CodeSplittingGroup = {
    name(id, context) {
      const isImported = context.getModuleInfo(id)?.importers.some((importer) => START_UP.test(pathOf(importer)));
      return isImported && !pathOf(id).startsWith("cli/") ? "base" : null;
    },
  };
  const forWork = Object.entries(CHUNKS).map(([name, paths]) => ({
    name,
    test: (id: string) => paths.includes(pathOf(id)),
  }));
  return [forStartUp, ...forWork].map((group, index, all) => ({ ...group, priority: all.length - index }));
}

/** Every `NAME.worker.ts` in those folders becomes `dist/NAME.worker.js`. */
function workerEntries(): Record<string, string> {
  const files = NODE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => `${folder}/${file}`),
  );
  return Object.fromEntries(
    files.filter((file) => file.endsWith(".worker.ts")).map((file) => [basename(file, ".ts"), file]),
  );
}

export const step: BuildStep = {
  inputs: [...PURE_FOLDERS, ...NODE_FOLDERS, "package.json"],
  outputs: ["dist/cli.js", "dist/index.js"],
  async run(): Promise<void> {
    const { build } = await import("rolldown");
    rmSync("dist/chunks", { recursive: true, force: true });
    await build({
      input: { cli: "cli/main.ts", index: "pipeline/index.ts", ...workerEntries() },
      platform: "node",
      external: (id) => EXTERNAL.some((name) => `${id}/`.startsWith(`${name}/`)),
      optimization: { inlineConst: { mode: "all", pass: 3 } },
      checks: { pluginTimings: false },
      output: {
        dir: "dist",
        chunkFileNames: "chunks/[name]-[hash].js",
        comments: false,
        codeSplitting: { groups: chunkGroups() },
      },
    });
    chmodSync("dist/cli.js", 0o755);
  },
};
