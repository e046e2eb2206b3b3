import { InputError } from "../../../base/input-error.ts";
import type { SofaResponses } from "../../../render/sofa/write-responses.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import { openWav } from "../../audio/read-wav.ts";
import type { PreparedSound } from "../../inputs/prepare-sound.ts";
import type { ResultWriter } from "./result-writer.ts";

/** Copies each receiver's responses from their files in the draft into one SOFA file. */
export async function writeSofaFiles(
  writer: ResultWriter,
  prepared: PreparedScene,
  { output }: PreparedSound,
): Promise<void> {
  for (const [receiver, { name, position, facing }] of prepared.receivers.entries()) {
    const path = writer.plan.receivers[receiver].files.sofa;
    if (!path) continue;
    const sources = [];
    for (const [index, source] of prepared.sources.entries()) {
      const response = await openWav(writer.locate(String(writer.pairFiles(index, receiver).response)));
      sources.push({ ...source, aim: source.directivity?.aim, response });
    }
    const { bounds } = prepared.model.room;
    await writeSofaFile(writer.locate(path), {
      title: name,
      output,
      bounds,
      receiverPosition: position,
      facing,
      sources,
    });
  }
}

/** The library's build for Node writes straight to the disk, so memory does not grow with the file. */
export async function writeSofaFile(path: string, responses: SofaResponses): Promise<void> {
  const [{ File, ready }, { withoutClock }, { writeSofa }] = await Promise.all([
    import("h5wasm/node"),
    import("../../../render/sofa/without-clock.ts"),
    import("../../../render/sofa/write-responses.ts"),
  ]);
  (await ready).activate_throwing_error_handler();
  try {
    const file = withoutClock(() => new File(path, "w", { track_order: true }));
    try {
      await writeSofa(file, responses);
    } finally {
      withoutClock(() => file.close());
    }
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(`the SOFA file of ${responses.title} could not be written. Check that the disk has room.`, {
      cause,
    });
  }
}
