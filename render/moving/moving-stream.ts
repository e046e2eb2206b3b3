import type { SoundField } from "../../acoustics/sound-field.ts";
import { applyTrims } from "../panning/trims.ts";
import { loadPffft } from "../signal/pffft.ts";
import { silentChannels } from "../signal/signal.ts";
import { type Block, paddedBlocks, type SignalStream, trimStream } from "../signal/stream.ts";
import type { Listener } from "../synthesis/listener.ts";
import type { Output } from "../synthesis/output.ts";
import type { FollowedPath } from "./followed-paths.ts";
import { type Leg, LegFollower, legsOf, type Spacing } from "./legs.ts";
import type { Pose } from "./pose.ts";
import { MovingRenderer } from "./renderer.ts";
import { restOf, restStep } from "./rest.ts";
import { type Reach, type RendererSettings, rendererSettings } from "./settings.ts";

/** How a source and a listener move, and what the room does at each pose. */
export interface Movement extends Reach {
  poseAt(seconds: number): Pose;
  pathsAt(pose: Pose): FollowedPath[];
  /** One for each pose, in order. It is given several, since they can share their rays. */
  fieldsAt(poses: readonly Pose[]): Promise<SoundField[]>;
  /** How far apart those poses are. */
  restSpacingMetres: number;
  /** How long the room sounds after the dry sound has ended. */
  ringSeconds: number;
}

const PATH_SPACING = { metres: 0.25, aimDegrees: 10, facingDegrees: Infinity, seconds: 0.05 };
export const REST_SPACING = { aimDegrees: 30, facingDegrees: 30, seconds: 0.25 };

/** No more fields than this wait in memory. */
const FIELDS_AT_ONCE = 16;

/** A mono sound as it is heard during a movement, at true level. Each reading traces the room again. */
export async function movingStream(
  dry: SignalStream,
  output: Output,
  listener: Listener,
  movement: Movement,
): Promise<SignalStream> {
  // Delays for nearer loudspeakers come last, once for all.
  const untrimmed = output.kind === "loudspeakers" ? { ...output, trims: [] } : output;
  const settings = await rendererSettings(untrimmed, listener, movement);
  const { sampleRateHz } = output;
  const frameCount = dry.frameCount + Math.ceil(movement.ringSeconds * sampleRateHz);
  const leadFrames = 2 * settings.partitionFrames;
  const walk = { settings, output: untrimmed, listener, movement };
  const late: SignalStream = {
    sampleRateHz,
    channelCount: settings.channelCount,
    frameCount: leadFrames + frameCount,
    blocks: () => renderBlocks(dry, walk, Math.ceil(late.frameCount / settings.blockFrames)),
  };
  const heard = trimStream(late, leadFrames, frameCount);
  return output.kind === "loudspeakers" ? applyTrims(heard, output.trims) : heard;
}

interface Walk {
  settings: RendererSettings;
  output: Output;
  listener: Listener;
  movement: Movement;
}

async function* renderBlocks(dry: SignalStream, walk: Walk, blockCount: number): AsyncIterable<Block> {
  const { settings, movement } = walk;
  const renderer = new MovingRenderer(await loadPffft(), settings);
  const blockSeconds = settings.blockFrames / dry.sampleRateHz;
  const poseAt = (block: number): Pose =>
    movement.poseAt(Math.max(0, (block + 1) * blockSeconds - renderer.leadFrames / dry.sampleRateHz));
  const pathSpacing: Spacing = { ...PATH_SPACING, leastBlocks: PATH_SPACING.seconds / blockSeconds };
  const restSpacing: Spacing = {
    ...REST_SPACING,
    metres: movement.restSpacingMetres,
    leastBlocks: REST_SPACING.seconds / blockSeconds,
  };
  const paths = new LegFollower(withPaths(legsOf(poseAt, blockCount, pathSpacing), renderer, movement), pathSpacing);
  const rests = new LegFollower(withRests(legsOf(poseAt, blockCount, restSpacing), renderer, walk), restSpacing);
  const outputs = silentChannels(settings.channelCount, settings.blockFrames);
  try {
    let block = 0;
    for await (const [input] of paddedBlocks(dry, settings.blockFrames)) {
      const pose = poseAt(block);
      const shares = { paths: await paths.shareAt(block, pose), rest: await rests.shareAt(block, pose) };
      renderer.process(input, pose, shares, outputs);
      yield outputs;
      if (++block === blockCount) return;
    }
  } finally {
    renderer.dispose();
  }
}

function* withPaths(legs: Iterable<Leg>, renderer: MovingRenderer, movement: Movement): Generator<Leg> {
  for (const leg of legs) {
    renderer.nextPaths(movement.pathsAt(leg.pose));
    yield leg;
  }
}

async function* withRests(legs: Iterable<Leg>, renderer: MovingRenderer, walk: Walk): AsyncGenerator<Leg> {
  const { output, listener, movement } = walk;
  let previous: Float32Array[] | undefined;
  for (const group of groupsOf(legs, FIELDS_AT_ONCE)) {
    const fields = await movement.fieldsAt(group.map(({ pose }) => pose));
    for (const [index, leg] of group.entries()) {
      const { pose } = leg;
      const rest = await restOf(fields[index], movement.pathsAt(pose), output, { ...listener, facing: pose.facing });
      renderer.nextRest(await restStep(previous, rest, output.sampleRateHz));
      previous = rest;
      yield leg;
    }
  }
}

function* groupsOf<Item>(items: Iterable<Item>, size: number): Generator<Item[]> {
  const group: Item[] = [];
  for (const item of items) if (group.push(item) === size) yield group.splice(0);
  if (group.length > 0) yield group;
}
