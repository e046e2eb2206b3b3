import type { SoundField } from "../../acoustics/sound-field.ts";
import type { Vector3 } from "../../base/vector.ts";
import type { Signal } from "../../render/signal/signal.ts";
import type { Listener } from "../../render/synthesis/listener.ts";
import { monoOutput, type Output } from "../../render/synthesis/output.ts";
import { synthesiseResponses } from "../../render/synthesis/synthesise.ts";
import { climateOf } from "../../scene/climate.ts";
import { microphoneOffsets } from "../../scene/microphone-array.ts";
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
  /** A channel for each microphone, if the receiver has an array. */
  array?: Signal;
}

export interface ReceiverListener extends Listener {
  /** From the receiver to each microphone of its array, in the room frame. */
  microphones: Vector3[];
}

export function listenerIn(scene: Pick<Scene, "air" | "tracing">, facing: Vector3): Listener {
  return { facing, seed: scene.tracing.seed, climate: climateOf(scene) };
}

export function listenerOf(prepared: PreparedScene, index: number): ReceiverListener {
  const receiver = prepared.receivers[index];
  return { ...listenerIn(prepared.loaded.scene, receiver.facing), microphones: microphoneOffsets(receiver) };
}

export function makeResponses(prepared: PreparedScene, sound: PreparedSound, pair: TracedPair): Promise<PairResponses> {
  return responsesTo(pair.field, sound, listenerOf(prepared, pair.receiver));
}

export async function responsesTo(
  field: SoundField,
  { output, headphones }: PreparedSound,
  listener: ReceiverListener,
): Promise<PairResponses> {
  const signalOf = (channels: Float32Array[]): Signal => ({ sampleRateHz: output.sampleRateHz, channels });
  const { channels, omni } = await synthesiseResponses(field, output, listener);
  const responses: PairResponses = { response: signalOf(channels), omni: signalOf([omni]) };
  if (output.kind === "binaural") responses.ears = responses.response;
  if (headphones) responses.ears = await earsTo(field, headphones, listener);
  for (const offset of listener.microphones) {
    responses.array ??= signalOf([]);
    const heard = await synthesiseResponses(field, monoOutput(output.sampleRateHz), { ...listener, offset });
    responses.array.channels.push(heard.omni);
  }
  return responses;
}

export async function earsTo(field: SoundField, headphones: Output, listener: Listener): Promise<Signal> {
  const { channels } = await synthesiseResponses(field, headphones, listener);
  return { sampleRateHz: headphones.sampleRateHz, channels };
}
