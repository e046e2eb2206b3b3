import type { SoundField } from "../../acoustics/sound-field.ts";
import { distance } from "../../base/vector.ts";
import { quote } from "../../base/wording.ts";
import { FRONT } from "../../render/layouts/listener-frame.ts";
import { movingStream } from "../../render/moving/moving-stream.ts";
import { degreesBetween, isTracedAlike, type Pose, posesOf, trajectoryOf } from "../../render/moving/pose.ts";
import type { SignalStream } from "../../render/signal/stream.ts";
import type { Output } from "../../render/synthesis/output.ts";
import { lengthSeconds } from "../../render/synthesis/synthesise.ts";
import { approachesOf } from "../../scene/moving/check-path.ts";
import { restSpacingMetres } from "../../scene/moving/follow.ts";
import { waypointsOf } from "../../scene/moving/prepare-paths.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import { listenerOf } from "../responses/make-responses.ts";
import { type RunOptions, traceJobFor } from "../trace/trace-scene.ts";
import { finderOn } from "./finder-errand.ts";
import { tracePoses } from "./trace-poses.ts";

/** Each place is heard only in passing, so it gets this many rays unless the scene says how many. */
const PASSING_RAYS = 65_536;

export interface Pair {
  source: number;
  receiver: number;
}

export function isMoving({ paths, sources, receivers }: PreparedScene, { source, receiver }: Pair): boolean {
  return paths.sources.has(sources[source].name) || paths.receivers.has(receivers[receiver].name);
}

/** A source's dry sound as a receiver hears it while either follows its path, at true level. */
export async function hearMoving(
  prepared: PreparedScene,
  pair: Pair,
  dry: SignalStream,
  output: Output,
  options: RunOptions,
): Promise<SignalStream> {
  const { paths, air, loaded } = prepared;
  const [source, receiver] = [prepared.sources[pair.source], prepared.receivers[pair.receiver]];
  const [sourcePath, receiverPath] = [waypointsOf(paths.sources, source), waypointsOf(paths.receivers, receiver)];
  const poseAt = posesOf(
    trajectoryOf(receiver, receiverPath),
    trajectoryOf({ position: source.position, facing: source.directivity?.aim ?? FRONT }, sourcePath),
    air.speedMetresPerSecond,
    source.directivity !== undefined,
  );
  const firstAim = poseAt(0).aim;
  const staysPut =
    [sourcePath, receiverPath].every((path) =>
      path.every(({ position }) => distance(position, path[0].position) === 0),
    ) && sourcePath.every(({ facing }) => degreesBetween(facing, firstAim) === 0);
  const whole = traceJobFor(prepared, pair.source);
  const job = { ...whole, rays: whole.rays ?? (staysPut ? undefined : PASSING_RAYS) };

  // The field where the sound ends tells how long the playback is.
  const lastPose = poseAt(dry.frameCount / dry.sampleRateHz);
  const [lastField] = await tracePoses(prepared, job, [lastPose], options);
  const fieldsAt = async (poses: readonly Pose[]): Promise<SoundField[]> => {
    const unknown = poses.filter((pose) => !isTracedAlike(pose, lastPose));
    const fields = await tracePoses(prepared, job, unknown, options);
    return poses.map((pose) => fields[unknown.indexOf(pose)] ?? lastField);
  };
  const farthestMetres = approachesOf(receiverPath, sourcePath).furthest.metres;
  const furtherMetres = Math.max(0, farthestMetres - distance(lastPose.source, lastPose.listener));
  const listener = listenerOf(prepared, pair.receiver);
  return movingStream(dry, output, listener, {
    poseAt,
    finderFor: (target) => finderOn(options.runner, { prepared: prepared.model, job, listener }, target),
    fieldsAt,
    restSpacingMetres: restSpacingMetres(prepared.volumeCubicMetres),
    ringSeconds: lengthSeconds(lastField) + furtherMetres / air.speedMetresPerSecond,
    // An approaching source was further off when it sent the sound that arrives now.
    farthestMetres: 1.5 * farthestMetres,
    responseSeconds: loaded.scene.tracing.maxSeconds + 1,
  });
}

/** Says so if the end of a path is never heard. */
export function unheardNotes({ paths, sources, receivers }: PreparedScene, pair: Pair, dry: SignalStream): string[] {
  const [source, receiver] = [sources[pair.source].name, receivers[pair.receiver].name];
  const soundSeconds = dry.frameCount / dry.sampleRateHz;
  return Object.entries({ source, receiver }).flatMap(([kind, name]) => {
    const pathSeconds = (kind === "source" ? paths.sources : paths.receivers).get(name)?.at(-1)?.time ?? 0;
    if (pathSeconds < soundSeconds + 1) return [];
    return [
      `The path of ${kind} ${quote(name)} lasts ${pathSeconds.toFixed(1)} s, and the sound of ${quote(source)} ends ` +
        `after ${soundSeconds.toFixed(1)} s. To hear it all the way, use a longer recording.`,
    ];
  });
}
