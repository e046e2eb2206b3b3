import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { dependencies } from "../../package.json";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { auralize, scratchFolder } from "../support/command.ts";

/** Every other dependency, present or future, must wait until a file or a flag needs it. */
const ALWAYS_NEEDED = ["commander", "zod", "earcut", "@echogarden/pffft-wasm"];

/** The dependencies that the command imports, on any of its threads. */
async function librariesLoadedBy(args: string[]) {
  const folder = scratchFolder();
  const [log, hooks, preload] = ["imports.txt", "hooks.mjs", "preload.mjs"].map((name) => join(folder, name));
  writeFileSync(
    hooks,
    `import { appendFileSync } from "node:fs";
     export function resolve(specifier, context, next) {
       appendFileSync(${JSON.stringify(log)}, specifier + "\\n");
       return next(specifier, context);
     }`,
  );
  writeFileSync(preload, `import { register } from "node:module"; register("./hooks.mjs", import.meta.url);`);
  const env = { ...process.env, NODE_OPTIONS: `--import=${pathToFileURL(preload)}` };
  expect(await auralize(args, { cwd: folder, env })).toMatchObject({ status: 0 });
  const imported = readFileSync(log, "utf8").split("\n");
  return Object.keys(dependencies).filter((name) => imported.some((one) => `${one}/`.startsWith(`${name}/`)));
}

test("--help loads only the parser of flags", async () => {
  expect(await librariesLoadedBy(["--help"])).toEqual(["commander"]);
});

test("rendering the hall loads no optional library", async () => {
  const scene = JSON.parse(readFileSync(packagePath("rooms", "symphony-hall.json"), "utf8"));
  // Fewer rays and a shorter response change nothing of what is loaded.
  const quick = {
    ...scene,
    model: { file: packagePath("rooms", scene.model.file) },
    sources: [{ ...scene.sources[0], audio: packagePath("rooms", "clap.wav") }],
    receivers: scene.receivers.slice(0, 1),
    output: { sampleRate: 16_000 },
    tracing: { rays: 1000, specularOrder: 1, maxSeconds: 0.3 },
  };
  const hall = join(scratchFolder(), "hall.json");
  writeFileSync(hall, JSON.stringify(quick));
  const loaded = await librariesLoadedBy(["render", hall, "--out", "out", "--headphones", "--threads", "1"]);
  expect(loaded).toContain("earcut");
  expect(ALWAYS_NEEDED).toEqual(expect.arrayContaining(loaded));
});
