import type { SoundField } from "../../../../acoustics/sound-field.ts";
import { distance } from "../../../../base/vector.ts";
import type { HeadGrid } from "../../../../render/moving/head-grid.ts";
import type { Pose } from "../../../../render/moving/pose.ts";
import type { WalkScene } from "../../../../workflows/design/view/walk/types.ts";
import { RemoteSound } from "../tracing/remote.ts";
import { keepingUp } from "./keeping-up.ts";
import type { Motion } from "./live-mix.ts";
import { type LiveNode, startLiveNode } from "./live-node.ts";

/** After so long in one place, it is traced with care. */
const STILL_MILLISECONDS = 700;
const MAX_RESPONSE_SECONDS = 15;
/** In the open air, a walk may go this far past the model. */
const BEYOND_METRES = 100;

export interface Playing {
  /** The source's place in the scene. */
  index: number;
  dry: Float32Array;
}

export interface PlayerSetup {
  context: AudioContext;
  head: HeadGrid;
  scene: WalkScene;
  playing: Playing[];
  motion: Motion;
  report(error: unknown): void;
  onSettled(isSettled: boolean): void;
}

/**
 * The sources' sound on a walk. The audio thread follows the listener at once. Behind it, one worker finds the
 * paths, one the rest, and one traces with care wherever the listener stays.
 */
export class RoomPlayer {
  private readonly workers = { paths: new RemoteSound(), rest: new RemoteSound(), careful: new RemoteSound() };
  private node?: LiveNode;
  private scene: WalkScene;
  private motion: Motion;
  private gain = 0;
  private isClosed = false;
  /** Rises with each step, and each change of the room. */
  private placeCount = 0;
  private careful?: { placeCount: number; fields: SoundField[] };
  private stillTimer?: ReturnType<typeof setTimeout>;
  private readonly wantPaths: () => void;
  private readonly wantRests: () => void;
  private readonly wantCare: () => void;

  constructor(private readonly setup: PlayerSetup) {
    [this.scene, this.motion] = [setup.scene, setup.motion];
    this.wantPaths = keepingUp(() => this.findPaths(), setup.report);
    this.wantRests = keepingUp(() => this.findRests(), setup.report);
    this.wantCare = keepingUp(() => this.traceWithCare(), setup.report);
    this.start().catch(setup.report);
  }

  /** Passes to another design, in which the sources that play stand where they did. */
  enter(scene: WalkScene): void {
    this.scene = scene;
    for (const worker of Object.values(this.workers)) worker.call("enter", scene).catch(this.setup.report);
    this.changePlace();
  }

  move(motion: Motion): void {
    const before = this.motion;
    this.motion = motion;
    this.node?.send({ kind: "move", motion });
    if (distance(motion.position, before.position) > 0) this.changePlace();
    else if (this.node && distance(motion.facing, before.facing) > 0) this.wantRests();
  }

  setGain(gain: number): void {
    this.gain = gain;
    this.node?.send({ kind: "gain", gain });
  }

  rewind(): void {
    this.node?.send({ kind: "rewind" });
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.stillTimer);
    this.node?.stop();
    this.node = undefined;
    for (const worker of Object.values(this.workers)) worker.close();
  }

  private async start(): Promise<void> {
    const { context, head, playing, scene } = this.setup;
    const { sampleRate: sampleRateHz } = context;
    const begun = this.workers.rest.call("begin", head, sampleRateHz);
    this.enter(scene);
    const { min, max } = scene.room.bounds;
    const reach = {
      farthestMetres: distance(min, max) + (scene.isOpen ? BEYOND_METRES : 0),
      responseSeconds: Math.min(MAX_RESPONSE_SECONDS, scene.sources[0].job.maxSeconds + 1),
    };
    const [, settings] = await Promise.all([begun, this.workers.rest.call("settings", reach)]);
    const sources = playing.map(({ index, dry }) => ({ position: scene.sources[index].job.sourcePosition, dry }));
    const node = await startLiveNode(context, { settings, sampleRateHz, place: this.motion, sources });
    if (this.isClosed) return node.stop();
    this.node = node;
    node.send({ kind: "move", motion: this.motion });
    this.setGain(this.gain);
    this.changePlace();
  }

  private changePlace(): void {
    this.placeCount++;
    this.setup.onSettled(false);
    if (!this.node) return;
    this.wantPaths();
    this.wantRests();
    clearTimeout(this.stillTimer);
    this.stillTimer = setTimeout(this.wantCare, STILL_MILLISECONDS);
  }

  private poseFor(index: number): Pose {
    const { position, facing } = this.motion;
    return { listener: position, facing, source: this.scene.sources[index].job.sourcePosition };
  }

  private async findPaths(): Promise<void> {
    for (const [source, { index }] of this.setup.playing.entries()) {
      const paths = await this.workers.paths.call("paths", index, this.poseFor(index));
      this.node?.send({ kind: "paths", source, paths });
    }
  }

  private async findRests(): Promise<void> {
    const carefulFields = (): SoundField[] | undefined =>
      this.careful?.placeCount === this.placeCount ? this.careful.fields : undefined;
    const fields = carefulFields();
    for (const [source, { index }] of this.setup.playing.entries()) {
      const step = await this.workers.rest.call("rest", index, this.poseFor(index), carefulFields()?.[source]);
      this.node?.send({ kind: "rest", source, step });
    }
    if (fields && fields === carefulFields()) this.setup.onSettled(true);
  }

  private async traceWithCare(): Promise<void> {
    const { placeCount } = this;
    const fields: SoundField[] = [];
    for (const { index } of this.setup.playing) {
      fields.push(await this.workers.careful.call("carefulField", index, this.poseFor(index)));
      if (placeCount !== this.placeCount) return;
    }
    this.careful = { placeCount, fields };
    this.wantRests();
  }
}
