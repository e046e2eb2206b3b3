import type { SoundField } from "../../../acoustics/sound-field.ts";
import type { Vector3 } from "../../../base/vector.ts";
import { sha256 } from "../../../pipeline/files/hash.ts";
import type { PairResult } from "../../../pipeline/formats/pair-result.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { SeatMap } from "../../../pipeline/formats/seat-map.ts";
import { listenerIn } from "../../../pipeline/responses/make-responses.ts";
import { amplitudeOfDecibels, type Signal } from "../../../render/signal/signal.ts";
import { collectStream, delayStream, mixToMono, type SignalStream } from "../../../render/signal/stream.ts";
import type { Output } from "../../../render/synthesis/output.ts";
import { synthesiseResponses } from "../../../render/synthesis/synthesise.ts";
import type { DesignDetails, DisplayMesh, Outlet, SoundDetails } from "./types.ts";

/** One state of a room, as the page asks about it: a result on disk, or a scene that was traced in memory. */
export interface Design {
  /** No other design, and no other state of this one, has the same. */
  revision: string;
  details: DesignDetails;
  mesh(): Promise<DisplayMesh>;
  seatMap(): Promise<SeatMap | undefined>;
  field(pair: PairResult): Promise<SoundField>;
  /** The opening of what a source plays, with its gain and delay. `source` is its place in the scene's list. */
  dry(source: number): Promise<Signal | undefined>;
  /** Without `facing`, the listener faces as the scene says. */
  responses(pair: PairResult, outlet: Outlet, facing?: Vector3): Promise<Signal>;
}

/** The responses that the command would write for a pair, or those of a turned head. */
export async function synthesiseFor(
  { scene, receivers }: Results,
  { pair, field, output }: { pair: PairResult; field: SoundField; output: Output },
  turnedFacing?: Vector3,
): Promise<Signal> {
  const [receiver] = receivers.filter(({ name }) => name === pair.receiver);
  const listener = listenerIn(scene, turnedFacing ?? receiver.facing);
  return { sampleRateHz: output.sampleRateHz, channels: (await synthesiseResponses(field, output, listener)).channels };
}

export function asPlayed(excerpt: SignalStream, { gainDb = 0, delaySeconds = 0 }): Promise<Signal> {
  const scaled = mixToMono(excerpt, amplitudeOfDecibels(gainDb));
  return collectStream(delayStream(scaled, Math.round(delaySeconds * excerpt.sampleRateHz)));
}

/** The sources that play something, each with a hash of all that shapes its sound. */
export function recordingsOf(scene: Results["scene"], inputs: Results["inputs"]): SoundDetails["recordings"] {
  return scene.sources.flatMap(({ name, audio, effects, gainDb, levelDb, powerWatts, sensitivityDb, delay }) => {
    if (audio === undefined || !Object.hasOwn(inputs, audio)) return [];
    const shape = [inputs[audio], effects, gainDb, levelDb, powerWatts, sensitivityDb, delay, scene.output.sampleRate];
    return [{ source: name, key: sha256(JSON.stringify(shape)) }];
  });
}

export function rigOf({ output }: Results["scene"], channelNames: string[]): SoundDetails["rig"] {
  return output.layout.toLowerCase() === "binaural" ? undefined : { name: output.layout, channelNames };
}
