import { statSync } from "node:fs";
import { rename } from "node:fs/promises";
import { join } from "node:path";
import { sum } from "../../../base/statistics.ts";
import type { SignalStream } from "../../../render/signal/stream.ts";
import type { Output } from "../../../render/synthesis/output.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import { type Playback, renderPlayback } from "../../audio/playback.ts";
import { readWav } from "../../audio/read-wav.ts";
import type { Results } from "../../formats/results.ts";
import type { PreparedSound } from "../../inputs/prepare-sound.ts";
import { hearMoving, isMoving, unheardNotes } from "../../moving/hear-moving.ts";
import type { RunOptions } from "../../trace/trace-scene.ts";
import type { ResultWriter } from "./result-writer.ts";

/** Each thread that mixes holds a receiver's responses, so larger ones are mixed one at a time. */
const MAX_SHARED_BYTES = 2 ** 26;

/** Plays the recordings through the responses in the draft, and adds to the results how that was done. */
export async function writePlayback(
  writer: ResultWriter,
  prepared: PreparedScene,
  sound: PreparedSound,
  results: Results,
  options: RunOptions,
): Promise<Results> {
  const { output, headphones, recordings } = sound;
  const pathNotes = new Set<string>();
  const play = (target: Output, folders: string[], activity: string): Promise<Playback> => {
    const kind = target === output ? "response" : "binaural";
    const receivers = folders.map((folder, receiver) => ({
      folder,
      responses: (source: number) => readResponse(writer, writer.pairFiles(source, receiver)[kind]),
      responsePaths: sharedPaths(writer, prepared, receiver, kind),
      moving(source: number, dry: SignalStream): Promise<SignalStream> | undefined {
        const pair = { source, receiver };
        if (!isMoving(prepared, pair)) return undefined;
        for (const note of unheardNotes(prepared, pair, dry)) pathNotes.add(note);
        return hearMoving(prepared, pair, dry, target, options);
      },
    }));
    return renderPlayback(
      { ...target, speakerFiles: target.kind === "loudspeakers", recordings, receivers },
      { ...options, onProgress: (fraction) => options.onProgress?.(fraction, activity) },
    );
  };

  const folders = writer.plan.receiverFolders.map((folder) => writer.locate(folder));
  const forHeadphones = headphones && (await play(headphones, folders, "Mixing for headphones"));
  for (const [receiver, { files }] of writer.plan.receivers.entries()) {
    if (files.headphones) await rename(join(folders[receiver], "playback.wav"), writer.locate(files.headphones));
  }
  const playback = await play(output, folders, "Mixing");
  return {
    ...results,
    warnings: [...results.warnings, ...playback.notes, ...pathNotes],
    output: { sampleRateHz: output.sampleRateHz, channelNames: output.channelNames },
    playbackGainDb: playback.gainDb,
    headphonesGainDb: forHeadphones?.gainDb,
    sources: results.sources.map((source, index) => ({
      ...source,
      gainDb: recordings[index]?.gainDb ?? source.gainDb,
    })),
  };
}

/** Undefined for a receiver that must be mixed on the calling thread. */
function sharedPaths(
  writer: ResultWriter,
  prepared: PreparedScene,
  receiver: number,
  kind: "response" | "binaural",
): string[] | undefined {
  const sources = [...prepared.sources.keys()];
  if (sources.some((source) => isMoving(prepared, { source, receiver }))) return undefined;
  const paths = sources.map((source) => writer.locate(String(writer.pairFiles(source, receiver)[kind])));
  return sum(paths.map((path) => statSync(path).size)) <= MAX_SHARED_BYTES ? paths : undefined;
}

/** Reading responses back, as they are needed, keeps memory flat however many pairs there are. */
async function readResponse(writer: ResultWriter, path: string | undefined): Promise<Float32Array[]> {
  return path ? (await readWav(writer.locate(path))).channels : [];
}
