import { quote } from "../../../base/wording.ts";
import type { PreparedReceiver, PreparedScene } from "../../../scene/prepared-scene.ts";
import { speakerFileName } from "../../audio/playback.ts";
import { distinctFileNames } from "../../files/safe-names.ts";
import type { PairResult } from "../../formats/pair-result.ts";
import { RESULTS_FILE } from "../../formats/read-result.ts";
import type { ReceiverResult, Results, SourceResult } from "../../formats/results.ts";
import type { ResultPath } from "../../formats/values.ts";
import type { PreparedSound } from "../../inputs/prepare-sound.ts";

/** The parts of results.json that name files. */
export interface NamedFiles {
  files: Results["files"];
  sources: Pick<SourceResult, "files">[];
  receivers: Pick<ReceiverResult, "files">[];
  pairs: Pick<PairResult, "files">[];
}

export interface FilePlan extends NamedFiles {
  receiverFolders: ResultPath[];
  /** About names that could not be file names as they are. */
  warnings: string[];
}

const MESH_FILE = "room.mesh";
const SEAT_FILES = { seatMap: "seats.json", seatTable: "seats.csv" };
const [SYSTEM_TABLE, SYSTEM_SEAT_TABLE] = ["systems.csv", "system-seats.csv"];
const EXCERPT_FOLDER = "excerpts";

/** Every file that a run will write. Without `sound`, there are only results.json, tables and a logo. */
export function planFiles(
  { loaded, sources, receivers, seats, systems }: PreparedScene,
  sound: PreparedSound | undefined,
  logo?: { extension: string },
): FilePlan {
  const logoFiles = logo ? { logo: `report-logo.${logo.extension}` } : {};
  const reserved = [
    RESULTS_FILE,
    MESH_FILE,
    EXCERPT_FOLDER,
    SYSTEM_TABLE,
    SYSTEM_SEAT_TABLE,
    ...Object.values(SEAT_FILES),
    ...Object.values(logoFiles),
  ];
  const [sourceNames, receiverNames] = [sources, receivers].map((items) => items.map(({ name }) => name));
  const stems = distinctFileNames(sourceNames);
  const folders = distinctFileNames(receiverNames, reserved);
  return {
    files: {
      ...(sound && { mesh: MESH_FILE }),
      ...logoFiles,
      ...(seats.length > 0 && SEAT_FILES),
      ...(systems.length > 0 && receivers.length > 0 && { systemTable: SYSTEM_TABLE }),
      ...(systems.length > 0 && seats.length > 0 && { systemSeatTable: SYSTEM_SEAT_TABLE }),
    },
    sources: stems.map((stem, source) => ({
      files: sound?.recordings[source] ? { dry: `${EXCERPT_FOLDER}/${stem}.excerpt.wav` } : {},
    })),
    receivers: folders.map((folder) => ({
      files: sound
        ? { ...playbackFiles(folder, sound), ...(loaded.scene.output.sofa && { sofa: `${folder}/responses.sofa` }) }
        : {},
    })),
    pairs: stems.flatMap((stem) =>
      folders.map((folder, receiver) => ({
        files: sound
          ? pairFiles(`${folder}/${stem}`, sound, receivers[receiver], loaded.scene.tracing.diffraction)
          : {},
      })),
    ),
    receiverFolders: folders,
    warnings: sound
      ? [...renamings("Source", sourceNames, stems), ...renamings("Receiver", receiverNames, folders)]
      : [],
  };
}

function pairFiles(
  stem: string,
  { headphones }: PreparedSound,
  { array }: PreparedReceiver,
  hasEdges: boolean,
): PairResult["files"] {
  return {
    field: `${stem}.field`,
    arrivals: `${stem}.arrivals.csv`,
    ...(hasEdges && { edges: `${stem}.edges.csv` }),
    response: `${stem}.ir.wav`,
    omni: `${stem}.omni.wav`,
    ...(headphones && { binaural: `${stem}.binaural.wav` }),
    ...(array && { array: `${stem}.array.wav` }),
  };
}

function playbackFiles(folder: string, { output, headphones, recordings }: PreparedSound): ReceiverResult["files"] {
  if (!recordings.some(Boolean)) return {};
  const speakers = output.channelNames.map((name, channel) => `${folder}/speakers/${speakerFileName(channel, name)}`);
  return {
    playback: `${folder}/playback.wav`,
    ...(headphones && { headphones: `${folder}/headphones.wav` }),
    ...(output.kind === "loudspeakers" && { speakers }),
  };
}

function renamings(kind: string, names: readonly string[], fileNames: readonly string[]): string[] {
  return names.flatMap((name, index) =>
    name === fileNames[index] ? [] : `${kind} ${quote(name)} is called ${quote(fileNames[index])} in file names.`,
  );
}

/** All the files of a result, with results.json last. */
export function listFiles(named: NamedFiles): ResultPath[] {
  const holders = [named, ...named.sources, ...named.receivers, ...named.pairs];
  return [...new Set([...holders.flatMap(({ files }) => Object.values(files).flat()), RESULTS_FILE])];
}

/** The results with the plan's files written in. */
export function withFiles(results: Results, plan: NamedFiles): Results {
  const join = <Item>(items: Item[], files: Partial<Item>[]): Item[] =>
    items.map((item, index) => ({ ...item, ...files[index] }));
  return {
    ...results,
    sources: join(results.sources, plan.sources),
    receivers: join(results.receivers, plan.receivers),
    pairs: join(results.pairs, plan.pairs),
    files: plan.files,
  };
}
