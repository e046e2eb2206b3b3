import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { scratchFolder } from "../support/command.ts";
import { runInThisProcess } from "../support/in-process.ts";

function tableFile(...lines: string[]) {
  const path = join(scratchFolder(), "ratings.csv");
  writeFileSync(path, `${lines.join("\n")}\n`);
  return path;
}

it("prints JSON, and writes a report in which names stay text", async () => {
  const path = tableFile(
    "listener,attribute,<img src=x>,b",
    "L1,__proto__,2,0",
    "L2,__proto__,1,0",
    "L3,__proto__,2,-1",
  );
  const report = path.replace(".csv", ".html");
  const { status, stdout } = await runInThisProcess(["stats", path, "--json", "--html", report]);
  expect(status).toBe(0);
  // With two stimuli, F is the square of the paired t = 2/(1/√3), and on two degrees of freedom p = 1 − t/√(t² + 2).
  const p = expect.closeTo(1 - Math.sqrt(12 / 14), 8);
  expect(Object.entries(JSON.parse(stdout).attributes)).toMatchObject([
    [
      "__proto__",
      {
        stimulus: { F: expect.closeTo(12, 8), p },
        pairs: [{ a: "<img src=x>", b: "b", difference: expect.closeTo(2), p }],
      },
    ],
  ]);
  const html = readFileSync(report, "utf8");
  expect(html.match(/<svg/g)).toHaveLength(2);
  expect(html).not.toMatch(/<img|<script|NaN|https?:/);
});

it("prints tables for the shipped example, whose listeners are marked as synthetic", async () => {
  const path = packagePath("rooms", "study-synthetic-ratings.csv");
  const { status, stdout } = await runInThisProcess(["stats", path]);
  expect(status).toBe(0);
  expect(stdout.match(/^The stimuli differ: F\(5, 25\)/gm)).toHaveLength(5);
  const rows = readFileSync(path, "utf8").trim().split("\n").slice(2);
  expect(rows.filter((row) => !row.startsWith("synthetic-"))).toEqual([]);
});

it("explains a single listener, and never writes the report over the ratings", async () => {
  const path = tableFile("listener,hall,church", "L1,1,2");
  const [text, overwriting] = [
    await runInThisProcess(["stats", path]),
    await runInThisProcess(["stats", path, "--html", path]),
  ];
  expect(text).toMatchObject({ status: 0, stdout: expect.stringContaining("only one listener") });
  expect(text.stdout).not.toMatch(/NaN|null/);
  expect(overwriting.status).toBe(2);
  expect(readFileSync(path, "utf8")).toContain("L1,1,2");
});
