import type { SoundField } from "../../acoustics/sound-field.ts";
import type { Vector3 } from "../../base/vector.ts";
import type { Signal } from "../../render/signal/signal.ts";
import type { Listener } from "../../render/synthesis/listener.ts";
import { synthesiseResponses } from "../../render/synthesis/synthesise.ts";
import { climateOf } from "../../scene/climate.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import type { Scene } from "../../scene/schema.ts";
import type { TracedPair } from "../formats/field.ts";
import type { PreparedSound } from "../inputs/prepare-sound.ts";

/** The impulse responses of one source at one receiver, at true level. */
export interface PairResponses {
  /** A channel for each of the output's. */
  response: Signal;
  omni: Signal;
  /** At the two ears, if the output is binaural or the scene asks for headphones. */
  ears?: Signal;
}

export function listenerIn(scene: Pick<Scene, "air" | "tracing">, facing: Vector3): Listener {
  return { facing, seed: scene.tracing.seed, climate: climateOf(scene) };
}

export function listenerOf(prepared: PreparedScene, receiver: number): Listener {
  return listenerIn(prepared.loaded.scene, prepared.receivers[receiver].facing);
}

export function makeResponses(prepared: PreparedScene, sound: PreparedSound, pair: TracedPair): Promise<PairResponses> {
  return responsesTo(pair.field, sound, listenerOf(prepared, pair.receiver));
}

export async function responsesTo(
  field: SoundField,
  { output, headphones }: PreparedSound,
  listener: Listener,
): Promise<PairResponses> {
  const signalOf = (channels: Float32Array[]): Signal => ({ sampleRateHz: output.sampleRateHz, channels });
  const { channels, omni } = await synthesiseResponses(field, output, listener);
  const responses: PairResponses = { response: signalOf(channels), omni: signalOf([omni]) };
  if (output.kind === "binaural") responses.ears = responses.response;
  if (headphones) responses.ears = signalOf((await synthesiseResponses(field, headphones, listener)).channels);
  return responses;
}
