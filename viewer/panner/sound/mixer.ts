import { LOSSLESS_AIR } from "../../../acoustics/air.ts";
import { length } from "../../../base/vector.ts";
import type { Head } from "../../../render/binaural/head.ts";
import { loudspeakersOf } from "../../../render/layouts/layout.ts";
import { directionOf } from "../../../render/layouts/listener-frame.ts";
import type { LoudspeakerOutput } from "../../../render/synthesis/output.ts";
import type { Outlet } from "../page.ts";
import { FADE_OUT_MILLISECONDS, GLIDE_SECONDS, VirtualLoudspeaker } from "./virtual-loudspeaker.ts";

/** Long enough for sound to cross the largest layout. */
const MAX_DELAY_SECONDS = 3;
/** On headphones, a loudspeaker that is nearer than this is heard as if from here. */
const NEAREST_METRES = 0.25;

export interface MixerShape {
  outlet: Outlet;
  sourceCount: number;
  channelCount: number;
}

/**
 * Sources, through the panner's gains and each channel's trim, to the sound card's channels. For headphones each
 * channel is instead heard from its loudspeaker's place.
 */
export class Mixer {
  readonly inputs: GainNode[];
  private readonly context: AudioContext;
  private readonly master: GainNode;
  private readonly sends: GainNode[][];
  private readonly strips: { trim: GainNode; delay: DelayNode; virtual?: VirtualLoudspeaker }[];
  private readonly isOnHeadphones: boolean;
  private readonly targets = new WeakMap<AudioParam, number>();

  constructor(context: AudioContext, { outlet, sourceCount, channelCount }: MixerShape, head: Head) {
    this.context = context;
    this.isOnHeadphones = outlet === "headphones";
    this.master = new GainNode(context, { gain: 0 });
    const sendFrom = (from: AudioNode, to: AudioNode): GainNode => {
      const send = new GainNode(context, { gain: 0 });
      from.connect(send).connect(to);
      return send;
    };
    const merger = new ChannelMergerNode(context, { numberOfInputs: this.isOnHeadphones ? 1 : channelCount });
    if (!this.isOnHeadphones) merger.connect(this.master);
    this.strips = Array.from({ length: channelCount }, (_, channel) => {
      const trim = new GainNode(context);
      const delay = trim.connect(new DelayNode(context, { maxDelayTime: MAX_DELAY_SECONDS })) as DelayNode;
      if (this.isOnHeadphones) return { trim, delay, virtual: new VirtualLoudspeaker(delay, this.master, head) };
      delay.connect(merger, 0, channel);
      return { trim, delay };
    });
    this.inputs = Array.from({ length: sourceCount }, () => new GainNode(context));
    this.sends = this.inputs.map((input) => this.strips.map(({ trim }) => sendFrom(input, trim)));
    context.destination.channelCount = this.isOnHeadphones ? 2 : channelCount;
    context.destination.channelInterpretation = "discrete";
    this.master.connect(context.destination);
  }

  /** Without an output it falls silent. */
  set(output: LoudspeakerOutput | undefined, gains: readonly number[][], level: number): void {
    this.glide(this.master.gain, output ? level : 0);
    if (!output) return;
    for (const [source, sends] of this.sends.entries()) {
      for (const [channel, send] of sends.entries()) this.glide(send.gain, gains[source][channel]);
    }
    const loudspeakers = loudspeakersOf(output.layout);
    const distances = loudspeakers.map(({ position }) => Math.max(length(position), NEAREST_METRES));
    const nearestMetres = Math.min(...distances);
    for (const [index, { channel, position }] of loudspeakers.entries()) {
      const [{ trim, delay, virtual }, { gain, delaySamples }] = [this.strips[channel], output.trims[channel]];
      // On a real rig, the air between the loudspeakers and the listener does this.
      const spreading = this.isOnHeadphones ? nearestMetres / distances[index] : 1;
      const flightSeconds = this.isOnHeadphones
        ? (distances[index] - nearestMetres) / LOSSLESS_AIR.speedMetresPerSecond
        : 0;
      this.glide(trim.gain, gain * spreading);
      this.glide(delay.delayTime, Math.min(delaySamples / output.sampleRateHz + flightSeconds, MAX_DELAY_SECONDS));
      virtual?.moveTo(directionOf(position));
    }
  }

  /** Fades out, and then calls `whenSilent`. */
  close(whenSilent: () => void): void {
    this.glide(this.master.gain, 0);
    setTimeout(() => {
      this.master.disconnect();
      whenSilent();
    }, FADE_OUT_MILLISECONDS);
  }

  private glide(parameter: AudioParam, value: number): void {
    if (this.targets.get(parameter) === value) return;
    this.targets.set(parameter, value);
    parameter.setTargetAtTime(value, this.context.currentTime, GLIDE_SECONDS);
  }
}
