import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { BuildStep } from "./build-step.ts";

const STAMP_FOLDER = "dist/.stamps";

function filesUnder(path: string): string[] {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

function fingerprint(paths: string[]): string {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

/** Steps may be named, as in `npm run build -- program`, which leaves out all others but generated source. */
const wanted = process.argv.slice(2);

/** Only on a terminal, and on one line that the next overwrites, so that a build leaves nothing to read. */
function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

async function runIfStale(name: string, step: BuildStep): Promise<void> {
  const stamp = join(STAMP_FOLDER, name);
  const current = fingerprint([...step.inputs, `scripts/steps/${name}`, "package-lock.json"]);
  if ([stamp, ...step.outputs].every(existsSync) && readFileSync(stamp, "utf8") === current) return;
  showProgress("Building…");
  await step.run();
  writeFileSync(stamp, current);
}

const steps: [name: string, step: BuildStep][] = [];
for (const name of readdirSync("scripts/steps").sort()) steps.push([name, (await import(`./steps/${name}`)).step]);
const sources = steps.filter(([, { outputs }]) => outputs.some((path) => path.endsWith(".generated.ts")));
const products = steps
  .filter((step) => !sources.includes(step))
  .filter(([name]) => wanted.length === 0 || wanted.includes(name.replace(/^\d+-|\.ts$/g, "")));

mkdirSync(STAMP_FOLDER, { recursive: true });
try {
  for (const source of sources) await runIfStale(...source);
  await Promise.all(products.map((product) => runIfStale(...product)));
} finally {
  showProgress("");
}
