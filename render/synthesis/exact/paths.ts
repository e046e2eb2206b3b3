import type { ComplexGain } from "../../../acoustics/complex-gain.ts";
import { pressureOf, type SoundField } from "../../../acoustics/sound-field.ts";
import { add, distance, length, subtract, type Vector3 } from "../../../base/vector.ts";
import { type Listener, speedOfSound } from "../listener.ts";

/** A mirror path or an edge's: all that synthesis knows of either. */
export interface ExactPath {
  timeSeconds: number;
  /** Where the sound seems to come from, in metres from the listener, in the room frame. */
  position: Vector3;
  gain: ComplexGain;
}

export function exactPathsOf({ arrivals, edgePaths = [], receiverPosition }: SoundField): ExactPath[] {
  return [...arrivals, ...edgePaths].map((path) => ({
    timeSeconds: path.timeSeconds,
    position: subtract(path.imagePosition, receiverPosition),
    gain: pressureOf(path),
  }));
}

/** The field at the listener's offset, where each path is a spherical wave from its image source. */
export function fieldAtOffset(field: SoundField, listener: Listener): SoundField {
  if (!listener.offset || length(listener.offset) === 0) return field;
  const receiverPosition = add(field.receiverPosition, listener.offset);
  const speed = speedOfSound(listener);
  const lagSeconds = (from: Vector3): number =>
    (distance(from, receiverPosition) - distance(from, field.receiverPosition)) / speed;
  const spreading = (from: Vector3): number =>
    distance(from, field.receiverPosition) / distance(from, receiverPosition);
  return {
    ...field,
    receiverPosition,
    arrivals: field.arrivals.map((arrival) => ({
      ...arrival,
      timeSeconds: arrival.timeSeconds + lagSeconds(arrival.imagePosition),
      energy: arrival.energy.map((energy) => energy * spreading(arrival.imagePosition) ** 2),
    })),
    edgePaths: field.edgePaths?.map((path) => ({
      ...path,
      timeSeconds: path.timeSeconds + lagSeconds(path.imagePosition),
      gain: path.gain.map((part) => part * spreading(path.imagePosition)),
    })),
    histogram: { ...field.histogram, startSeconds: field.histogram.startSeconds + lagSeconds(field.sourcePosition) },
  };
}
