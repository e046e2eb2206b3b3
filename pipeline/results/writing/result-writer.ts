import { mkdirSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Signal } from "../../../render/signal/signal.ts";
import { type SignalStream, streamOf } from "../../../render/signal/stream.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import { excerptOf } from "../../audio/excerpt.ts";
import { writeWavFiles } from "../../audio/write-wav.ts";
import { DraftFolder } from "../../files/draft-folder.ts";
import { explainFileError } from "../../files/file-errors.ts";
import { foldersOf } from "../../files/safe-names.ts";
import type { TracedPair } from "../../formats/field.ts";
import { encodeField } from "../../formats/field.ts";
import { encodeMesh } from "../../formats/mesh.ts";
import type { PairResult } from "../../formats/pair-result.ts";
import { RESULTS_FILE } from "../../formats/read-result.ts";
import type { Results } from "../../formats/results.ts";
import { encodeResults } from "../../formats/results.ts";
import type { SeatMap } from "../../formats/seat-map.ts";
import { encodeSeatMap } from "../../formats/seat-map.ts";
import type { ResultPath } from "../../formats/values.ts";
import { loadLogo } from "../../inputs/load-logo.ts";
import type { PreparedSound } from "../../inputs/prepare-sound.ts";
import type { PairResponses } from "../../responses/make-responses.ts";
import { formatSeatTable } from "../../trace/seat-map.ts";
import { hashesOf } from "../describe.ts";
import { formatArrivals } from "./arrivals-table.ts";
import { filesToReplace } from "./earlier-result.ts";
import { formatEdgePaths } from "./edges-table.ts";
import { type FilePlan, listFiles, planFiles, withFiles } from "./file-plan.ts";
import { formatSystemSeatTable, formatSystemTable } from "./system-tables.ts";

/** Has `fill` write a result into a draft, and then makes that the content of `folder`: whole, or not at all. */
export async function writeResult(
  folder: string,
  prepared: PreparedScene,
  sound: PreparedSound | undefined,
  fill: (writer: ResultWriter) => Promise<Results>,
): Promise<Results> {
  const logo = await loadLogo(prepared.loaded);
  const plan = planFiles(prepared, sound, logo);
  const incoming = listFiles(plan);
  const inputs = [...prepared.inputs, ...(sound?.inputs ?? []), ...(logo ? [logo.input] : [])];
  const findOutgoing = (): Promise<ResultPath[]> =>
    filesToReplace(
      folder,
      incoming,
      inputs.map(({ path }) => path),
    );
  const draft = new DraftFolder(folder);
  try {
    // Whatever is in the way is found now, and not after a long trace.
    await findOutgoing();
    for (const subfolder of foldersOf(incoming)) mkdirSync(join(draft.path, subfolder));
    const writer = new ResultWriter(draft.path, plan);
    if (logo) await writer.write(plan.files.logo, logo.bytes);
    if (sound) await writer.writeInputs(prepared, sound);
    const results = withFiles(await fill(writer), plan);
    results.inputs = hashesOf(inputs);
    results.warnings.push(...(sound?.warnings ?? []), ...plan.warnings);
    await writer.write(plan.files.systemTable, formatSystemTable(results.systems ?? []));
    await writer.write(RESULTS_FILE, encodeResults(results));
    draft.publish({ outgoing: await findOutgoing(), incoming });
    return results;
  } catch (error) {
    throw explainFileError(error, folder);
  } finally {
    draft.close();
  }
}

/** Writes into the draft. What the plan gives no path is left out. */
export class ResultWriter {
  constructor(
    private readonly draftPath: string,
    readonly plan: FilePlan,
  ) {}

  locate(path: ResultPath): string {
    return join(this.draftPath, path);
  }

  pairFiles(source: number, receiver: number): PairResult["files"] {
    return this.plan.pairs[source * this.plan.receivers.length + receiver].files;
  }

  async write(path: ResultPath | undefined, content: string | Uint8Array | Iterable<string>): Promise<void> {
    if (!path) return;
    // In a batch, waiting for other threads to write these small files would leave the core idle.
    if (typeof content === "string" || content instanceof Uint8Array) writeFileSync(this.locate(path), content);
    else await writeFile(this.locate(path), content);
  }

  async writeSound(path: ResultPath | undefined, sound: Signal | SignalStream, channelMask?: number): Promise<void> {
    if (path) await writeWavFiles(streamOf(sound), [{ path: this.locate(path), format: "float32", channelMask }]);
  }

  /** The room and the openings of the recordings, with which a result needs nothing from outside its folder. */
  async writeInputs({ model }: PreparedScene, { recordings, output }: PreparedSound): Promise<void> {
    await this.write(this.plan.files.mesh, encodeMesh(model.room));
    for (const [source, recording] of recordings.entries()) {
      if (!recording) continue;
      await this.writeSound(this.plan.sources[source].files.dry, await excerptOf(recording, output.sampleRateHz));
    }
  }

  async writePair(traced: TracedPair, responses: PairResponses, sound: PreparedSound): Promise<void> {
    const files = this.pairFiles(traced.source, traced.receiver);
    await this.write(files.field, encodeField(traced));
    await this.write(files.arrivals, formatArrivals(traced.field.arrivals));
    await this.write(files.edges, formatEdgePaths(traced.field.edgePaths ?? []));
    await this.writeSound(files.response, responses.response, sound.output.channelMask);
    await this.writeSound(files.omni, responses.omni);
    if (responses.ears) await this.writeSound(files.binaural, responses.ears, sound.headphones?.channelMask);
    if (responses.array) await this.writeSound(files.array, responses.array, 0);
  }

  async writeSeatMap(seatMap: SeatMap | undefined): Promise<void> {
    if (!seatMap) return;
    await this.write(this.plan.files.seatMap, encodeSeatMap(seatMap));
    await this.write(this.plan.files.seatTable, formatSeatTable(seatMap));
    await this.write(this.plan.files.systemSeatTable, formatSystemSeatTable(seatMap));
  }
}
