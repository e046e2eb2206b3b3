import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Browser, BrowserContextOptions } from "playwright-core";
import { leaveOut } from "./tools.ts";

function findChromium() {
  if (process.env.CHROMIUM) return process.env.CHROMIUM;
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

const executablePath = findChromium();

/** For `describe.skipIf(noChromium)`. */
export const noChromium = executablePath === undefined;

if (noChromium) leaveOut("the browser tests", "Chromium is not on PATH. Install it, or set CHROMIUM to its path.");

/** Starts Chromium with none of its own networking. It is costly, so let a whole file of tests share one. */
export async function launchBrowser(moreArgs: string[] = []) {
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath,
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      // Each window would load the address bar's pop-ups, at 0.7 s of CPU. This replaces Playwright's own list, so
      // the features in that which go online are named again.
      "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,AimEnabled,HttpsUpgrades,LensOverlay,MediaRouter," +
        "NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch,PaintHolding",
      "--disable-gpu",
      "--disable-quic",
      "--disable-sync",
      "--no-first-run",
      // WebGL without a graphics card.
      "--enable-unsafe-swiftshader",
      ...moreArgs,
    ],
  });
}

/**
 * Opens `url` with storage of its own. `problems` collects console errors, uncaught exceptions, dialogs, and requests
 * to any other origin, which are blocked.
 */
export async function openPage(browser: Browser, url: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  const problems: string[] = [];
  const isOutside = (target: URL) => /^(http|ws)s?:$/.test(target.protocol) && target.host !== new URL(url).host;
  await context.route(isOutside, (route) => {
    problems.push(`outside request: ${route.request().url()}`);
    return route.abort();
  });
  const page = await context.newPage();
  page.on("console", (message) => {
    if (message.type() === "error") problems.push(`console: ${message.text()}`);
  });
  page.on("pageerror", (error) => problems.push(`exception: ${error.message}`));
  page.on("dialog", (dialog) => {
    if (dialog.type() === "beforeunload") return dialog.accept();
    problems.push(`dialog: ${dialog.message()}`);
    return dialog.dismiss();
  });
  await page.goto(url);
  return { page, problems };
}
