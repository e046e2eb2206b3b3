import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { formatTable } from "../../cli/printing/print.ts";
import type { Check } from "./check.ts";

const [dataFolder, ...only] = process.argv.slice(2);
if (!dataFolder || !existsSync(dataFolder)) {
  console.error("usage: npm run validate -- DATA_FOLDER [GROUP...]");
  process.exit(2);
}

const checks: Check[] = [];
for (const file of readdirSync(new URL("checks", import.meta.url)).sort()) {
  const group = file.replace(/\.ts$/, "");
  if (only.length > 0 && !only.includes(group)) continue;
  const rows: Check[] = await (await import(`./checks/${file}`)).run(resolve(dataFolder));
  const cells = rows.map((row) => [row.passed ? "ok" : "FAILED", row.name, row.found, row.required]);
  console.log(`\n${formatTable([["", group, "found", "required"], ...cells], 4)}`);
  checks.push(...rows);
}
const failed = checks.filter((check) => !check.passed).length;
console.log(`\n${checks.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || checks.length === 0 ? 1 : 0;
