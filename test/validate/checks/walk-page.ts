import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { distance, type Vector3 } from "../../../base/vector.ts";
import { serveViewer } from "../../../workflows/browser/serve-viewer.ts";
import { launchBrowser, noChromium, openPage } from "../../support/browser.ts";
import { auralize } from "../../support/command.ts";
import { writeScene } from "../../support/scenes.ts";
import { fakeMicrophone, settled, startWalking } from "../../viewer/view/walk/probe.ts";
import type { Check } from "../check.ts";

const WATCH_MICROPHONE = `{
  const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  window.tracks = [];
  navigator.mediaDevices.getUserMedia = (wanted) => open(wanted).then((stream) => (tracks.push(...stream.getTracks()), stream));
}`;

const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true }).last().click();
const placeOf = async (page: Page): Promise<Vector3> =>
  JSON.parse((await page.locator(".walk-place").textContent()) ?? "");

async function untilMoved(page: Page, metres: number) {
  const start = await placeOf(page);
  for (let tries = 0; tries < 600; tries++) {
    if (distance(await placeOf(page), start) > metres) return true;
    await page.waitForTimeout(50);
  }
  return false;
}

async function walkByTouch(page: Page) {
  const { x = 0, y = 0, width = 0 } = (await page.locator(".walk-pad").boundingBox()) ?? {};
  const session = await page.context().newCDPSession(page);
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x: x + 8, y: y + width / 2 }] });
  const hasMoved = await untilMoved(page, 0.3);
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  return hasMoved;
}

/** A whole walk in the page, under the server's own policies. */
export async function run(): Promise<Check[]> {
  if (noChromium) return [];
  const { folder, path, out } = writeScene({
    receivers: [
      { name: "seat", position: [5, 3.2, 1.2] },
      { name: "far", position: [6, 1, 1.6] },
    ],
    options: { live: { materials: { "*": { absorption: 0.2, scattering: 0.3 } } } },
    waves: "auto",
  });
  const [server, browser] = [await serveViewer([path]), await launchBrowser(fakeMicrophone(join(folder, "dry.wav")))];
  const checks: Check[] = [];
  const check = (name: string, passed: boolean, found = passed ? "yes" : "no") =>
    checks.push({ name, found, required: "yes", passed });
  try {
    const { page, problems } = await openPage(browser, server.url, {
      viewport: { width: 900, height: 480 },
      hasTouch: true,
    });
    page.setDefaultTimeout(120_000);
    await page.addInitScript(WATCH_MICROPHONE);
    await page.reload();
    await startWalking(page);
    await page.getByLabel("Go to a seat").selectOption({ label: "far" });
    await page.getByText("[6, 1, 1.6]").waitFor();
    await press(page, "Record");
    await page.keyboard.down("w");
    check("A key walks", await untilMoved(page, 0.5));
    await page.keyboard.up("w");
    check("A touch walks", await walkByTouch(page));
    await press(page, "Stop recording");
    const end = await placeOf(page);
    const downloading = page.waitForEvent("download");
    await press(page, "Download CSV");
    writeFileSync(join(folder, "walk.csv"), readFileSync(await (await downloading).path()));
    await press(page, /Make it the path/);
    await press(page, "live");
    await page.locator('.walk [aria-pressed="true"]', { hasText: "live" }).waitFor();
    await settled(page);
    check("Another option keeps the place", distance(await placeOf(page), end) < 0.01);

    check("The microphone is not asked for until then", await page.evaluate<boolean>("tracks.length === 0"));
    const uploads: string[] = [];
    page.on("request", (request) => request.method() !== "GET" && uploads.push(request.url()));
    await press(page, "Your voice");
    await press(page, "Start the microphone");
    await page.getByText("Speak or clap").waitFor();
    await press(page, "Close");
    await page.waitForFunction(() => !document.querySelector(".walk[open]"));
    check("Nothing is sent while it is on", uploads.length === 0);
    await Promise.all([page.waitForResponse("**/api/command"), press(page, "Save")]);
    check("Close lets it go", await page.evaluate<boolean>('tracks.length === 1 && tracks[0].readyState === "ended"'));
    check("The page meets no error", problems.length === 0, problems.join("; ") || "yes");

    const scene = JSON.parse(readFileSync(path, "utf8"));
    check("The saved path ends where the walk did", distance(scene.receivers[1].path.at(-1).position, end) < 0.02);
    scene.receivers[0].path = "walk.csv";
    writeFileSync(join(folder, "walked.json"), JSON.stringify(scene));
    const { status, stderr } = await auralize(["render", join(folder, "walked.json"), "--out", out, "--threads", "1"]);
    check("The command renders it, and the download", status === 0, status === 0 ? "yes" : stderr);
    return checks;
  } finally {
    await browser.close();
    await server.close();
  }
}
