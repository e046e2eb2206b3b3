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

mkdirSync(STAMP_FOLDER, { recursive: true });
for (const name of readdirSync("scripts/steps").sort()) {
  const title = name.replace(/^\d+-|\.ts$/g, "");
  const { step }: { step: BuildStep } = await import(`./steps/${name}`);
  const isSource = step.outputs.some((path) => path.endsWith(".generated.ts"));
  if (wanted.length > 0 && !wanted.includes(title) && !isSource) continue;
  const stamp = join(STAMP_FOLDER, name);
  const current = fingerprint([...step.inputs, `scripts/steps/${name}`, "package-lock.json"]);
  if ([stamp, ...step.outputs].every(existsSync) && readFileSync(stamp, "utf8") === current) continue;
  console.error(`Building ${title}`);
  await step.run();
  writeFileSync(stamp, current);
}
