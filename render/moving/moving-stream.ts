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
import { restStep } from "./rest.ts";
import { type Reach, type RendererSettings, rendererSettings } from "./settings.ts";

/** Works out what is heard at a pose. It is asked ahead of need, so that another thread can do that meanwhile. */
export interface Finder {
  pathsAt(pose: Pose): Promise<FollowedPath[]>;
  /** As `restOf`. */
  restAt(pose: Pose, field: SoundField): Promise<Float32Array[]>;
  close(): void;
}

/** How a source and a listener move, and what the room does at each pose. */
export interface Movement extends Reach {
  poseAt(seconds: number): Pose;
  finderFor(output: Output): Finder;
  /** One for each pose, in order. It is given several, since they can share their rays. */
  fieldsAt(poses: readonly Pose[]): Promise<SoundField[]>;
  /** How far apart those poses are. */
  restSpacingMetres: number;
  /** How long the room sounds after the dry sound has ended. */
  ringSeconds: number;
}

const PATH_SPACING = { metres: 0.25, aimDegrees: 10, facingDegrees: Infinity, seconds: 0.05 };
const REST_SPACING = { aimDegrees: 30, facingDegrees: 30, seconds: 0.25 };

/** No more fields than this wait in memory. */
const FIELDS_AT_ONCE = 16;
/** How many answers of each kind are asked for ahead. */
const AHEAD = { paths: 16, rests: 3 };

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
  const walk = { settings, output: untrimmed, movement };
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
  movement: Movement;
}

async function* renderBlocks(dry: SignalStream, walk: Walk, blockCount: number): AsyncIterable<Block> {
  const { settings, movement } = walk;
  const renderer = new MovingRenderer(await loadPffft(), settings);
  const finder = movement.finderFor(walk.output);
  const blockSeconds = settings.blockFrames / dry.sampleRateHz;
  const poseAt = (block: number): Pose =>
    movement.poseAt(Math.max(0, (block + 1) * blockSeconds - renderer.leadFrames / dry.sampleRateHz));
  const pathSpacing: Spacing = { ...PATH_SPACING, leastBlocks: PATH_SPACING.seconds / blockSeconds };
  const restSpacing: Spacing = {
    ...REST_SPACING,
    metres: movement.restSpacingMetres,
    leastBlocks: REST_SPACING.seconds / blockSeconds,
  };
  const paths = new LegFollower(withPaths(legsOf(poseAt, blockCount, pathSpacing), renderer, finder), pathSpacing);
  const rests = new LegFollower(
    withRests(legsOf(poseAt, blockCount, restSpacing), renderer, finder, walk),
    restSpacing,
  );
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
    finder.close();
  }
}

async function* withPaths(legs: Iterable<Leg>, renderer: MovingRenderer, finder: Finder): AsyncGenerator<Leg> {
  for await (const [leg, paths] of askingAhead(legs, AHEAD.paths, ({ pose }) => finder.pathsAt(pose))) {
    renderer.nextPaths(paths);
    yield leg;
  }
}

async function* withRests(
  legs: Iterable<Leg>,
  renderer: MovingRenderer,
  finder: Finder,
  walk: Walk,
): AsyncGenerator<Leg> {
  let previous: Float32Array[] | undefined;
  const traced = withFields(legs, walk.movement);
  for await (const [{ leg }, rest] of askingAhead(traced, AHEAD.rests, ({ leg, field }) =>
    finder.restAt(leg.pose, field),
  )) {
    renderer.nextRest(await restStep(previous, rest, walk.output.sampleRateHz));
    previous = rest;
    yield leg;
  }
}

async function* withFields(legs: Iterable<Leg>, movement: Movement): AsyncGenerator<{ leg: Leg; field: SoundField }> {
  for (const group of groupsOf(legs, FIELDS_AT_ONCE)) {
    const fields = await movement.fieldsAt(group.map(({ pose }) => pose));
    for (const [index, leg] of group.entries()) yield { leg, field: fields[index] };
  }
}

/** Each item with its answer, in order, while those of the next `count` are under way. */
async function* askingAhead<Item, Answer>(
  items: Iterable<Item> | AsyncIterable<Item>,
  count: number,
  ask: (item: Item) => Promise<Answer>,
): AsyncGenerator<[Item, Answer]> {
  const asked: Promise<[Item, Answer]>[] = [];
  for await (const item of items) {
    const answered = ask(item).then((answer): [Item, Answer] => [item, answer]);
    // A failure is thrown when its turn comes.
    answered.catch(() => undefined);
    if (asked.push(answered) > count) yield* asked.splice(0, 1);
  }
  yield* asked;
}

function* groupsOf<Item>(items: Iterable<Item>, size: number): Generator<Item[]> {
  const group: Item[] = [];
  for (const item of items) if (group.push(item) === size) yield group.splice(0);
  if (group.length > 0) yield group;
}
