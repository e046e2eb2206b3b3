import { spawn } from "node:child_process";
import { once } from "node:events";
import { join, resolve } from "node:path";
import type { Browser, Page } from "playwright-core";
import { launchBrowser, noChromium, openPage } from "../../support/browser.ts";
import { auralize, CLI, scratchFolder } from "../../support/command.ts";
import { keyboardFaults } from "../../support/keyboard.ts";
import { accessibilityFaults, userOf } from "../../support/user.ts";
import { doWholeJob, tableOf } from "../../viewer/start/whole-job.ts";
import { type Look, OTHER_WAYS, tourEditing, tourResults, tourWalk, writeFullJob } from "../../viewer/view/tour.ts";
import type { Check } from "../check.ts";

/** A whole job through `auralize view`, by pointer and keyboard, on a real export and on one room of a real building. */
export async function run(dataFolder: string): Promise<Check[]> {
  if (noChromium) return [];
  const browser = await launchBrowser();
  try {
    return [
      ...(await checkJob(browser, "SketchUp export", join(dataFolder, "models", "sketchup-cram.dxf"))),
      ...(await checkJob(browser, "FZK house, bedroom", join(dataFolder, "more", "AC20-FZK-Haus.ifc"), "Schlafzimmer")),
      ...(await checkEveryScreen(browser)),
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

/** Serves a folder, and tries each screen that `work` looks at by keyboard and with axe-core. */
async function audited<Outcome>(
  browser: Browser,
  folder: string,
  paths: string[],
  work: (page: Page, look: Look) => Promise<Outcome>,
) {
  const server = spawn(process.execPath, [CLI, "view", ...paths], { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
  try {
    const { page, problems } = await openPage(browser, String((await once(server.stdout, "data"))[0]).trim());
    page.setDefaultTimeout(120_000);
    const controlCounts: number[] = [];
    const outcome = await work(page, async (screen) => {
      const { controlCount, faults } = await keyboardFaults(page, OTHER_WAYS);
      controlCounts.push(controlCount);
      problems.push(...[...faults, ...(await accessibilityFaults(page))].map((fault) => `${screen}: ${fault}`));
    });
    await page.context().close();
    const checkOf = (name: string): Check => ({
      name: `${name}: page errors, keyboard faults and serious axe-core findings`,
      found: problems.join("; ") || `none, on ${controlCounts.length} screens`,
      required: "none",
      passed: problems.length === 0 && controlCounts.every((count) => count > 0),
    });
    return { outcome, checkOf };
  } finally {
    server.kill();
  }
}

async function checkEveryScreen(browser: Browser): Promise<Check[]> {
  const folder = scratchFolder();
  const scenePath = writeFullJob(folder);
  await auralize(["render", scenePath, "--out", join(folder, "result")]);
  const ofResult = await audited(browser, folder, ["result"], async (page, look) => {
    await page.locator(".marker").first().waitFor();
    await tourResults(page, look);
  });
  const ofScene = await audited(browser, folder, [scenePath], async (page, look) => {
    await userOf(page).upToDate();
    await tourEditing(page, look);
    await tourResults(page, look);
    await tourWalk(page, look);
  });
  return [ofResult.checkOf("A result"), ofScene.checkOf("A scene with one of everything")];
}

async function checkJob(browser: Browser, name: string, model: string, room?: string): Promise<Check[]> {
  const folder = scratchFolder();
  const { outcome, checkOf } = await audited(browser, folder, [], (page, look) =>
    doWholeJob(page, { folder, model: resolve(model), room, look }),
  );
  const { shown, report, scenePath } = outcome;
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
    checkOf(name),
  ];
}
