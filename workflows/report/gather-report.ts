import { basename, resolve } from "node:path";
import { AURALIZE_VERSION } from "../../base/version.ts";
import { withCommas } from "../../base/wording.ts";
import type { PairResult } from "../../pipeline/formats/pair-result.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import type { SeatMap } from "../../pipeline/formats/seat-map.ts";
import type { ReportDetails } from "../../scene/report-details.ts";
import type { Design } from "../design/view/design.ts";
import { resultLabels } from "../design/view/find-inputs.ts";
import { openResult } from "../design/view/result-design.ts";
import { bandAverages, singleAverages } from "./averages.ts";
import { briefOf } from "./brief.ts";
import { encodeClips, playInRoom, type RoomSound } from "./clips.ts";
import { gatherDetails } from "./details.ts";
import { type FoundResult, findResults } from "./find-results.ts";
import { leavingOut, type Optional } from "./optional.ts";
import { sceneToKeep } from "./scene-to-keep.ts";
import type { DetailedEntry, Entry, Omission, Report } from "./types.ts";

/** Up to this many results are all shown in full. It is also the number of clips, so that each gets one. */
const MAX_DETAILED = 6;
/** The pairs of a lone result whose reflections are plotted. Each of several results gets one. */
const MAX_PLOTTED_PAIRS = 3;

export interface ReportOptions {
  /** By default, the project, the result's name, or a count of the results. */
  title?: string;
  /** Whether the report holds headphone clips. By default it does. */
  clips?: boolean;
  /** Each replaces that of the first result's scene. */
  details?: ReportDetails;
}

/** Of many results, only averages are kept, so memory stays flat however large each is. */
export async function gatherReport(paths: readonly string[], options: ReportOptions = {}): Promise<Report> {
  const { results: found, missing } = await findResults(paths);
  const detailedCount = found.length <= MAX_DETAILED ? found.length : 1;
  const omissions: Omission[] = [];
  const optional = leavingOut(omissions);
  const entries: Entry[] = [];
  const detailed: DetailedEntry[] = [];
  const sounds: (RoomSound | undefined)[] = [];
  for (const [index, result] of found.entries()) {
    const design = await openResult(result.folder);
    const { results, hasSeatMap, sound } = design.details;
    const needsSeatMap = hasSeatMap && (index < detailedCount || results.pairs.every((pair) => pair.stageSupport));
    const seatMap = needsSeatMap ? await optional("A seat map", design.seatMap) : undefined;
    entries.push(entryOf(result, results, seatMap));
    if (index >= detailedCount) continue;

    const reference = detailed.at(0)?.results ?? results;
    const pairs = matchingPairs(results, reference, found.length === 1 ? MAX_PLOTTED_PAIRS : 1);
    detailed.push({ ...entries[index], seatMap, ...(await detailsOf(design, seatMap, pairs, optional)) });
    const seats = matchingSeats(results, reference, Math.floor(MAX_DETAILED / detailedCount));
    const isHeard = options.clips !== false && sound && seats.length > 0;
    sounds.push(isHeard ? await optional("The sound", () => playInRoom(design, seats)) : undefined);
  }

  const optionLabels = optionLabelsOf(entries);
  const labels = optionLabels ?? labelsOf(found, entries);
  const labelled = <Each extends Entry>(entry: Each, index: number): Each => ({ ...entry, label: labels[index] });
  const details = await gatherDetails(found[0].folder, detailed[0].results, options.details ?? {}, optional);
  return {
    details,
    title: options.title?.trim() || details.project || (optionLabels ? entries[0].label : defaultTitle(paths, labels)),
    generator: `auralize ${AURALIZE_VERSION}`,
    entries: entries.map(labelled),
    detailed: detailed.map(labelled),
    missing,
    clips: await encodeClips(sounds),
    omissions,
  };
}

/** If the entries are the options of one scene. */
function optionLabelsOf(entries: readonly Entry[]): string[] | undefined {
  const names = new Set(entries.flatMap(({ swept }) => (swept.size === 1 && swept.get("option")) || []));
  if (names.size < Math.max(2, entries.length)) return undefined;
  return [...names].map((name) => (name === "base" ? "Base design" : String(name)));
}

/** The scenes' names, or else the folders'. Where those are alike too they are numbered, and no path is shown. */
function labelsOf(found: readonly FoundResult[], entries: readonly Entry[]): string[] {
  const folders = found.map(({ folder }) => folder);
  const names = entries.map(({ label }) => label);
  const labels = resultLabels(folders, names);
  return labels === folders ? names.map((name, index) => `${name} (${index + 1})`) : labels;
}

function defaultTitle(paths: readonly string[], labels: readonly string[]): string {
  if (labels.length <= 2) return labels.join(" and ");
  const compared = `${withCommas(labels.length)} designs compared`;
  return paths.length === 1 ? `${basename(resolve(paths[0]))}: ${compared}` : compared;
}

function entryOf({ swept }: FoundResult, results: Results, seatMap: SeatMap | undefined): Entry {
  return {
    label: results.name,
    use: results.scene.use,
    swept,
    averages: singleAverages(results, seatMap),
    brief: briefOf(results, seatMap),
    converged: results.sources.every(({ converged }) => converged),
    findingCount: results.findings.length,
  };
}

async function detailsOf(
  design: Design,
  seatMap: SeatMap | undefined,
  plottedPairs: readonly PairResult[],
  optional: Optional,
): Promise<Omit<DetailedEntry, keyof Entry>> {
  const { results } = design.details;
  const fields: DetailedEntry["fields"] = [];
  for (const pair of plottedPairs.filter(({ files }) => files.field)) {
    const field = await optional("An echogram", () => design.field(pair));
    if (field) fields.push({ pair, field });
  }
  return {
    results,
    bandAverages: bandAverages(results, seatMap),
    sceneUrl: sceneToKeep(results.scene),
    mesh: results.files.mesh ? await optional("The model", design.mesh) : undefined,
    fields,
  };
}

/** A result's names, led by those that the reference has too, so that like is compared with like. */
function sharedFirst(own: readonly { name: string }[], reference: readonly { name: string }[]): string[] {
  const names = new Set(own.map(({ name }) => name));
  return [...new Set([...reference.map(({ name }) => name).filter((name) => names.has(name)), ...names])];
}

function matchingSeats(results: Results, reference: Results, count: number): string[] {
  return sharedFirst(results.receivers, reference.receivers).slice(0, count);
}

function matchingPairs(results: Results, reference: Results, count: number): PairResult[] {
  const [source] = sharedFirst(results.sources, reference.sources);
  const seats = matchingSeats(results, reference, count);
  return results.pairs.filter((pair) => pair.source === source && seats.includes(pair.receiver));
}
