import { length, scale, type Vector3 } from "../../base/vector.ts";
import type { Head } from "../binaural/head.ts";
import { farthestMetres, type Layout } from "../layouts/layout.ts";
import { directionOf } from "../layouts/listener-frame.ts";
import { ambisonicGains } from "../panning/ambisonics.ts";
import { type DbapOptions, dbapPanner } from "../panning/dbap.ts";
import { type PANNER_NAMES, type Panner, type PanningLaw, withUnitPower } from "../panning/panner.ts";
import { distanceTrims, statedTrims, type Trim } from "../panning/trims.ts";
import { vbapPanner } from "../panning/vbap.ts";

/** What the sound is played on. */
export type Output = LoudspeakerOutput | AmbisonicOutput | BinauralOutput;

interface Channels {
  sampleRateHz: number;
  channelNames: string[];
  /** WAVE_FORMAT_EXTENSIBLE's loudspeaker bits, or 0. */
  channelMask: number;
}

export interface LoudspeakerOutput extends Channels {
  kind: "loudspeakers";
  layout: Layout;
  panner: Panner;
  /** The gains for a room's sound from a point of the listener frame. They have unit power however far it is. */
  gains(position: Vector3): number[];
  trims: Trim[];
}

export interface AmbisonicOutput extends Channels {
  kind: "ambisonic";
  order: number;
  gains(position: Vector3): number[];
}

export interface BinauralOutput extends Channels {
  kind: "binaural";
  head: Head;
}

export interface PanningOptions extends DbapOptions {
  /** `vbap` by default. */
  panner?: (typeof PANNER_NAMES)[number];
  /** For VBAP on a ring; `tangent` by default. */
  law?: PanningLaw;
}

export function loudspeakerOutput(
  layout: Layout,
  sampleRateHz: number,
  options: PanningOptions = {},
): LoudspeakerOutput {
  const channelNames = layout.channels.map(({ name }) => name);
  const common = { kind: "loudspeakers", sampleRateHz, channelNames, channelMask: layout.channelMask, layout } as const;
  if (options.panner !== "dbap") {
    const panner = vbapPanner(layout, options.law);
    return { ...common, panner, gains: panner.gains, trims: distanceTrims(layout, panner, sampleRateHz) };
  }
  // From far away DBAP gives all loudspeakers the same gain, so a room's sounds are drawn in to the rig's edge.
  const panner = dbapPanner(layout, options);
  const reachMetres = farthestMetres(layout);
  const gains = (position: Vector3): number[] =>
    withUnitPower(panner.gains(scale(directionOf(position), Math.min(length(position), reachMetres))));
  return { ...common, panner, gains, trims: statedTrims(layout) };
}

/** AmbiX. */
export function ambisonicOutput(order: number, sampleRateHz: number): AmbisonicOutput {
  const channelNames = Array.from({ length: (order + 1) ** 2 }, (_, channel) => `acn${channel}`);
  const gains = (position: Vector3): number[] => ambisonicGains(order, directionOf(position));
  return { kind: "ambisonic", sampleRateHz, channelNames, channelMask: 0, order, gains };
}

/** One omnidirectional microphone, which is ambisonics of order 0. */
export function monoOutput(sampleRateHz: number): AmbisonicOutput {
  return { ...ambisonicOutput(0, sampleRateHz), channelNames: ["mono"] };
}

export function binauralOutput(head: Head, sampleRateHz: number): BinauralOutput {
  return { kind: "binaural", sampleRateHz, channelNames: ["left", "right"], channelMask: 0x3, head };
}
