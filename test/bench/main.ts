import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { formatTable } from "../../cli/printing/print.ts";

// Each file in `cases/` exports `run(): AsyncIterable<Row>`. Names on the command line choose among them.
const only = process.argv.slice(2);
console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
console.log("Figures are medians, with the least and the most in brackets.");
for (const file of readdirSync(new URL("cases", import.meta.url)).sort()) {
  const name = file.replace(/\.ts$/, "");
  if (only.length > 0 && !only.includes(name)) continue;
  const table = [[name, "auralize", "baseline", "ratio"]];
  for await (const row of (await import(`./cases/${file}`)).run()) {
    table.push([row.work, row.ours, row.baseline ?? "", row.ratio ?? ""]);
  }
  console.log(`\n${formatTable(table, 4)}`);
}
