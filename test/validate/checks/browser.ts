import { spawn } from "node:child_process";
import { once } from "node:events";
import { join, resolve } from "node:path";
import type { Browser } from "playwright-core";
import { launchBrowser, noChromium, openPage } from "../../support/browser.ts";
import { auralize, CLI, scratchFolder } from "../../support/command.ts";
import { accessibilityFaults } from "../../support/user.ts";
import { doWholeJob, tableOf } from "../../viewer/start/whole-job.ts";
import type { Check } from "../check.ts";

/** A whole job through `auralize view`, by pointer and keyboard, on a real export and on one room of a real building. */
export async function run(dataFolder: string): Promise<Check[]> {
  if (noChromium) return [];
  const browser = await launchBrowser();
  try {
    return [
      ...(await checkJob(browser, "SketchUp export", join(dataFolder, "models", "sketchup-cram.dxf"))),
      ...(await checkJob(browser, "FZK house, bedroom", join(dataFolder, "more", "AC20-FZK-Haus.ifc"), "Schlafzimmer")),
    ];
  } finally {
    await browser.close();
  }
}

async function render(scenePath: string, ...flags: string[]) {
  const { stdout, stderr } = await auralize(["render", scenePath, ...flags, "--out", scratchFolder(), "--json"]);
  if (stdout === "") throw new Error(stderr);
  return JSON.parse(stdout);
}

async function checkJob(browser: Browser, name: string, model: string, room?: string): Promise<Check[]> {
  const folder = scratchFolder();
  const server = spawn(process.execPath, [CLI, "view"], { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
  try {
    const { page, problems } = await openPage(browser, String((await once(server.stdout, "data"))[0]).trim());
    page.setDefaultTimeout(300_000);
    const faults: string[] = [];
    const look = async () => void faults.push(...(await accessibilityFaults(page)));
    const { shown, report, scenePath } = await doWholeJob(page, { folder, model: resolve(model), room, look });
    await page.context().close();
    const rendered = tableOf([await render(scenePath), await render(scenePath, "--option", "with raft")]);
    const sameCount = shown.filter((row, index) => String(row) === String(rendered[index])).length;
    const missing = ["DIN 18041", "Felt", "back row", "with raft", "Hill School"].filter(
      (text) => !report.includes(text),
    );
    return [
      {
        name: `${name}: the page's figures that render gives`,
        found: `${sameCount} (${shown[0].join(" ")})`,
        required: `all ${rendered.length}`,
        passed: sameCount === rendered.length,
      },
      {
        name: `${name}: missing from the report`,
        found: missing.join() || "nothing",
        required: "nothing",
        passed: missing.length === 0,
      },
      {
        name: `${name}: page errors and serious axe-core findings`,
        found: [...problems, ...faults].join("; ") || "none",
        required: "none",
        passed: problems.length + faults.length === 0,
      },
    ];
  } finally {
    server.kill();
  }
}
