import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import type { Manifest } from "../../../workflows/listening/manifest.ts";
import { openPage } from "../../support/browser.ts";
import { CLI } from "../../support/command.ts";

/** Runs the real `auralize listen` until `kill`, which gives it no chance to tidy up. */
async function startListen(folder: string, port = "0") {
  const child = spawn(process.execPath, [CLI, "listen", folder, "--port", port], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(child, "exit");
  const [output] = await Promise.race([once(child.stdout, "data"), exited]);
  const url = new URL(String(output).trim());
  const kill = async () => {
    child.kill("SIGKILL");
    await exited;
  };
  return { url: url.href, port: url.port, kill };
}

export const screen = (page: Page, name: string) => page.locator(`[data-screen="${name}"]`);

/** Presses a button once it can be pressed, without the waits for a steady layout that a real click costs. */
export const press = (page: Page, selector: string) => page.locator(`${selector}:enabled`).dispatchEvent("click");

export async function playAll(page: Page) {
  for (const button of await page.locator(".play").all()) await button.dispatchEvent("click");
}

export async function typeCode(page: Page, code: string) {
  await screen(page, "code").locator("input").fill(code);
  await page.keyboard.press("Enter");
}

export async function passSoundCheck(page: Page) {
  await screen(page, "check").waitFor();
  await playAll(page);
  await press(page, "[type=checkbox]");
  await press(page, ".primary");
}

export const reachTrial = (page: Page, number: number) =>
  screen(page, "trial")
    .locator(`progress[value="${number - 1}"]:not(.position)`)
    .waitFor({ state: "attached" });

/** Runs a page's timers ten times as fast, so that it soon tries a lost server again. */
const HURRY = `{
  const wait = window.setTimeout;
  window.setTimeout = (action, milliseconds = 0) => wait(action, milliseconds / 10);
}`;

/** Made-up ratings that differ by listener, trial and question, so that any mix-up shows. */
const scriptedRating = (listener: number, trial: number, question: number) =>
  ((listener * trial + trial * trial + question) % 5) - 2;

/**
 * Two listeners take a test on a scale of −2 to 2 at once. One reloads in mid-trial and loses a reply, and the server
 * is killed under both. Gives the rows of ratings.csv that must result, and what the pages logged while it was up.
 */
export async function takeTestInPairs(browser: Browser, folder: string) {
  const manifest: Manifest = JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8"));
  const expectedRows: string[] = [];
  let server = await startListen(folder);
  try {
    const sessions = [];
    for (const listener of [1, 2]) {
      const { page, problems } = await openPage(browser, server.url);
      page.setDefaultTimeout(100_000);
      await page.addInitScript(HURRY);
      await page.evaluate(HURRY);
      await typeCode(page, `synthetic-${listener}`);
      await press(page, '[data-screen="instructions"] .primary');
      await passSoundCheck(page);
      await reachTrial(page, 1);
      sessions.push({ listener, page, problems });
    }
    const pages = sessions.map(({ page }) => page);

    for (let trial = 1; trial <= manifest.orders[0].length; trial++) {
      for (const { listener, page } of sessions) {
        await reachTrial(page, trial);
        await playAll(page);
        const [stimulus] = manifest.orders[listener - 1][trial - 1];
        for (const [question, { name }] of manifest.attributes.entries()) {
          const rating = scriptedRating(listener, trial, question);
          await press(page, `[name=q${question}][value="${rating}"]`);
          expectedRows.push(`SYNTHETIC-${listener},${stimulus},${name},${rating}`);
        }
      }
      if (trial === 1) await pages[0].reload();
      if (trial === 2) {
        await pages[0].route("**/api/answer", (route) => route.fetch().then(() => route.abort()), { times: 1 });
      }
      if (trial === 3) await server.kill();
      await Promise.all(pages.map((page) => press(page, ".primary")));
      if (trial === 3) {
        for (const page of pages) await page.locator("#trouble:visible").waitFor();
        server = await startListen(folder, server.port);
      }
    }
    for (const page of pages) await screen(page, "done").waitFor();
    const problems = sessions
      .flatMap((session) => session.problems)
      .filter((problem) => !problem.includes("net::ERR_"));
    return { expectedRows: expectedRows.sort(), problems };
  } finally {
    await server.kill();
  }
}
