import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { BAND_COUNT, decibels } from "../../../acoustics/bands.ts";
import { filterOctave } from "../../../acoustics/recorded/octave-filter.ts";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import { integratedLoudness } from "../../../render/signal/loudness.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import { serveViewer } from "../../../workflows/browser/serve-viewer.ts";
import { launchBrowser, noChromium, openPage } from "../../support/browser.ts";
import { keyboardFaults } from "../../support/keyboard.ts";
import { writeScene } from "../../support/scenes.ts";
import { largestDifference, noise, rootMeanSquare } from "../../support/signals.ts";
import { box } from "../../tracing/shapes.ts";
import { soundsStarted, tapSound, watchSounds } from "./sound-tap.ts";

const HOSTILE = "<img src=x onerror=alert(1)>";
const RATE_HZ = 48_000;

const sceneWithHostileNames = (absorption: number) => {
  const scene = writeScene(
    {
      name: HOSTILE,
      use: "organ",
      materials: { "*": { absorption, scattering: 0.5 }, [HOSTILE]: { absorption, scattering: 0.5 } },
      receivers: [
        { name: HOSTILE, position: [5, 3.2, 1.2] },
        { name: "near", position: [2.5, 2.5, 1.2] },
      ],
      seatMap: { surfaces: ["<img*"], spacing: 2 },
      output: { sampleRate: RATE_HZ, headphones: true },
    },
    box(7, 5, 3).map((face) => (face.surface === "floor" ? { ...face, surface: HOSTILE } : face)),
  );
  writeFileSync(join(scene.folder, "dry.wav"), encodeWav({ sampleRateHz: RATE_HZ, channels: [noise(4 * RATE_HZ, 1)] }));
  return scene;
};

const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true }).press("Enter");
const sees = (page: Page, selector: string, hasText: string) =>
  page.locator(selector, { hasText }).first().waitFor({ state: "attached" });
const between = (samples: Float32Array, from: number, to: number) =>
  samples.subarray(Math.round(from * RATE_HZ), Math.round(to * RATE_HZ));

describe.skipIf(noChromium)("the viewer in Chromium", () => {
  const scene = sceneWithHostileNames(0.3);
  const softer = join(scene.folder, "softer");
  let browser: Browser;
  let results: Results;
  let softerResults: Results;

  beforeAll(async () => {
    results = await renderScene(scene.loaded, scene.out);
    softerResults = await renderScene(scene.vary({ name: "Softer", materials: { "*": { absorption: 0.6 } } }), softer);
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  async function view(...paths: string[]) {
    const viewer = await serveViewer(paths);
    const { page, problems } = await openPage(browser, viewer.url, { viewport: { width: 1100, height: 660 } });
    onTestFinished(async () => {
      await page.context().close();
      await viewer.close();
    });
    page.setDefaultTimeout(40_000);
    await page.waitForSelector(".marker");
    return { page, problems };
  }

  /** The command's file for a seat, shifted as the page plays it: the music starts after 30 ms, wherever the seat is. */
  async function commandsSound(receiver: number, file: "headphones" | "playback") {
    const { channels } = await readWav(join(scene.out, results.receivers[receiver].files[file]));
    const leadSeconds = results.pairs[receiver].distanceMetres / 343.2;
    return (channel: number, from: number, to: number) => {
      const start = Math.round((from - 0.03 + leadSeconds) * RATE_HZ);
      return channels[channel].subarray(start, start + Math.round((to - from) * RATE_HZ));
    };
  }

  it("has a keyboard audit that finds each kind of fault", async () => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.setContent(
      '<button>good</button><button tabindex="-1">skipped</button><button style="outline: none">bare</button>' +
        '<input><p onclick="0">pointer</p>',
    );
    const { faults } = await keyboardFaults(page, "dialog");
    expect(faults).toEqual(
      [/reach.*skipped/, /show on.*bare/, /no name on <input/, /only a pointer.*pointer/].map((words) =>
        expect.stringMatching(words),
      ),
    );
  });

  it("shows two results, picks an arrival, keeps names as text, and plays the rig where it can", async () => {
    const { page, problems } = await view(scene.out, softer);
    const card = await tapSound(page, 5, 0.5);
    const [first, second] = [results, softerResults].map(({ pairs }) => pairs[0].singleNumbers.T30);
    const row = page.locator(".choosable tbody tr").first();
    expect(await row.locator(".predicted").allTextContents()).toEqual(
      [first, second].map((seconds) => `${seconds.toFixed(2)} s`),
    );
    expect(await row.locator("td").last().getAttribute("title")).toContain(
      `−${((first - second) / (0.05 * first)).toFixed(1)} just`,
    );
    expect(await page.locator("canvas").count()).toBe(2);
    for (const selector of ["h1", ".marker", ".legend", ".pane-name", "option"]) await sees(page, selector, HOSTILE);

    await press(page, "Reflections");
    await page.locator('[data-arrival="1"] circle').first().dispatchEvent("click");
    await sees(page, ".bounces", HOSTILE);
    await page.locator(".ray").first().waitFor({ state: "attached" });
    expect((await page.locator(".ray").first().getAttribute("d")).split("L")).toHaveLength(3);
    await press(page, "Earlier arrival");
    await sees(page, ".bounces", "Direct sound");
    await press(page, "Seat map");
    await sees(page, ".plot title", HOSTILE);
    await press(page, /^Findings/);
    await sees(page, ".finding", "recommended for organ music");
    await press(page, "Surfaces");
    await sees(page, ".surfaces", HOSTILE);
    expect(await page.locator("img").count()).toBe(0);

    await page.getByLabel("Compare with").selectOption({ label: "No comparison" });
    await page.getByLabel("Output").selectOption({ label: "ortho5 (5 channels)" });
    expect(await page.evaluate("soundCount")).toBe(0);
    await press(page, "Play");
    await soundsStarted(page, 1);
    const expected = await commandsSound(0, "playback");
    for (const [channel, samples] of (await card.finish()).entries()) {
      expect(largestDifference(between(samples, 0.3, 0.5), expected(channel, 0.3, 0.5))).toBeLessThan(1e-3);
    }
    expect(problems).toEqual([]);
  });

  it("sounds as the command's binaural render, and switches seats and to dry without a gap", async () => {
    const { page, problems } = await view(scene.out);
    const card = await tapSound(page, 2, 3.6);
    await press(page, "Play");
    await soundsStarted(page, 1);
    await card.runUntil(1);
    await press(page, "Seat near");
    await soundsStarted(page, 2);
    await card.runUntil(2);
    await press(page, "Matched");
    await soundsStarted(page, 3);
    await card.runUntil(2.8);
    await press(page, "Dry");
    await soundsStarted(page, 4);
    const ears = await card.finish();

    const energyIn = (samples: Float32Array, band: number) => rootMeanSquare(filterOctave(samples, band, RATE_HZ)) ** 2;
    for (const receiver of [0, 1]) {
      const expected = await commandsSound(receiver, "headphones");
      for (const [ear, samples] of ears.entries()) {
        const [heard, wanted] = [
          between(samples, receiver + 0.3, receiver + 1),
          expected(ear, receiver + 0.3, receiver + 1),
        ];
        for (let band = 0; band < BAND_COUNT; band++) {
          expect(Math.abs(decibels(energyIn(heard, band) / energyIn(wanted, band)))).toBeLessThan(1);
        }
        // Sample for sample, which shows that the second seat took over at the same place in the music.
        expect(largestDifference(heard, wanted)).toBeLessThan(1e-3);
      }
    }
    const levels = Array.from({ length: 50 }, (_, step) =>
      rootMeanSquare(between(ears[0], 0.9 + step / 100, 0.91 + step / 100)),
    );
    expect(Math.min(...levels)).toBeGreaterThan(0.5 * levels[0]);
    const loudnessFrom = (from: number) =>
      integratedLoudness({ sampleRateHz: RATE_HZ, channels: ears.map((ear) => between(ear, from, from + 0.6)) });
    expect(Math.abs((await loudnessFrom(2.2)) - (await loudnessFrom(3)))).toBeLessThan(0.5);
    expect(problems).toEqual([]);
  });

  it("follows a changed material and a moved seat in figures and sound, and saves only when asked", async () => {
    const { path, folder } = sceneWithHostileNames(0.1);
    const written = readFileSync(path, "utf8");
    const { page, problems } = await view(path);
    const reverberationSeconds = async () => Number.parseFloat(await page.textContent('[data-figure="T30"]'));
    const settled = () => page.locator('body:has(.status:not(.working)) #listening[aria-busy="false"]').waitFor();
    const startsASound = async (deed: () => Promise<unknown>) => {
      await settled();
      const count = await page.evaluate("soundCount");
      await deed();
      await soundsStarted(page, count + 1);
    };
    await watchSounds(page);
    await startsASound(() => press(page, "Play"));
    const before = await reverberationSeconds();
    await page.getByRole("navigation").getByRole("button", { name: "Surfaces" }).click();
    await page.locator(".surfaces button", { hasText: HOSTILE }).click();
    await page.getByLabel("Search the library").fill("audience");
    await startsASound(() => page.locator(".library button").first().click());
    expect(await reverberationSeconds()).toBeLessThan(0.8 * before);

    const seat = await page.getByRole("button", { name: `Seat ${HOSTILE}` }).boundingBox();
    await startsASound(async () => {
      await page.mouse.move(seat.x + 14, seat.y + 14);
      await page.mouse.down();
      await page.mouse.move(seat.x + 14, seat.y + 44);
      await page.mouse.up();
    });
    await startsASound(() => page.getByRole("slider", { name: "Head direction" }).press("ArrowLeft"));
    await startsASound(() => page.getByLabel("Open…").setInputFiles(join(folder, "dry.wav")));
    await page.getByLabel("Open…").setInputFiles(path);
    await sees(page, "#problems", "scene.json is not a recording");
    await page.getByLabel("Output").selectOption({ label: "ortho5 (5 channels)" });
    await sees(page, "#problems", "The rig needs 5 channels");
    await press(page, "Sources");
    await page.getByLabel("z of voice").fill("9");
    await page.keyboard.press("Enter");
    await sees(page, "#problems", 'source "voice" is 6 m outside the room');
    await expect.poll(() => page.getByLabel("z of voice").inputValue()).toBe("1.5");

    expect(readFileSync(path, "utf8")).toBe(written);
    await press(page, "Save");
    await page.getByLabel("Compare with").waitFor({ state: "detached" });
    const { materials, receivers } = JSON.parse(readFileSync(path, "utf8"));
    expect(materials[HOSTILE].material ?? materials[HOSTILE]).toBe("audience");
    const [x, y, z] = receivers[0].position;
    expect([x > 5, y < 3, z]).toEqual([true, true, 1.2]);
    expect(problems).toEqual([]);
  });
});
