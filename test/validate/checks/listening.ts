import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { readManifest } from "../../../workflows/listening/manifest.ts";
import { launchBrowser, noChromium } from "../../support/browser.ts";
import { auralize, scratchFolder } from "../../support/command.ts";
import { lacks } from "../../support/tools.ts";
import { takeTestInPairs } from "../../viewer/listen/scripted-listener.ts";
import { ratingRows } from "../../workflows/listening/small-test.ts";
import type { Check } from "../check.ts";

/** Loudness and true peak by ffmpeg, from the metadata of its last frame, which has more digits than its summary. */
function measureWithFfmpeg(path: string) {
  const filter = "ebur128=peak=true:metadata=1,ametadata=print:file=-";
  const { stdout } = spawnSync("ffmpeg", ["-v", "error", "-i", path, "-af", filter, "-f", "null", "-"], {
    encoding: "utf8",
  });
  const last = (key: string) => Number([...stdout.matchAll(new RegExp(`r128\\.${key}=(.+)`, "g"))].at(-1)?.[1]);
  return { lufs: last("I"), peakDb: 20 * Math.log10(last("true_peak")) };
}

async function checkLevels(folder: string): Promise<Check[]> {
  const measured = (await readManifest(folder)).stimuli.map(({ file }) => measureWithFfmpeg(join(folder, file)));
  const [least, most] = [Math.min, Math.max].map((pick) => pick(...measured.map(({ lufs }) => lufs)));
  const peakDb = Math.max(...measured.map((level) => level.peakDb));
  return [
    {
      name: "the study's loudness, by ffmpeg",
      found: `${least.toFixed(2)} to ${most.toFixed(2)} LUFS`,
      required: "-23 ± 0.1",
      passed: least >= -23.1 && most <= -22.9,
    },
    { name: "its highest true peak", found: `${peakDb.toFixed(1)} dBFS`, required: "≤ -1", passed: peakDb <= -1 },
  ];
}

async function checkSession(folder: string): Promise<Check[]> {
  const browser = await launchBrowser();
  const { expectedRows, problems } = await takeTestInPairs(browser, folder).finally(() => browser.close());
  const rows = ratingRows(folder).map((row) => row.slice(0, 4).join());
  const { stdout } = await auralize(["stats", join(folder, "ratings.csv"), "--json"]);
  const pairCounts = Object.values<{ pairs: unknown[] }>(JSON.parse(stdout).attributes).map(
    ({ pairs }) => pairs.length,
  );
  return [
    {
      name: "two scripted listeners, a reload, a killed server",
      found: `${rows.length} ratings, ${problems.length} page errors`,
      required: `the ${expectedRows.length} given, 0`,
      passed: rows.sort().join() === expectedRows.join() && problems.length === 0,
    },
    {
      name: "pairs that stats finds in them",
      found: pairCounts.join(),
      required: "15 × 5",
      passed: pairCounts.join() === "15,15,15,15,15",
    },
  ];
}

/** The shipped study in full. It needs no data, but is too slow for `npm test`. */
export async function run(): Promise<Check[]> {
  const folder = join(scratchFolder(), "study");
  const { status, stderr } = await auralize(["stimuli", packagePath("rooms", "study.json"), "--out", folder]);
  if (status !== 0) throw new Error(stderr);
  const noFfmpeg = lacks("ffmpeg", "the loudness of the study");
  return [...(noFfmpeg ? [] : await checkLevels(folder)), ...(noChromium ? [] : await checkSession(folder))];
}
