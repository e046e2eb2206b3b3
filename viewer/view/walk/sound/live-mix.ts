import type { Vector3 } from "../../../../base/vector.ts";
import type { FollowedPath } from "../../../../render/moving/followed-paths.ts";
import type { Place, Pose } from "../../../../render/moving/pose.ts";
import { MovingRenderer } from "../../../../render/moving/renderer.ts";
import type { RestStep } from "../../../../render/moving/rest-player.ts";
import type { RendererSettings } from "../../../../render/moving/settings.ts";
import type { Pffft } from "../../../../render/signal/pffft.ts";
import { silentChannels } from "../../../../render/signal/signal.ts";

export interface LiveSetup {
  settings: RendererSettings;
  sampleRateHz: number;
  place: Place;
  /** The dry sounds are equally long, and are looped. */
  sources: { position: Vector3; dry: Float32Array }[];
}

export interface Motion extends Place {
  /** In m/s. */
  velocity: Vector3;
}

export type LiveMessage =
  | { kind: "move"; motion: Motion }
  | { kind: "paths"; source: number; paths: FollowedPath[] }
  | { kind: "rest"; source: number; step: RestStep }
  | { kind: "gain"; gain: number }
  | { kind: "rewind" };

const FADE_SECONDS = { paths: 0.08, rest: 0.2 };
/** Time constants. The page's reports come unevenly, and a position that followed them closely would warble. */
const SETTLING_SECONDS = { position: 0.1, facing: 0.008, gain: 0.02, limiter: 0.5 };
/** A page that has stalled for longer is taken to have stopped. */
const MAX_RECKONING_SECONDS = 0.15;
const CEILING = 0.98;

type Point = [number, number, number];

interface Channel {
  renderer: MovingRenderer;
  dry: Float32Array;
  pose: Pose;
  shares: { paths: number; rest: number };
  /** Only the latest paths are wanted, but each rest is a step from the one before. */
  paths?: FollowedPath[];
  rests: RestStep[];
}

/** All the sources of a walk on headphones, a block at a time. It is all that runs on the audio thread. */
export class LiveMix {
  readonly outputs: Float32Array[];
  private readonly channels: Channel[];
  private readonly blockSeconds: number;
  private readonly input: Float32Array;
  private readonly wet: Float32Array[];
  private readonly listener: Point;
  private readonly facing: Point;
  private motion: Motion;
  private secondsSinceMotion = 0;
  private frame = 0;
  private wantedGain = 0;
  private gain = 0;
  private limit = 1;

  constructor(pffft: Pffft, { settings, sampleRateHz, place, sources }: LiveSetup) {
    [this.listener, this.facing] = [[...place.position], [...place.facing]];
    this.motion = { ...place, velocity: [0, 0, 0] };
    this.blockSeconds = settings.blockFrames / sampleRateHz;
    this.input = new Float32Array(settings.blockFrames);
    [this.wet, this.outputs] = [0, 1].map(() => silentChannels(2, settings.blockFrames));
    this.channels = sources.map(({ position, dry }) => ({
      renderer: new MovingRenderer(pffft, settings),
      dry,
      pose: { listener: this.listener, facing: this.facing, source: position },
      shares: { paths: 1, rest: 1 },
      rests: [],
    }));
  }

  receive(message: LiveMessage): void {
    if (message.kind === "move") [this.motion, this.secondsSinceMotion] = [message.motion, 0];
    else if (message.kind === "paths") this.channels[message.source].paths = message.paths;
    else if (message.kind === "rest") this.channels[message.source].rests.push(message.step);
    else if (message.kind === "gain") this.wantedGain = message.gain;
    else this.frame = 0;
  }

  /** Fills `outputs`. */
  process(): void {
    const { input, wet, outputs } = this;
    this.follow();
    outputs[0].fill(0);
    outputs[1].fill(0);
    for (let index = 0; index < this.channels.length; index++) {
      const channel = this.channels[index];
      const { dry } = channel;
      for (let frame = 0; frame < input.length; frame++) input[frame] = dry[(this.frame + frame) % dry.length];
      this.fade(channel);
      channel.renderer.process(input, channel.pose, channel.shares, wet);
      for (let ear = 0; ear < 2; ear++) {
        for (let frame = 0; frame < input.length; frame++) outputs[ear][frame] += wet[ear][frame];
      }
    }
    this.frame = (this.frame + input.length) % this.channels[0].dry.length;
    this.amplify();
  }

  dispose(): void {
    for (const { renderer } of this.channels) renderer.dispose();
  }

  /** Dead reckoning from the last report, drawn gently to where that leads. */
  private follow(): void {
    const { listener, facing, motion, blockSeconds } = this;
    const stepSeconds = Math.min(blockSeconds, MAX_RECKONING_SECONDS - this.secondsSinceMotion);
    this.secondsSinceMotion += stepSeconds;
    for (let axis = 0; axis < 3; axis++) {
      const reckoned = motion.position[axis] + this.secondsSinceMotion * motion.velocity[axis];
      listener[axis] = this.settle(
        listener[axis] + stepSeconds * motion.velocity[axis],
        reckoned,
        SETTLING_SECONDS.position,
      );
      facing[axis] = this.settle(facing[axis], motion.facing[axis], SETTLING_SECONDS.facing);
    }
  }

  /** It arrives in the end, so that a listener who stands still costs no new filters. */
  private settle(value: number, wanted: number, seconds: number): number {
    return Math.abs(wanted - value) < 1e-6
      ? wanted
      : wanted + (value - wanted) * Math.exp(-this.blockSeconds / seconds);
  }

  private fade(channel: Channel): void {
    const { renderer, shares } = channel;
    if (shares.paths === 1 && channel.paths) {
      renderer.nextPaths(channel.paths);
      channel.paths = undefined;
      shares.paths = 0;
    }
    const step = shares.rest === 1 ? channel.rests.shift() : undefined;
    if (step) {
      renderer.nextRest(step);
      shares.rest = 0;
    }
    shares.paths = Math.min(1, shares.paths + this.blockSeconds / FADE_SECONDS.paths);
    // The fade is faster the more responses wait behind it.
    shares.rest = Math.min(1, shares.rest + ((1 + channel.rests.length) * this.blockSeconds) / FADE_SECONDS.rest);
  }

  /** The gain, and a limiter for one who walks up to a source. */
  private amplify(): void {
    const left = this.outputs[0];
    const right = this.outputs[1];
    const from = this.gain;
    this.gain = this.settle(from, this.wantedGain, SETTLING_SECONDS.gain);
    const recovery = this.blockSeconds / left.length / SETTLING_SECONDS.limiter;
    let { limit } = this;
    for (let frame = 0; frame < left.length; frame++) {
      const gain = from + ((this.gain - from) * frame) / left.length;
      const peak = gain * Math.max(Math.abs(left[frame]), Math.abs(right[frame]));
      limit = Math.min(limit + recovery * (1 - limit), CEILING / peak);
      left[frame] *= gain * limit;
      right[frame] *= gain * limit;
    }
    this.limit = limit;
  }
}
