import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { decibels } from "../../../acoustics/bands.ts";
import { analyseResponse } from "../../../acoustics/recorded/analyse-response.ts";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { readResults } from "../../../pipeline/formats/read-result.ts";
import { realFft } from "../../../render/signal/fft.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import { serveViewer } from "../../../workflows/browser/serve-viewer.ts";
import { largestGap } from "../../render/moving/measures.ts";
import { energyOf, peakFrame } from "../../render/synthesis/measures.ts";
import { launchBrowser, noChromium, openPage } from "../../support/browser.ts";
import { pulses } from "../../support/signals.ts";
import {
  addProbe,
  audioSeconds,
  fakeMicrophone,
  recorded,
  settled,
  startWalking,
  waitForAudio,
  waitForRests,
} from "../../viewer/view/walk/probe.ts";
import { hallScene, PERIOD_FRAMES, RATE } from "../hall-walk.ts";
import { measureCommand, type Row, spread } from "../measure.ts";

const OCTAVES = [63, 125, 250, 500, 1000, 2000, 4000, 8000];
const PERIOD_SECONDS = PERIOD_FRAMES / RATE;
/** By then the hall has filled with the noise. */
const FILLING_SECONDS = 3;
const CLICK_PERIOD_SECONDS = 4;

/** Starting a recording starts the sound again, which keeps its end away. */
async function fillRoom(page: Page) {
  await settled(page);
  await page.getByRole("button", { name: "Record", exact: true }).click();
  await page.getByRole("button", { name: "Stop recording" }).click();
  await page.getByRole("button", { name: "Discard" }).last().click();
  await waitForAudio(page, FILLING_SECONDS);
}

const lastEventSeconds = (page: Page, type: string) =>
  page.evaluate<number>(`probe.events.findLast(({ type }) => type === "${type}").seconds`);

/** From an event until the sound differs from that of a period before by more than −20 dB, over a millisecond. */
async function millisecondsUntilHeard(page: Page, type: string) {
  const seconds = await lastEventSeconds(page, type);
  const [left] = await recorded(page, seconds - PERIOD_SECONDS, seconds + PERIOD_SECONDS);
  const change = left.subarray(PERIOD_FRAMES).map((sample, frame) => sample - left[frame]);
  const least = (0.01 * energyOf(left)) / left.length;
  const windows = Array.from({ length: 1000 * PERIOD_SECONDS }, (_, at) => change.subarray(48 * at, 48 * at + 48));
  return windows.findIndex((window) => energyOf(window) / 48 > least) + 1 || Infinity;
}

/** The CPU seconds of the browser's audio worklet threads, where Linux tells them. */
async function audioThreadSeconds(browser: Browser) {
  if (!existsSync("/proc/self/task")) return Number.NaN;
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const threads = processInfo.flatMap(({ id }) =>
    readdirSync(`/proc/${id}/task`).map((task) => `/proc/${id}/task/${task}`),
  );
  const audio = threads.filter(
    (thread) => existsSync(thread) && /Realtime Audio|AudioWorklet/.test(readFileSync(`${thread}/comm`, "utf8")),
  );
  return audio.reduce((sum, thread) => sum + Number.parseInt(readFileSync(`${thread}/schedstat`, "utf8"), 10) / 1e9, 0);
}

async function* levels(page: Page, out: string): AsyncIterable<Row> {
  const { playbackGainDb = 0 } = await readResults(out);
  const file = await readWav(join(out, "stalls", "playback.wav"));
  const volumeDb = Number(await page.getByLabel("Volume in dB").inputValue());
  await fillRoom(page);
  const end = (await audioSeconds(page)) - 0.1;
  const heard = await recorded(page, end - PERIOD_SECONDS, end);
  // One whole period has the same spectrum wherever it starts.
  const fft = await realFft(PERIOD_FRAMES);
  const placeOf = (hertz: number) => 2 * Math.round(hertz * PERIOD_SECONDS);
  const levelsOf = (ears: Float32Array[], gainDb: number) =>
    ears.flatMap((samples) => {
      const spectrum = fft.forward(samples.subarray(0, PERIOD_FRAMES));
      const octaves = OCTAVES.map((hertz) =>
        spectrum.subarray(placeOf(hertz / Math.SQRT2), placeOf(hertz * Math.SQRT2)),
      );
      return octaves.map((bins) => decibels(energyOf(bins)) - gainDb);
    });
  const written = file.channels.map((samples) => samples.subarray(10 * RATE, 10 * RATE + PERIOD_FRAMES));
  const gapDb = largestGap(levelsOf(heard, volumeDb), levelsOf(written, playbackGainDb));
  yield { work: "the page against the command, in the worst octave and ear", ours: `${gapDb.toFixed(2)} dB` };
}

async function* latencies(page: Page): AsyncIterable<Row> {
  const [turns, steps, tails]: number[][] = [[], [], []];
  for (const [key, pixels] of [
    ["w", 120],
    ["s", -120],
    ["w", 120],
  ] as const) {
    await fillRoom(page);
    await page.mouse.move(250, 300);
    await page.mouse.down();
    await page.mouse.move(250 + pixels, 300);
    await page.mouse.up();
    await waitForRests(page);
    turns.push(await millisecondsUntilHeard(page, "pointermove"));

    await page.keyboard.down(key);
    await waitForAudio(page, 0.5);
    await page.keyboard.up(key);
    await settled(page);
    steps.push(await millisecondsUntilHeard(page, "keydown"));
    const handed = await page.evaluate<number>("probe.handed[probe.asked.indexOf(String(probe.motion.position))]");
    tails.push(1000 * (handed - (await lastEventSeconds(page, "keyup"))));
  }
  yield { work: "until a turn of the head is heard", ours: spread(turns, "ms") };
  yield { work: "until a step is heard", ours: spread(steps, "ms") };
  yield { work: "from the end of the step until the tail of that place fades in", ours: spread(tails, "ms") };
}

async function* load(page: Page, browser: Browser): AsyncIterable<Row> {
  const [cpuBefore, before] = [await audioThreadSeconds(browser), await audioSeconds(page)];
  for (const key of ["w", "ArrowLeft"]) await page.keyboard.down(key);
  await waitForAudio(page, 4);
  for (const key of ["w", "ArrowLeft"]) await page.keyboard.up(key);
  const share = ((await audioThreadSeconds(browser)) - cpuBefore) / ((await audioSeconds(page)) - before);
  yield { work: "the audio thread's load, walking and turning", ours: `${Math.round(100 * share)} %` };
}

async function* voice(page: Page, out: string): AsyncIterable<Row> {
  await page.getByRole("button", { name: "Your voice" }).click();
  await page.getByRole("button", { name: "Start the microphone" }).click();
  await page.getByText("Speak or clap").waitFor({ timeout: 120_000 });
  const start = (await audioSeconds(page)) + 0.5;
  await waitForAudio(page, 2 * CLICK_PERIOD_SECONDS + 0.7);
  const [left] = await recorded(page, start, start + 2 * CLICK_PERIOD_SECONDS);
  const from = peakFrame(left.subarray(RATE / 5, (CLICK_PERIOD_SECONDS + 0.2) * RATE).map(Math.abs));
  const { values } = analyseResponse([left.subarray(from, from + 3.5 * RATE)], RATE);
  const [{ parameters }] = (await readResults(out)).pairs;
  const listed = (seconds: (number | null)[]) => `${seconds.map((value) => value?.toFixed(2)).join(", ")} s`;
  yield {
    work: "T30 of a click in the microphone, at 500, 1000 and 2000 Hz",
    ours: listed(values.T30.slice(3, 6)),
    baseline: `from the stage: ${listed(OCTAVES.slice(3, 6).map((hertz) => parameters.T30[hertz]))}`,
  };
}

/** All times are by the audio clock, and leave out the sound card's own delay. */
export async function* run(): AsyncIterable<Row> {
  if (noChromium) return;
  const { folder, path, out } = hallScene();
  measureCommand(["render", path, "--out", out]);
  const click = join(folder, "click.wav");
  const channels = [pulses(CLICK_PERIOD_SECONDS * RATE, { [RATE]: 0.9 })];
  writeFileSync(click, encodeWav({ sampleRateHz: RATE, channels }, { format: "int16" }));
  const [server, browser] = [await serveViewer([out]), await launchBrowser(fakeMicrophone(click))];
  try {
    // Without a graphics card, a larger picture would take the processor from the sound.
    const { page, problems } = await openPage(browser, server.url, {
      viewport: { width: 520, height: 420 },
      bypassCSP: true,
    });
    await addProbe(page);
    await startWalking(page);
    yield* levels(page, out);
    yield* latencies(page);
    yield* load(page, browser);
    yield* voice(page, out);
    if (problems.length > 0) throw new Error(problems.join("\n"));
  } finally {
    await browser.close();
    await server.close();
  }
}
