import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Page } from "playwright-core";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { launchBrowser, noChromium, openPage } from "../../support/browser.ts";
import { CLI, scratchFolder } from "../../support/command.ts";
import { compare, measureCommand, type Row, repeat } from "../measure.ts";

const HALL = packagePath("rooms", "symphony-hall.json");
/** None is the hall's own, whose trace would be at hand already. */
const FINISHES = ["wood-panelling", "chipboard-over-wool", "plaster-on-block", "plaster-on-studs"];

/** Seconds from choosing a material until the page shows new figures, plays the new sound, and has refined both. */
function changeMaterial(page: Page, material: string) {
  return page.evaluate(async (material) => {
    const entry = [...document.querySelectorAll(".library b")].find(({ textContent }) => textContent === material);
    const headlines = document.querySelector(".headlines");
    const status = document.querySelector(".status");
    const before = headlines.textContent;
    const { start } = AudioBufferSourceNode.prototype;
    const times: { figures?: number; sound?: number; refined?: number } = {};
    const began = performance.now();
    AudioBufferSourceNode.prototype.start = function (when, offset) {
      start.call(this, when, offset);
      times.sound ??= (performance.now() - began) / 1000 + when - this.context.currentTime;
    };
    entry.closest("button").click();
    while (!(times.sound && times.refined)) {
      await new Promise((resolve) => setTimeout(resolve, 10));
      const seconds = (performance.now() - began) / 1000;
      if (headlines.textContent !== before) times.figures ??= seconds;
      if (times.figures && !status.classList.contains("working")) times.refined ??= seconds;
    }
    AudioBufferSourceNode.prototype.start = start;
    return times;
  }, material);
}

export async function* run(): AsyncIterable<Row> {
  if (noChromium) return;
  const server = spawn(process.execPath, [CLI, "view", HALL], { stdio: ["ignore", "pipe", "ignore"] });
  const firstLine = createInterface(server.stdout)[Symbol.asyncIterator]().next();
  const browser = await launchBrowser();
  try {
    const { value: url } = await firstLine;
    if (!url) throw new Error("auralize view ended without printing an address.");
    const { page } = await openPage(browser, url);
    page.setDefaultTimeout(600_000);
    await page.getByRole("navigation").getByRole("button", { name: "Surfaces" }).click();
    await page.getByRole("button", { name: /^WALLS/ }).click();
    await page.getByRole("button", { name: "Play" }).click();
    const finishes = [...FINISHES];
    const runs = await repeat(FINISHES.length - 1, async () => {
      await page.locator('body:has(.status:not(.working)) #listening[aria-busy="false"]').waitFor();
      return changeMaterial(page, finishes.shift());
    });
    await page.close();
    const renders = runs.map(() => measureCommand(["render", HALL, "--layout", "binaural", "--out", scratchFolder()]));
    for (const [work, moment] of [
      ["new figures", "figures"],
      ["new sound", "sound"],
      ["converged figures", "refined"],
    ]) {
      const pairs = runs.map((times, run) => [times[moment], renders[run].seconds]);
      yield compare(`symphony hall, a changed material: ${work}`, "a whole render", "s", pairs);
    }
  } finally {
    server.kill();
    await browser.close();
  }
}
