import { InputError } from "../base/input-error.ts";
import { add, distance, length, type Vector3 } from "../base/vector.ts";
import { quote } from "../base/wording.ts";
import { roomFrame } from "../render/layouts/listener-frame.ts";
import type { LoadedScene } from "./check-scene.ts";
import { distanceFault, placementFault } from "./positions.ts";
import type { PreparedModel } from "./prepared-model.ts";

interface Receiver {
  name: string;
  position: Vector3;
  facing: Vector3;
  array?: Vector3[];
}

/** Further from the receiver, a microphone is likely to see other reflections than those that were traced. */
const TRUSTED_OFFSET_METRES = 1;

/** From the receiver to each of its microphones, in the room frame. */
export function microphoneOffsets({ facing, array = [] }: Receiver): Vector3[] {
  return array.map(roomFrame(facing));
}

/** Refuses a microphone that stands where a receiver could not, and gives the warnings. */
export function checkArray(receiver: Receiver, { scene, label }: LoadedScene, model: PreparedModel): string[] {
  const offsets = microphoneOffsets(receiver);
  for (const [index, offset] of offsets.entries()) {
    const position = add(receiver.position, offset);
    const fault = [
      placementFault(model, position, scene.model.open),
      ...scene.sources.map((source) =>
        distanceFault(distance(source.position, position), source.name, scene.tracing.maxSeconds),
      ),
    ].find(Boolean);
    if (!fault) continue;
    throw new InputError(
      `${label}: microphone ${index + 1} of receiver ${quote(receiver.name)} ${fault}\n` +
        "An array gives offsets from its receiver in metres, with x ahead, y to the left and z up.",
    );
  }
  const reachMetres = Math.max(...offsets.map(length));
  if (reachMetres <= TRUSTED_OFFSET_METRES) return [];
  return [
    `The array of receiver ${quote(receiver.name)} reaches ${Number(reachMetres.toPrecision(3))} m from it, but hears ` +
      `only the paths that reach the receiver. Give microphones over ${TRUSTED_OFFSET_METRES} m away a receiver of their own.`,
  ];
}
