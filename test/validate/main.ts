import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { formatTable } from "../../cli/printing/print.ts";
import { chooseGroups } from "../support/groups.ts";
import { IS_CI } from "../support/tools.ts";
import type { Check } from "./check.ts";

const { values, positionals } = parseArgs({
  options: { jobs: { type: "string", default: "1" } },
  allowPositionals: true,
});
const [dataFolder, ...asked] = positionals;
if (!dataFolder || !existsSync(dataFolder) || !/^[1-9]\d*$/.test(values.jobs)) {
  console.error("usage: npm run validate -- DATA_FOLDER [GROUP...] [--jobs GROUPS_AT_ONCE]");
  process.exit(2);
}

/** A group that crashes is a failed check, and the others go on. So is one that checks nothing, in CI. */
async function runGroup(group: string): Promise<Check[]> {
  const rows: Check[] = [];
  const child = fork(new URL("run-group.ts", import.meta.url), [group, resolve(dataFolder)]);
  child.on("message", (sent: Check[]) => rows.push(...sent));
  const [status, signal] = await once(child, "close");
  if (status !== 0) rows.push({ name: "exit status", found: `${status ?? signal}`, required: "0", passed: false });
  if (rows.length === 0 && IS_CI) rows.push({ name: "checks made", found: "0", required: "1 or more", passed: false });
  return rows;
}

function verdictOf({ passed, knownLimit }: Check): string {
  if (passed) return "ok";
  return knownLimit ? `MISSED, see ${knownLimit}` : "FAILED";
}

const waiting = chooseGroups(new URL("checks", import.meta.url), asked);
const checks: Check[] = [];

async function takeGroups(): Promise<void> {
  for (let group = waiting.shift(); group; group = waiting.shift()) {
    const rows = await runGroup(group);
    const cells = rows.map((row) => [verdictOf(row), row.name, row.found, row.required]);
    console.log(`\n${formatTable([["", group, "found", "required"], ...cells], 4)}`);
    checks.push(...rows);
  }
}

await Promise.all(Array.from({ length: Number(values.jobs) }, takeGroups));
const unmet = checks.filter((check) => !check.passed);
const failed = unmet.filter((check) => !check.knownLimit).length;
if (unmet.length > failed) console.log(`\nMissed, as the manual states: ${unmet.length - failed}`);
console.log(`\n${checks.length - unmet.length} passed, ${failed} failed`);
process.exitCode = failed > 0 || checks.length === 0 ? 1 : 0;
