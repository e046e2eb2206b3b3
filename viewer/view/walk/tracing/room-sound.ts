import { NAMED_PATTERNS } from "../../../../acoustics/directivity.ts";
import type { SoundField } from "../../../../acoustics/sound-field.ts";
import { add } from "../../../../base/vector.ts";
import { roomFrame } from "../../../../render/layouts/listener-frame.ts";
import { FOLLOWED_ORDER, type FollowedPath } from "../../../../render/moving/followed-paths.ts";
import { type HeadGrid, headOfGrid } from "../../../../render/moving/head-grid.ts";
import { isTracedAlike, type Place, type Pose } from "../../../../render/moving/pose.ts";
import { restOf, restStep } from "../../../../render/moving/rest.ts";
import type { RestStep } from "../../../../render/moving/rest-player.ts";
import { type Reach, type RendererSettings, rendererSettings } from "../../../../render/moving/settings.ts";
import { binauralOutput, type Output } from "../../../../render/synthesis/output.ts";
import { synthesiseResponses } from "../../../../render/synthesis/synthesise.ts";
import { jobAt, pathFollower } from "../../../../scene/moving/follow.ts";
import type { TraceJob } from "../../../../tracing/job.ts";
import { type PreparedRoom, prepareRoom } from "../../../../tracing/prepare.ts";
import { traceSource } from "../../../../tracing/trace.ts";
import type { WalkScene } from "../../../../workflows/design/view/walk/types.ts";

/** While the user walks, and once they stand still. */
const RAYS = { quick: 8192, careful: 400_000, voice: 32_768 };

/** From between the ears, in the listener frame. */
const MOUTH = [0.1, 0, -0.05] as const;

/** What a worker works out for a walk. Sources go by their place in the scene. */
export class RoomSound {
  private output!: Output;
  private scene!: WalkScene;
  private prepared!: PreparedRoom;
  private followers: ReturnType<typeof pathFollower>[] = [];
  private fields = new Map<number, { pose: Pose; field: SoundField }>();
  private readonly rests = new Map<number, Float32Array[]>();

  /** Begins a new sound, whose first rests come out of silence. */
  begin(head: HeadGrid, sampleRateHz: number): void {
    this.output = binauralOutput(headOfGrid(head), sampleRateHz);
    this.rests.clear();
  }

  enter(scene: WalkScene): void {
    this.scene = scene;
    this.prepared = prepareRoom(scene.room);
    this.followers = scene.sources.map(({ job }) => pathFollower(this.prepared, job));
    this.fields = new Map();
  }

  settings(reach: Reach): Promise<RendererSettings> {
    return rendererSettings(this.output, this.scene.listener, reach);
  }

  paths(source: number, pose: Pose): FollowedPath[] {
    return this.followers[source](pose);
  }

  /** The step from the last rest that was asked for. Without a `careful` field, a quick one is traced. */
  async rest(source: number, pose: Pose, careful?: SoundField): Promise<RestStep> {
    const listener = { ...this.scene.listener, facing: pose.facing };
    const rest = careful
      ? await restOf(careful, this.paths(source, pose), this.output, listener)
      : (await synthesiseResponses(await this.quickField(source, pose), this.output, listener)).channels;
    const previous = this.rests.get(source);
    this.rests.set(source, rest);
    return restStep(previous, rest, this.output.sampleRateHz);
  }

  /** With the scene's own order of reflections, and its waves. */
  async carefulField(source: number, pose: Pose): Promise<SoundField> {
    const job = jobAt(this.scene.sources[source].job, pose);
    const { field, estimate } = await this.trace(job, RAYS.careful);
    const { waves, room } = this.scene;
    if (!waves) return field;
    const [{ planWaves }, { solveWaves }] = await Promise.all([
      import("../../../../waves/plan.ts"),
      import("../../../../waves/solve.ts"),
    ]);
    const plan = planWaves(room, job, waves);
    if (!plan) return field;
    const seesSource = field.arrivals.some(({ surfaces }) => surfaces.length === 0);
    const receivers = [{ position: pose.listener, seesSource, offsets: [] }];
    const decaySeconds = waves.matchDecay ? estimate.values.T30 : undefined;
    const { lowBands } = await solveWaves(plan, job, { receivers, decaySeconds }, {});
    return { ...field, lowBand: lowBands[0] };
  }

  /** From the mouth to the ears by way of the room alone, and when the first of that arrives. */
  async ownVoice({ position, facing }: Place): Promise<{ channels: Float32Array[]; firstSeconds: number }> {
    const [{ job }] = this.scene.sources;
    const talker: TraceJob = {
      ...job,
      specularOrder: Math.min(job.specularOrder, FOLLOWED_ORDER),
      sourcePosition: add(position, roomFrame(facing)(MOUTH)),
      directivity: { pattern: NAMED_PATTERNS.talker, aim: facing },
      receiverPositions: [position],
    };
    const { field } = await this.trace(talker, RAYS.voice);
    const arrivals = field.arrivals.filter(({ surfaces }) => surfaces.length > 0);
    const listener = { ...this.scene.listener, facing };
    const { channels } = await synthesiseResponses({ ...field, arrivals }, this.output, listener);
    return { channels, firstSeconds: arrivals.at(0)?.timeSeconds ?? 0 };
  }

  /** Without the followed paths, or the weak edge paths, which are many and would take most of the time. */
  private async quickField(source: number, pose: Pose): Promise<SoundField> {
    const last = this.fields.get(source);
    if (last && isTracedAlike(last.pose, pose)) return last.field;
    const job = jobAt(this.scene.sources[source].job, pose);
    const specularOrder = Math.min(job.specularOrder, FOLLOWED_ORDER);
    const { field: whole } = await this.trace({ ...job, specularOrder, diffraction: false }, RAYS.quick);
    const followed = new Set(this.paths(source, pose).map(({ sourceImage }) => String(sourceImage)));
    const field = {
      ...whole,
      arrivals: whole.arrivals.filter(({ imagePosition }) => !followed.has(String(imagePosition))),
    };
    this.fields.set(source, { pose, field });
    return field;
  }

  private async trace(
    job: TraceJob,
    rays: number,
  ): Promise<Awaited<ReturnType<typeof traceSource>>["receivers"][number]> {
    const limited = { ...job, rays: Math.min(rays, job.rays ?? Infinity), withoutSlopes: true };
    return (await traceSource(this.prepared, limited)).receivers[0];
  }
}
