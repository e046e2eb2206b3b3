import type { Channel, Layout } from "./layout.ts";
import { directionAt } from "./listener-frame.ts";

export const AMBISONIC_NAMES = [1, 2, 3, 4, 5].map((order) => `ambisonic${order}`);

/** Every output that needs no file. */
export const BUILT_IN_NAMES = ["ortho5", "mono", "stereo", "5.1", "7.1.4", ...AMBISONIC_NAMES, "binaural"];

function at(name: string, azimuthDegrees: number, elevationDegrees = 0): Channel {
  return { name, loudspeaker: { position: directionAt(azimuthDegrees, elevationDegrees), weight: 1, gain: 1 } };
}

function layout(name: string, channelMask: number, channels: Channel[]): Layout {
  return { name, channelMask, channels, virtualDirections: [] };
}

const FRONT_CHANNELS = [at("left", 30), at("right", -30), at("centre", 0), { name: "lfe" }];

/** The angles of 5.1 and 7.1.4 are those of ITU-R BS.2051. The order is WAV's, which puts backs before sides. */
export const BUILT_IN_LAYOUTS: readonly Layout[] = [
  layout("ortho5", 0, [at("front", 0), at("left", 90), at("back", 180), at("right", -90), at("top", 0, 90)]),
  layout("stereo", 0x3, [at("left", 30), at("right", -30)]),
  layout("5.1", 0x3f, [...FRONT_CHANNELS, at("left-surround", 110), at("right-surround", -110)]),
  layout("7.1.4", 0x2d63f, [
    ...FRONT_CHANNELS,
    at("left-back", 135),
    at("right-back", -135),
    at("left-side", 90),
    at("right-side", -90),
    at("top-front-left", 45, 30),
    at("top-front-right", -45, 30),
    at("top-back-left", 135, 30),
    at("top-back-right", -135, 30),
  ]),
];
