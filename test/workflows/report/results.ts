import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Results } from "../../../pipeline/formats/results.ts";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import { writeIndex } from "../../../workflows/batch/folder/batch-index.ts";
import type { JobEntry } from "../../../workflows/batch/types.ts";
import { writeReport } from "../../../workflows/report/write-report.ts";
import { scratchFolder } from "../../support/command.ts";
import { writeScene } from "../../support/scenes.ts";
import type { Polygon } from "../../tracing/shapes.ts";

export const TWO_SEATS = [
  { name: "far", position: [6, 4, 1.2] },
  { name: "near", position: [2.6, 2, 1.2] },
];

export async function rendered(
  changes: object = {},
  content: "everything" | "parameters" = "everything",
  polygons?: Polygon[],
) {
  const scene = writeScene(changes, polygons);
  return { ...scene, results: await renderScene(scene.loaded, scene.out, { content }) };
}

/** A copy of a parameters-only result in which every pair has these single numbers. */
export function withFigures(results: Results, folder: string, figures: object, errors: object = {}) {
  const pairs = results.pairs.map((pair) => ({
    ...pair,
    singleNumbers: { ...pair.singleNumbers, ...figures },
    singleNumberErrors: { ...pair.singleNumberErrors, ...errors },
  }));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "results.json"), JSON.stringify({ ...results, pairs }));
  return folder;
}

/** A batch in which job N has a T30 of 1 + N/100 s, and one more job failed. */
export async function batchOf(results: Results, count: number, word = "curtain") {
  const folder = scratchFolder();
  const jobs = Array.from({ length: count }, (_, job): JobEntry => {
    withFigures(results, join(folder, `job-${job}`), { T30: 1 + job / 100 });
    return {
      name: `job-${job}`,
      folder: `job-${job}`,
      file: "sweep.json",
      values: [job, job % 2 ? word : "bare"],
      status: "done",
    };
  });
  const failed: JobEntry = {
    ...jobs[0],
    name: "broken",
    folder: "broken",
    status: "failed",
    cause: `No ${word} there.`,
  };
  const index = { generator: results.generator, identity: "", swept: ["depth", word], hasRandomPositions: false };
  await writeIndex(folder, { version: 1, content: "parameters", ...index, jobs: [...jobs, failed] });
  return folder;
}

/** A report's file, its HTML, and its words with a space for each run of tags. */
export async function reportOn(folders: string[], options = {}) {
  const path = join(scratchFolder(), "report.html");
  const written = await writeReport(folders, path, options);
  const html = readFileSync(path, "utf8");
  const words = html.replace(/<style>.*<\/style>/s, "").replace(/(<[^>]*>|[ \u00a0])+/g, " ");
  return { ...written, path, html, text: words.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)) };
}
