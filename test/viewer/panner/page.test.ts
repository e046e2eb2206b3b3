import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { type RunningViewer, serveViewer } from "../../../workflows/browser/serve-viewer.ts";
import { launchBrowser, noChromium, openPage } from "../../support/browser.ts";
import { scratchFolder } from "../../support/command.ts";
import { runInThisProcess } from "../../support/in-process.ts";
import { rootMeanSquare } from "../../support/signals.ts";
import { soundsStarted, tapSound } from "../view/sound-tap.ts";

const HOSTILE = "<img src=x onerror=alert(1)>";

const marker = (page: Page, name: string) => page.locator(`.marker[aria-label^="${name} at"]`);
const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const gainsOn = async (page: Page) => (await page.locator("[data-gain]").allTextContents()).map(Number);

async function centreOf(page: Page, name: string) {
  const { x = 0, y = 0, width = 0, height = 0 } = (await marker(page, name).locator(".ring").boundingBox()) ?? {};
  return [x + width / 2, y + height / 2] as const;
}

async function drag(page: Page, name: string, [x, y]: readonly number[]) {
  await page.mouse.move(...(await centreOf(page, name)));
  await page.mouse.down();
  await page.mouse.move(x, y, { steps: 3 });
  await page.mouse.up();
}

async function openLayout(page: Page, content: object | string) {
  const path = join(scratchFolder(), "rig.json");
  writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
  await page.getByLabel("Open…").setInputFiles(path);
}

describe.skipIf(noChromium)("the panner page", () => {
  let browser: Browser;
  let viewer: RunningViewer;
  beforeAll(async () => {
    [browser, viewer] = await Promise.all([launchBrowser(), serveViewer([])]);
  });
  afterAll(() => Promise.all([browser.close(), viewer.close()]));

  async function open() {
    const { page, problems } = await openPage(browser, `${viewer.url}panner/`, {
      viewport: { width: 1000, height: 640 },
    });
    onTestFinished(async () => {
      expect(problems).toEqual([]);
      await page.context().close();
    });
    return page;
  }

  it("pans a source that is dragged, or moved by keys, and undoes a drag as one step", async () => {
    const page = await open();
    const before = await gainsOn(page);
    const [back, right] = [await centreOf(page, "Loudspeaker back"), await centreOf(page, "Loudspeaker right")];
    await drag(page, "Source A", [(back[0] + right[0]) / 2, (back[1] + right[1]) / 2]);
    expect(await gainsOn(page)).toEqual([0, 0, Math.SQRT1_2, Math.SQRT1_2, 0].map((gain) => expect.closeTo(gain, 3)));

    // From (−1, −1, 0) to (0, −0.8, 0.6).
    for (const key of ["Shift+ArrowUp", "ArrowLeft", "ArrowLeft", ...Array(6).fill("PageUp")])
      await page.keyboard.press(key);
    expect(await gainsOn(page)).toEqual([0, 0, 0, 0.8, 0.6]);
    for (let step = 0; step < 10; step++) await page.keyboard.press("Control+z");
    expect(await gainsOn(page)).toEqual(before);
  });

  it("saves a layout from which the command prints the page's gains", async () => {
    const page = await open();
    await page.getByLabel("Layout").selectOption({ label: "5.1" });
    await press(page, "Add loudspeaker");
    await page.getByLabel("Selected").selectOption({ label: "Loudspeaker 2: right" });
    await page.getByLabel("Weight").fill("0.5");
    await drag(page, "Loudspeaker left", [150, 150]);
    await drag(page, "Source A", [540, 480]);
    await press(page, "DBAP");
    await page.getByLabel("Rolloff").fill("4.5");
    await page.getByLabel("Blur").fill("0.7");
    await page.getByLabel("Outside the hull").selectOption({ index: 2 });
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save layout")]);
    const cwd = scratchFolder();
    await download.saveAs(join(cwd, download.suggestedFilename()));

    const [, ...words] = (await page.locator("#command").innerText()).split(" ");
    expect(words.slice(-8)).toEqual("--panner dbap --rolloff 4.5 --blur 0.7 --hull blend".split(" "));
    const { gains } = JSON.parse((await runInThisProcess([...words, "--json"], { cwd })).stdout);
    expect(gains).toHaveLength(7);
    expect(await gainsOn(page)).toEqual(gains.map((gain: number) => expect.closeTo(gain, 3)));
    expect(await page.locator(".projection").count()).toBe(1);
  });

  it("opens a layout, keeps its names as text, and says in words what is wrong", async () => {
    const page = await open();
    await openLayout(page, '{"speakers": [');
    await page.getByRole("alert").getByText("rig.json").waitFor();

    const speakers = [{ name: HOSTILE, position: [1, 0, 0] }, { name: "far", position: [3, 0, 0] }, { azimuth: 90 }];
    await openLayout(page, { speakers });
    await page.getByRole("alert").getByText(`"${HOSTILE}" and "far" lie in the same direction`).waitFor();
    expect(await page.getByRole("rowheader").allTextContents()).toEqual([HOSTILE, "far", "speaker-3"]);
    expect(await page.locator("img").count()).toBe(0);

    await marker(page, "Loudspeaker far").press("Delete");
    expect(await page.getByRole("alert").innerText()).toBe("");
    expect(Math.hypot(...(await gainsOn(page)))).toBeCloseTo(1, 2);
  });

  /** The level of each of the sound card's channels in a stretch of noise. */
  async function listen(page: Page, channelCount: number) {
    const card = await tapSound(page, channelCount, 0.6);
    await page.getByLabel("Sound").selectOption({ label: "Noise bursts" });
    expect(await page.evaluate(() => window.soundCount)).toBe(0);
    await press(page, "Play");
    await soundsStarted(page, 1);
    return (await card.finish()).map((samples) => rootMeanSquare(samples.subarray(-9600)));
  }

  it("sends the gains to a rig", async () => {
    const page = await open();
    await press(page, "Rig");
    const levels = await listen(page, 5);
    const shares = levels.map((level) => level / Math.hypot(...levels));
    expect(shares).toEqual([1.1, 0.6, 0, 0, 0].map((metres) => expect.closeTo(metres / Math.hypot(1.1, 0.6), 3)));
  });

  it("puts a source on the right in the right ear, on headphones", async () => {
    const page = await open();
    await drag(page, "Source A", await centreOf(page, "Loudspeaker right"));
    const [left, right] = await listen(page, 2);
    expect(20 * Math.log10(right / left)).toBeGreaterThan(5);
  });
});
