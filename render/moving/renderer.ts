import type { Vector3 } from "../../base/vector.ts";
import type { Pffft } from "../signal/pffft.ts";
import { FOLLOWED_COUNT, type FollowedPath } from "./followed-paths.ts";
import { InputHistory, type LoadedResponse } from "./input-history.ts";
import { OctaveLines } from "./octave-lines.ts";
import type { Pose } from "./pose.ts";
import { RestPlayer, type RestStep } from "./rest-player.ts";
import type { RendererSettings } from "./settings.ts";
import { type Spatialiser, ThroughGains, ThroughHead } from "./spatialisers.ts";
import { Voice } from "./voice.ts";

/** How far a block's end is on the way to the latest paths and to the latest rest, each from 0 to 1. */
export interface Shares {
  paths: number;
  rest: number;
}

/**
 * One source as a listener hears it while either moves, a block at a time. The strongest paths follow the pose at
 * once, and the rest of the response is crossfaded. For headphones, `process` makes no object or array, so it can
 * run on an audio thread.
 */
export class MovingRenderer {
  /** The input runs this far ahead of the output, which lets filters ring early. A change of pose is not delayed. */
  readonly leadFrames: number;
  private readonly history: InputHistory;
  private readonly filters: LoadedResponse[];
  private readonly lines: OctaveLines;
  private readonly rest: RestPlayer;
  private readonly spatialiser: Spatialiser;
  /** Enough for all to fade out while as many fade in. */
  private readonly voices = Array.from({ length: 2 * FOLLOWED_COUNT }, () => new Voice());
  private readonly gathered: Float32Array;
  private readonly samples: Float32Array;
  private readonly position = new Float64Array(3);
  private offset = 0;

  constructor(
    pffft: Pffft,
    private readonly settings: RendererSettings,
  ) {
    const { channelCount, blockFrames, partitionFrames, target } = settings;
    this.leadFrames = 2 * partitionFrames;
    this.history = new InputHistory(pffft, partitionFrames, settings.depth);
    this.filters = settings.octaveFilters.map((spectra) => this.history.load(spectra));
    this.lines = new OctaveLines(this.history, this.filters, settings.propagation.longestDelayFrames);
    this.rest = new RestPlayer(this.history, channelCount);
    this.spatialiser =
      typeof target === "function"
        ? new ThroughGains(target, channelCount, blockFrames)
        : new ThroughHead(pffft, target, this.voices.length, blockFrames);
    this.gathered = new Float32Array(partitionFrames);
    this.samples = new Float32Array(blockFrames);
  }

  /** Sets out for these paths. The share of those before must have reached 1. */
  nextPaths(paths: readonly FollowedPath[]): void {
    const unvoiced = new Set(paths);
    for (const voice of this.voices) {
      voice.from = voice.to;
      voice.to = paths.find((path) => path.id === voice.from?.id && unvoiced.delete(path));
    }
    const free = this.voices.filter((voice) => !voice.isSounding);
    for (const [index, path] of [...unvoiced].entries()) Object.assign(free[index], { to: path, isNew: true });
  }

  /** Likewise. */
  nextRest(step: RestStep): void {
    this.rest.next(step);
  }

  /** Takes `blockFrames` of the input, and fills as many of each output. `pose` is that at the end of the block. */
  process(input: Float32Array, pose: Pose, shares: Shares, outputs: readonly Float32Array[]): void {
    const { voices, samples, position, offset } = this;
    for (let index = 0; index < voices.length; index++) {
      const voice = voices[index];
      if (!voice.isSounding) continue;
      voice.move(pose, shares.paths, this.settings.propagation);
      this.lines.read(offset, voice.before, voice.after, samples);
      toListenerFrame(voice.offset, pose.facing, position);
      this.spatialiser.add(index, voice.isNew, position, samples);
      voice.isNew = false;
      if (shares.paths === 1) voice.from = undefined;
    }
    this.spatialiser.finish(outputs);
    this.rest.addTo(outputs, offset, shares.rest);

    this.gathered.set(input, offset);
    this.offset = (offset + input.length) % this.gathered.length;
    if (this.offset > 0) return;
    this.history.push(this.gathered);
    this.lines.advance();
  }

  dispose(): void {
    for (const filter of this.filters) this.history.unload(filter);
    for (const part of [this.rest, this.spatialiser, this.history]) part.dispose();
  }
}

/** `listenerFrame`, without the vectors that it makes. */
function toListenerFrame(vector: Float64Array, facing: Vector3, turned: Float64Array): void {
  const level = Math.sqrt(facing[0] ** 2 + facing[1] ** 2);
  const whole = Math.sqrt(level ** 2 + facing[2] ** 2);
  const cosine = level > 0 ? facing[0] / level : 1;
  const sine = level > 0 ? facing[1] / level : 0;
  const ahead = cosine * vector[0] + sine * vector[1];
  turned[0] = (level * ahead + facing[2] * vector[2]) / whole;
  turned[1] = cosine * vector[1] - sine * vector[0];
  turned[2] = (level * vector[2] - facing[2] * ahead) / whole;
}
