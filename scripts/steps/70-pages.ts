import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { type BuildStep, PURE_FOLDERS } from "../build-step.ts";

/** Every `viewer/NAME/index.html` becomes `dist/pages/NAME/index.html`. They share `dist/pages/assets/`. */
const pageNames = readdirSync("viewer").filter((name) => existsSync(`viewer/${name}/index.html`));

/** pffft imports this only where it finds itself under Node. */
const NODE_ONLY_IMPORTS = ["module"];

/** On a busy machine, the bundler would otherwise print where its time went. */
const BUNDLING = { external: NODE_ONLY_IMPORTS, checks: { pluginTimings: false } };

export const step: BuildStep = {
  inputs: [...PURE_FOLDERS, "viewer"],
  outputs: pageNames.map((name) => `dist/pages/${name}/index.html`),
  async run(): Promise<void> {
    const { build } = await import("vite");
    await build({
      configFile: false,
      root: "viewer",
      base: "./",
      publicDir: false,
      logLevel: "warn",
      worker: { format: "es", rolldownOptions: BUNDLING },
      build: {
        outDir: resolve("dist/pages"),
        emptyOutDir: true,
        target: "es2023",
        // The content security policy forbids scripts and WebAssembly from data URLs.
        assetsInlineLimit: 0,
        modulePreload: { polyfill: false },
        // The pages come from this machine's own disk, so the size of three matters little.
        chunkSizeWarningLimit: 1500,
        reportCompressedSize: false,
        rolldownOptions: {
          ...BUNDLING,
          input: pageNames.map((name) => resolve("viewer", name, "index.html")),
        },
      },
    });
  },
};
