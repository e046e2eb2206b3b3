// Installs and builds whatever is missing. Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** What a command prints on its standard output is shown only if it fails. */
function run(command) {
  const { status, stdout } = spawnSync(command, { shell: true, stdio: ["ignore", "pipe", 2] });
  if (status === 0) return;
  process.stderr.write(stdout ?? "");
  process.exit(status ?? 1);
}

const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const names = Object.keys({ ...dependencies, ...devDependencies });
if (!names.every((name) => existsSync(`node_modules/${name}/package.json`))) {
  console.error("Installing, which is needed only once.");
  run("npm ci --include=dev --no-audit --no-fund --loglevel=error");
}
run(`node --import tsx scripts/build.ts ${process.argv.slice(2).join(" ")}`);
