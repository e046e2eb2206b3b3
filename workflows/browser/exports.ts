import { mkdir, mkdtemp, realpath, rm } from "node:fs/promises";
import { basename, dirname, extname, join, relative } from "node:path";
import * as z from "zod";
import { checkData } from "../../base/json/check-data.ts";
import { removeOnExit } from "../../pipeline/files/remove-on-exit.ts";
import { distinctFileNames, safeFileName } from "../../pipeline/files/safe-names.ts";
import { writeWholeFile } from "../../pipeline/files/write-whole.ts";
import { readResults } from "../../pipeline/formats/read-result.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import { type RenderOptions, renderScene } from "../../pipeline/run/render-scene.ts";
import { isBuiltInLayout } from "../../scene/scene-files.ts";
import type { Catalogue, ListedDesign } from "../design/view/catalogue.ts";
import { writeReport } from "../report/write-report.ts";
import { fileReply, fileWithin } from "../serve/files.ts";
import { jsonReply, Refusal, type Routes } from "../serve/messages.ts";
import { formatFigureTable } from "./figure-table.ts";
import { freeName } from "./job-folder.ts";
import type { Exported, ExportRequest } from "./types.ts";

const EXPORTS = "exports";

const designs = z.array(z.string()).min(1).max(200);
const exportRequest = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.enum(["report", "figures"]), designs }),
  z.strictObject({ kind: z.literal("sound"), designs: designs.length(1), layout: z.string() }),
]);

/** Exports are what the commands write. They go to `exports/` in the job's folder, and never replace a file. */
export function exportRoutes(folder: string, catalogue: Catalogue): Routes {
  const downloadable = new Set<string>();
  return {
    "POST /api/export": async ({ readJson, signal }) => {
      const request: ExportRequest = checkData(exportRequest, await readJson(), "The request");
      const exported = await catalogue.runTask(signal, async (options) =>
        exportFrom({ catalogue, folder: await exportsFolder(folder), options }, request),
      );
      for (const { file } of exported.downloads) downloadable.add(file);
      return jsonReply(exported);
    },
    "GET /api/exported": async ({ query }) => {
      const file = query.get("file") ?? "";
      if (!downloadable.has(file)) throw new Refusal(404, `That file was not exported just now. Look in ${EXPORTS}/.`);
      const reply = await fileReply(folder, file);
      return { ...reply, headers: { ...reply.headers, "Content-Disposition": "attachment" } };
    },
  };
}

interface Job {
  catalogue: Catalogue;
  /** The folder of exports. */
  folder: string;
  options: RenderOptions;
}

async function exportsFolder(jobFolder: string): Promise<string> {
  const folder = join(jobFolder, EXPORTS);
  await mkdir(folder, { recursive: true });
  if ((await realpath(folder)) === join(await realpath(jobFolder), EXPORTS)) return folder;
  throw new Refusal(400, `${folder} is a link, and nothing is written through a link. Remove it, or rename it.`);
}

async function exportFrom(job: Job, request: ExportRequest): Promise<Exported> {
  const chosen = request.designs.map((id) => job.catalogue.find(id));
  const scenePath = job.catalogue.session?.path;
  const stem = safeFileName(scenePath ? basename(scenePath, extname(scenePath)) : chosen[0].label);
  if (request.kind === "sound") return exportSound(job, chosen[0], request.layout, stem);
  const scratch = await mkdtemp(join(job.folder, ".rendering-"));
  const forget = removeOnExit(scratch);
  try {
    const content = request.kind === "report" ? "everything" : "parameters";
    const names = distinctFileNames(chosen.map(({ label }) => label));
    const folders: string[] = [];
    for (const [index, design] of chosen.entries()) {
      const onProgress = (fraction: number, activity: string): void =>
        job.options.onProgress?.(fraction, `${design.label}: ${activity}`);
      const rendered = design.folder ?? join(scratch, names[index]);
      // A report plays on headphones, and has no use for more channels.
      if (!design.folder) await render(job, design, rendered, "binaural", { content, onProgress });
      folders.push(rendered);
    }
    if (request.kind === "figures") {
      const path = join(job.folder, freeName(job.folder, `${stem}-figures`, ".csv"));
      const all = chosen.map(async ({ label }, index) => ({ label, results: await readResults(folders[index]) }));
      await writeWholeFile(path, formatFigureTable(await Promise.all(all)));
      return oneFile(job, path, "The table", []);
    }
    job.options.onProgress?.(1, "Writing the report");
    const path = join(job.folder, freeName(job.folder, `${stem}-report`, ".html"));
    return oneFile(job, path, "The report", (await writeReport(folders, path)).warnings);
  } finally {
    await rm(scratch, { recursive: true, force: true });
    forget();
  }
}

async function exportSound(job: Job, design: ListedDesign, layout: string, stem: string): Promise<Exported> {
  const { session } = job.catalogue;
  if (design.folder || !session) throw new Refusal(400, "A result's sound is in its own folder already.");
  const isOwn = layout === (await session.prepared(design.id)).loaded.scene.output.layout;
  const given = isOwn || isBuiltInLayout(layout);
  const place = given ? layout : await fileWithin(dirname(session.path), layout);
  const name = safeFileName(
    [stem, design.option ?? [], basename(layout, given ? "" : extname(layout))].flat().join("-"),
  );
  const folder = join(job.folder, freeName(job.folder, name, ""));
  const { receivers, pairs, warnings } = await render(job, design, folder, place);
  const files = [
    ...receivers.map(({ name, files }) => ({ label: `The sound at ${name}`, file: files.playback })),
    ...pairs.map(({ source, receiver, files }) => {
      return { label: `The impulse response from ${source} to ${receiver}`, file: files.response };
    }),
  ];
  return {
    place: shownPath(job, folder),
    downloads: files.flatMap(({ label, file }) => (file ? { label, file: shownPath(job, join(folder, file)) } : [])),
    warnings: warnings.filter((warning) => /layout|loudspeaker/i.test(warning)),
  };
}

async function render(
  { catalogue, options }: Job,
  design: ListedDesign,
  folder: string,
  layout: string,
  more: RenderOptions = {},
): Promise<Results> {
  if (!catalogue.session) throw new Refusal(400, "The scene is no longer open.");
  const { loaded, model } = await catalogue.session.prepared(design.id);
  const { scene } = loaded;
  const title = scene.name ?? basename(loaded.label, extname(loaded.label));
  const name = design.id === "scene" ? title : `${title} (${design.label})`;
  const output = { ...scene.output, layout, headphones: false };
  return renderScene({ ...loaded, scene: { ...scene, name, output } }, folder, { ...options, ...more, model });
}

function oneFile(job: Job, path: string, label: string, warnings: string[]): Exported {
  const file = shownPath(job, path);
  return { place: file, downloads: [{ label, file }], warnings };
}

function shownPath({ folder }: Job, path: string): string {
  return `${EXPORTS}/${relative(folder, path).replaceAll("\\", "/")}`;
}
