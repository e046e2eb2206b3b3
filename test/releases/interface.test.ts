import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createProgram } from "../../cli/program.ts";
import * as auralize from "../../pipeline/index.ts";
import { CLI } from "../support/command.ts";
import { runInThisProcess } from "../support/in-process.ts";
import { run } from "./0.1.0/program.ts";
import { copyOfRelease, FIRST_RELEASE } from "./release.ts";

const read = (name: string) => readFileSync(join(FIRST_RELEASE, name), "utf8");
const LINES = read("commands.txt").match(/^[^#\r\n].*/gm);
const FLAGS: Record<string, Record<string, string[]>> = JSON.parse(read("files/flags.json"));

const commandNamed = (program, name: string) =>
  (name.match(/\S+/g) ?? []).reduce((parent, word) => parent.commands.find((each) => each.name() === word), program);

async function serve(words: string[]) {
  const server = spawn(process.execPath, [CLI, ...words], { stdio: ["ignore", "pipe", "ignore"] });
  onTestFinished(() => void server.kill("SIGKILL"));
  const [url] = await Promise.race([once(server.stdout, "data"), once(server, "close")]);
  return fetch(String(url).trim());
}

/** The tests of the queue run these against a Redis of their own. */
async function parseOnly(words: string[]) {
  const program = createProgram();
  const command = commandNamed(program, words[0]).action(() => undefined);
  await program.parseAsync(words, { from: "user" });
  return command.opts();
}

test("a program that uses every export of the first release runs", async () => {
  await expect(run(auralize, copyOfRelease().folder)).resolves.toBeUndefined();
});

test("a script that uses every flag of the first release runs", async () => {
  const { at } = copyOfRelease();
  for (const line of LINES) {
    const words = line.split(" ").map((word) => (word.startsWith("./") ? at(word) : word));
    if (words.includes("--queue")) expect((await parseOnly(words)).queue, line).toMatch(/^redis:/);
    else if (words.includes("--port")) expect((await serve(words)).status, line).toBe(200);
    else {
      const { status, stdout, stderr } = await runInThisProcess(words);
      expect(status, `${line}\n${stderr}`).toBe(0);
      if (words.includes("--json")) expect(JSON.parse(stdout), line).toBeTypeOf("object");
      const missing = words.filter((word) => word.startsWith(at()) && !existsSync(word));
      expect(missing, line).toEqual([]);
    }
  }
});

test("that script leaves out no flag, and every flag still has its choices", () => {
  const program = createProgram();
  for (const [name, flags] of Object.entries(FLAGS)) {
    const used = LINES.filter((line) => line.startsWith(name)).flatMap((line) => line.split(" "));
    expect(used, name).toEqual(expect.arrayContaining([...(name.match(/\S+/g) ?? []), ...Object.keys(flags)]));
    for (const [flag, choices] of Object.entries(flags)) {
      const { argChoices = choices } = commandNamed(program, name).options.find(({ long }) => long === flag);
      expect(argChoices, `${name} ${flag}`).toEqual(expect.arrayContaining(choices));
    }
  }
});
