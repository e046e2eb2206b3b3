import { LOSSLESS_AIR } from "../../../acoustics/air.ts";
import { length } from "../../../base/vector.ts";
import type { AmbisonicHead } from "../../../render/binaural/built-in-head.ts";
import { loudspeakersOf } from "../../../render/layouts/layout.ts";
import { directionOf } from "../../../render/layouts/listener-frame.ts";
import { ambisonicGains } from "../../../render/panning/ambisonics.ts";
import type { LoudspeakerOutput } from "../../../render/synthesis/output.ts";
import type { Outlet } from "../page.ts";

/** Every change glides with this time constant, so that none clicks. */
const GLIDE_SECONDS = 0.02;
const FADE_OUT_MILLISECONDS = 200;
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
 * channel is instead heard from its loudspeaker's place, by way of ambisonics, in which it can move without a click.
 */
export class Mixer {
  readonly inputs: GainNode[];
  private readonly context: AudioContext;
  private readonly master: GainNode;
  private readonly sends: GainNode[][];
  private readonly strips: { trim: GainNode; delay: DelayNode; encoders: GainNode[] }[];
  private readonly head?: AmbisonicHead;
  private readonly targets = new WeakMap<AudioParam, number>();

  constructor(context: AudioContext, { outlet, sourceCount, channelCount }: MixerShape, head: AmbisonicHead) {
    this.context = context;
    this.head = outlet === "headphones" ? head : undefined;
    this.master = new GainNode(context, { gain: 0 });
    const sendFrom = (from: AudioNode, to: AudioNode): GainNode => {
      const send = new GainNode(context, { gain: 0 });
      from.connect(send).connect(to);
      return send;
    };
    const ears = this.head ? earFilters(context, head) : [];
    const merger = new ChannelMergerNode(context, { numberOfInputs: this.head ? 1 : channelCount });
    for (const node of this.head ? ears : [merger]) node.connect(this.master);
    this.strips = Array.from({ length: channelCount }, (_, channel) => {
      const trim = new GainNode(context);
      const delay = trim.connect(new DelayNode(context, { maxDelayTime: MAX_DELAY_SECONDS })) as DelayNode;
      if (!this.head) delay.connect(merger, 0, channel);
      return { trim, delay, encoders: ears.map((filter) => sendFrom(delay, filter)) };
    });
    this.inputs = Array.from({ length: sourceCount }, () => new GainNode(context));
    this.sends = this.inputs.map((input) => this.strips.map(({ trim }) => sendFrom(input, trim)));
    context.destination.channelCount = this.head ? 2 : channelCount;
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
      const [{ trim, delay, encoders }, { gain, delaySamples }] = [this.strips[channel], output.trims[channel]];
      // On a real rig, the air between the loudspeakers and the listener does this.
      const spreading = this.head ? nearestMetres / distances[index] : 1;
      const flightSeconds = this.head ? (distances[index] - nearestMetres) / LOSSLESS_AIR.speedMetresPerSecond : 0;
      this.glide(trim.gain, gain * spreading);
      this.glide(delay.delayTime, Math.min(delaySamples / output.sampleRateHz + flightSeconds, MAX_DELAY_SECONDS));
      const harmonics = ambisonicGains(this.head?.order ?? 0, directionOf(position));
      for (const [harmonic, encoder] of encoders.entries()) this.glide(encoder.gain, harmonics[harmonic]);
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

/** For each ambisonic channel, its way to the two ears. */
function earFilters(context: AudioContext, { leftFilters, rightFilters }: AmbisonicHead): ConvolverNode[] {
  return leftFilters.map((left, harmonic) => {
    const buffer = new AudioBuffer({ length: left.length, numberOfChannels: 2, sampleRate: context.sampleRate });
    buffer.getChannelData(0).set(left);
    buffer.getChannelData(1).set(rightFilters[harmonic]);
    return new ConvolverNode(context, { buffer, disableNormalization: true });
  });
}
