// Has a release store its files beside the inputs in FOLDER, and lists its flags. It is run once for each release:
//   npx tsx test/releases/store-release.ts RELEASE/dist/cli.js FOLDER

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { formatScene } from "../../scene/format-scene.ts";

const [cli, cwd] = process.argv.slice(2).map((path) => resolve(path));
const run = (line: string) => execFileSync(process.execPath, [cli, ...line.split(" ")], { cwd, encoding: "utf8" });

/** Made-up ratings, trial by trial. The last listener stops halfway. */
const RATINGS = { A: [2, -1], B: [0, 1], C: [1, -2], D: [-1] };

async function answerTest() {
  const server = spawn(process.execPath, [cli, "listen", "listening", "--port", "0"], { cwd });
  const url = String(await once(server.stdout, "data")).trim();
  const { fingerprint } = await (await fetch(`${url}api/test`)).json();
  const post = (route: string, body: object) =>
    fetch(`${url}api/${route}`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ fingerprint, ...body }),
    });
  for (const [listener, ratings] of Object.entries(RATINGS)) {
    await post("join", { listener });
    for (const [index, rating] of ratings.entries()) {
      await post("answer", { listener, trial: index + 1, ratings: [rating], plays: 1, seconds: 2 });
    }
  }
  server.kill();
  await once(server, "close");
}

/** Each command's flags, with the choices of those that have any. */
function listFlags(command = ""): Record<string, Record<string, string[]>> {
  const [options, commands = ""] = run(`${command} --help`.trim()).split("\nOptions:")[1].split("\nCommands:");
  const flags = options.split(/\n(?= {2}-)/).flatMap((entry) => {
    const flag = /--[\w-]+/.exec(entry)?.[0];
    const choices = /\(choices:\s([^)]*)\)/.exec(entry)?.[1] ?? "";
    return flag && flag !== "--help" ? [[flag, JSON.parse(`[${choices}]`)]] : [];
  });
  const names = (commands.match(/(?<=^ {2})[\w-]+/gm) ?? []).filter((name) => name !== "help");
  const below = names.map((name) => listFlags(`${command} ${name}`.trim()));
  return Object.assign({ [command]: Object.fromEntries(flags) }, ...below);
}

run("render scene.json --out result --threads 1");
for (const shard of ["1/2", "2/2"]) run(`batch sweep.json --out batch --parameters-only --shard ${shard} --threads 1`);
run("stimuli test.json --out listening --threads 1");
await answerTest();
writeFileSync(join(cwd, "flags.json"), formatScene(listFlags()));
