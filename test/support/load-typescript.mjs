// Lets Node load TypeScript. tsx would too, but it also scans every library, and names each closure as it is made.

import { readFileSync } from "node:fs";
import { register } from "node:module";
import { isMainThread } from "node:worker_threads";

// Node runs hooks on a thread of their own, where it loads this file again.
if (isMainThread) register(import.meta.url);

export async function load(url, context, next) {
  if (!/\.(ts|json)$/.test(url) || url.includes("/node_modules/")) return next(url, context);
  const { transform } = await import("esbuild");
  const { code } = await transform(readFileSync(new URL(url), "utf8"), {
    loader: url.endsWith(".ts") ? "ts" : "json",
    format: "esm",
    target: `node${process.versions.node}`,
    sourcefile: url,
    sourcemap: "inline",
    sourcesContent: false,
  });
  return { format: "module", source: code, shortCircuit: true };
}
