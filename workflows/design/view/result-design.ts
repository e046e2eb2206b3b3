import { randomUUID } from "node:crypto";
import { InputError } from "../../../base/input-error.ts";
import { cornersOf } from "../../../base/vector.ts";
import { roomFromPolygons } from "../../../geometry/build-room.ts";
import type { Room } from "../../../geometry/room.ts";
import { openWav, readWav } from "../../../pipeline/audio/read-wav.ts";
import type { RoomMesh } from "../../../pipeline/formats/mesh.ts";
import { RESULTS_FILE, readField, readMesh, readResults, readSeatMap } from "../../../pipeline/formats/read-result.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { ResultPath } from "../../../pipeline/formats/values.ts";
import { loadBuiltInHead } from "../../../render/binaural/built-in-head.ts";
import { binauralOutput } from "../../../render/synthesis/output.ts";
import { prepareRoom } from "../../../tracing/prepare.ts";
import { fileWithin } from "../../serve/files.ts";
import { displayMesh } from "./air-sides.ts";
import { asPlayed, type Design, recordingsOf, rigOf, synthesiseFor } from "./design.ts";
import type { SoundDetails } from "./types.ts";

/** A folder that `render` wrote. It may come from anyone, so nothing is read that lies outside it. */
export async function openResult(folder: string): Promise<Design> {
  const locate = (path: ResultPath = ""): Promise<string> =>
    fileWithin(folder, path).catch(() => {
      throw new InputError(`${folder}: "${path}" is missing, or lies outside the folder. Render the scene again.`);
    });
  await locate(RESULTS_FILE);
  const results = await readResults(folder);
  const { files, sources, scene, traceInputs } = results;
  const sound = soundOf(results);
  const design: Design = {
    revision: randomUUID(),
    details: { results, meshKey: files.mesh && traceInputs.model, hasSeatMap: files.seatMap !== undefined, sound },
    async mesh() {
      await locate(files.mesh);
      return displayMesh(prepareRoom(roomOf(await readMesh(folder, results))), results);
    },
    async seatMap() {
      await locate(files.seatMap);
      return readSeatMap(folder, results);
    },
    async field(pair) {
      await locate(pair.files.field);
      return (await readField(folder, pair)).field;
    },
    dry: async (source) => asPlayed(await openWav(await locate(sources[source].files.dry)), sources[source]),
    async responses(pair, outlet, facing) {
      if (outlet === "rig") return readWav(await locate(pair.files.response));
      if (sound?.headIsFixed) return readWav(await locate(pair.files.binaural ?? pair.files.response));
      const output = binauralOutput(await loadBuiltInHead(scene.output.sampleRate), scene.output.sampleRate);
      return synthesiseFor(results, { pair, field: await design.field(pair), output }, facing);
    },
  };
  return design;
}

function soundOf({ scene, inputs, output, playbackGainDb, headphonesGainDb }: Results): SoundDetails | undefined {
  if (!output) return undefined;
  const rig = rigOf(scene, output.channelNames);
  return {
    recordings: recordingsOf(scene, inputs),
    rig,
    headIsFixed: scene.output.hrtf !== undefined && (!rig || scene.output.headphones),
    gainDb: { rig: playbackGainDb, headphones: rig ? headphonesGainDb : playbackGainDb },
  };
}

export function roomOf({ positions, triangles, surfaceNames, surfaceOfTriangle }: RoomMesh): Room {
  return roomFromPolygons(
    Array.from(surfaceOfTriangle, (surface, triangle) => ({
      surface: surfaceNames[surface],
      vertices: cornersOf({ positions, triangles }, triangle),
    })),
  );
}
