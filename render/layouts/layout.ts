import { length, type Vector3 } from "../../base/vector.ts";

/** A rig of loudspeakers, as plain data in the listener frame: x front, y left, z up. */
export interface Layout {
  /** The name of a built-in layout or of a file, for messages. */
  name: string;
  /** In the order of the output's channels. */
  channels: Channel[];
  /** WAVE_FORMAT_EXTENSIBLE's loudspeaker bits, or 0 where they cannot describe the channels. */
  channelMask: number;
  /** Directions at which VBAP is to place a virtual loudspeaker, beside those that it adds by itself. */
  virtualDirections: Vector3[];
}

export interface Channel {
  name: string;
  /** Missing on a channel that is left silent, such as LFE. */
  loudspeaker?: Loudspeaker;
}

export interface Loudspeaker {
  position: Vector3;
  /** Its share in DBAP. */
  weight: number;
  /** A fixed amplitude factor on its channel. */
  gain: number;
}

/** The loudspeakers that sound, each with the name and the index of its channel. */
export function loudspeakersOf(layout: Layout): (Loudspeaker & { name: string; channel: number })[] {
  return layout.channels.flatMap(({ name, loudspeaker }, channel) =>
    loudspeaker ? [{ ...loudspeaker, name, channel }] : [],
  );
}

/** Puts one gain for each of `loudspeakersOf(layout)` on its channel, and 0 on the silent channels. */
export function gainsByChannel(layout: Layout, loudspeakerGains: readonly number[]): number[] {
  let next = 0;
  return layout.channels.map(({ loudspeaker }) => (loudspeaker ? loudspeakerGains[next++] : 0));
}

/** How far the farthest loudspeaker is from the listener. */
export function farthestMetres(layout: Layout): number {
  return Math.max(...loudspeakersOf(layout).map(({ position }) => length(position)));
}
