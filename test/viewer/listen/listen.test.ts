import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { serveTest } from "../../../workflows/listening/serve-test.ts";
import { launchBrowser, noChromium, openPage } from "../../support/browser.ts";
import { scratchFolder } from "../../support/command.ts";
import { runInThisProcess } from "../../support/in-process.ts";
import { makeSmallTest, ratingRows, SAMPLE_RATE_HZ, writeSmallTest } from "../../workflows/listening/small-test.ts";
import { passSoundCheck, playAll, press, reachTrial, screen, takeTestInPairs, typeCode } from "./scripted-listener.ts";

describe.skipIf(noChromium)("the rating page", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function openTest(settings: object) {
    const made = await makeSmallTest({ scenes: ["dead.json", "live.json"], ...settings });
    const server = await serveTest(made.folder, { port: 0 });
    const opened = await openPage(browser, server.url);
    onTestFinished(() => opened.page.context().close().then(server.close));
    return { ...made, ...opened };
  }

  it("loses, doubles and mixes no answer through a reload, a lost reply and a killed server", async () => {
    const { instructions, attributes } = JSON.parse(readFileSync(packagePath("rooms", "study.json"), "utf8"));
    const folder = join(scratchFolder(), "out");
    const test = writeSmallTest({ instructions, attributes });
    expect(await runInThisProcess(["stimuli", test, "--out", folder, "--threads", "1"])).toMatchObject({ status: 0 });

    const { expectedRows, problems } = await takeTestInPairs(browser, folder);
    expect(
      ratingRows(folder)
        .map((row) => row.slice(0, 4).join())
        .sort(),
    ).toEqual(expectedRows);
    expect(problems).toEqual([]);
    const statistics = JSON.parse((await runInThisProcess(["stats", folder, "--json"])).stdout).attributes;
    expect(Object.values(statistics)).toMatchObject(
      Array(5).fill({ missing: [], means: Array(3).fill({ listeners: 2 }) }),
    );
  });

  it("runs ABX in Japanese, playing the very samples of the files and scoring by them", async () => {
    const settings = {
      method: "abx",
      attributes: undefined,
      repeats: 2,
      language: "ja",
      title: "<img src=x>",
      texts: { next: "進む" },
    };
    const { page, problems, folder, manifest } = await openTest(settings);
    await page.evaluate(`{
      const start = AudioBufferSourceNode.prototype.start;
      AudioBufferSourceNode.prototype.start = function (...times) {
        (window.played ??= []).push(this.buffer.getChannelData(1)[4000]);
        start.apply(this, times);
      };
    }`);
    await typeCode(page, "山田");
    await page.getByText("コードは英字").waitFor();
    await typeCode(page, "ｓ１");
    await passSoundCheck(page);
    const sampleOf = async (name: string) =>
      (await readWav(join(folder, manifest.stimuli.find((item) => item.name === name)?.file ?? ""))).channels[1][4000];
    for (const trial of [1, 2]) {
      await reachTrial(page, trial);
      expect(await page.getByLabel("X は A", { exact: true }).isDisabled()).toBe(true);
      await playAll(page);
      const [a, b, x] = await page.evaluate<number[]>("played.slice(-3)");
      expect([a, b, x]).toEqual(await Promise.all(manifest.orders[0][trial - 1].map(sampleOf)));
      // Right the first time, and wrong the second.
      await page.getByLabel((x === a) === (trial === 1) ? "X は A" : "X は B", { exact: true }).check();
      await page.getByRole("button", { name: "進む" }).click();
    }
    await screen(page, "done").waitFor();
    expect(await page.locator("html[lang=ja] h1").textContent()).toBe("<img src=x>");
    expect(
      ratingRows(folder)
        .map((row) => `${row[0]} trial ${row[6]}: ${row[5]}`)
        .sort(),
    ).toEqual(["S1 trial 1: 1", "S1 trial 2: 0"]);
    expect(problems).toEqual([]);
  });

  it("takes no rating from an untouched slider, and asks before it goes on under a code in use", async () => {
    const { page, folder } = await openTest({ reference: "live", scale: { min: 0, max: 100 } });
    await typeCode(page, "S1");
    await passSoundCheck(page);
    await reachTrial(page, 1);
    await playAll(page);
    expect(await page.locator(".play").allTextContents()).toEqual(["Play", "Reference"]);
    expect(await page.locator(".primary").isDisabled()).toBe(true);
    await page.getByRole("slider").press("ArrowRight");
    await press(page, ".primary");
    await reachTrial(page, 2);
    expect(ratingRows(folder).map((row) => row[3])).toEqual(["51"]);

    await page.evaluate("sessionStorage.clear()");
    await page.reload();
    await typeCode(page, "s1");
    await page.getByText("S1 has already answered 1 of 2").waitFor();
    await press(page, ".primary");
    await passSoundCheck(page);
    await reachTrial(page, 2);
  });

  it("sends each channel of a rig to the output of its number, and refuses a device with too few", async () => {
    const { page } = await openTest({ scenes: ["dead.json"], output: { layout: "7.1.4", sampleRate: SAMPLE_RATE_HZ } });
    expect(await screen(page, "too-few-channels").textContent()).toContain("needs 12 audio channels");

    // A device with 16 outputs, whose sound can be read back.
    await page.addInitScript(`window.AudioContext = function ({ sampleRate }) {
      window.device = new OfflineAudioContext(16, sampleRate / 4, sampleRate);
      return Object.assign(device, { resume() {} });
    }`);
    await page.reload();
    await typeCode(page, "S1");
    await screen(page, "check").waitFor();
    // After the sample come the channels, without the LFE, which is the fourth.
    await page.locator(".play").nth(4).click();
    const sounding = await page.evaluate(`device.startRendering().then((sound) =>
      [...Array(16).keys()].filter((output) => sound.getChannelData(output).some((sample) => sample !== 0)))`);
    expect(sounding).toEqual([4]);
  });
});
