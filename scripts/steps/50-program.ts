import { chmodSync, readdirSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { dependencies } from "../../package.json";
import { type BuildStep, PURE_FOLDERS } from "../build-step.ts";

const NODE_FOLDERS = ["pipeline", "workflows", "cli"];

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
    const { build } = await import("esbuild");
    rmSync("dist/chunks", { recursive: true, force: true });
    await build({
      entryPoints: { cli: "cli/main.ts", index: "pipeline/index.ts", ...workerEntries() },
      outdir: "dist",
      chunkNames: "chunks/[name]-[hash]",
      bundle: true,
      splitting: true,
      format: "esm",
      platform: "node",
      target: "node20",
      // As its own hundred files, zod would add 70 ms to every command.
      external: Object.keys(dependencies).filter((name) => name !== "zod"),
      logLevel: "warning",
    });
    chmodSync("dist/cli.js", 0o755);
  },
};
