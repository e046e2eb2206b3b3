import { availableParallelism, cpus } from "node:os";
import { formatTable } from "../../cli/printing/print.ts";
import { chooseGroups } from "../support/groups.ts";

// Each file in `cases/` exports `run(): AsyncIterable<Row>`. Names on the command line choose among them.
// They run one at a time, since each needs the machine to itself.
const names = chooseGroups(new URL("cases", import.meta.url), process.argv.slice(2));
console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
console.log("Figures are medians, with the least and the most in brackets.");
for (const name of names) {
  const table = [[name, "auralize", "baseline", "ratio"]];
  for await (const row of (await import(`./cases/${name}.ts`)).run()) {
    table.push([row.work, row.ours, row.baseline ?? "", row.ratio ?? ""]);
  }
  console.log(`\n${formatTable(table, 4)}`);
}
