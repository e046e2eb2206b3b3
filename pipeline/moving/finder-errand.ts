import { randomUUID } from "node:crypto";
import type { SoundField } from "../../acoustics/sound-field.ts";
import type { FollowedPath } from "../../render/moving/followed-paths.ts";
import { type HeadGrid, headGridOf, headOfGrid } from "../../render/moving/head-grid.ts";
import type { Finder } from "../../render/moving/moving-stream.ts";
import type { Pose } from "../../render/moving/pose.ts";
import { restOf } from "../../render/moving/rest.ts";
import type { Listener } from "../../render/synthesis/listener.ts";
import { binauralOutput, type Output } from "../../render/synthesis/output.ts";
import { pathFollower } from "../../scene/moving/follow.ts";
import type { PreparedRoom } from "../../tracing/prepare.ts";
import type { BatchRunner, TraceJob } from "../../tracing/trace.ts";
import { delegate, type Errand, freeWorker } from "../threads/errands.ts";

interface Setting {
  prepared: PreparedRoom;
  job: TraceJob;
  listener: Listener;
  /** A head can be sent to a worker, and so its rests are made there. A panner cannot. */
  ears?: { grid: HeadGrid; sampleRateHz: number };
}

/** With a field and a head, the answer has the rest too. */
interface Question {
  pose: Pose;
  field?: SoundField;
}

interface Answer {
  paths: FollowedPath[];
  rest?: Float32Array[];
}

/** A worker keeps the setting, which comes with the first question, until an order has no question. */
interface FinderOrder {
  id: string;
  setting?: Setting;
  question?: Question;
}

function answerer({ prepared, job, listener, ears }: Setting): (question: Question) => Promise<Answer> {
  const pathsAt = pathFollower(prepared, job);
  const output = ears && binauralOutput(headOfGrid(ears.grid), ears.sampleRateHz);
  return async ({ pose, field }) => {
    const paths = pathsAt(pose);
    return {
      paths,
      rest: field && output && (await restOf(field, paths, output, { ...listener, facing: pose.facing })),
    };
  };
}

/** Finds paths and rests on one of the runner's workers, if it has any, while this thread renders the sound. */
export function finderOn(runner: BatchRunner | undefined, given: Omit<Setting, "ears">, output: Output): Finder {
  const { room, tree } = given.prepared;
  const ears =
    output.kind === "binaural" ? { grid: headGridOf(output.head), sampleRateHz: output.sampleRateHz } : undefined;
  const setting: Setting = { ...given, prepared: { room, tree }, ears };
  const [id, worker, answerHere] = [randomUUID(), freeWorker(runner), answerer(setting)];
  let unsent: Setting | undefined = setting;
  const ask = (question: Question): Promise<Answer> => {
    if (!worker) return answerHere(question);
    const order = { id, setting: unsent, question };
    unsent = undefined;
    return delegate(worker, FINDER_ERRAND, { order, here: () => answerHere(question) });
  };
  return {
    pathsAt: async (pose) => (await ask({ pose })).paths,
    async restAt(pose, field) {
      const { paths, rest } = await ask({ pose, field: ears && field });
      return rest ?? restOf(field, paths, output, { ...setting.listener, facing: pose.facing });
    },
    close: () => void worker?.runErrand({ errand: FINDER_ERRAND.name, order: { id } }).catch(() => undefined),
  };
}

const answerers = new Map<string, ReturnType<typeof answerer>>();

export const FINDER_ERRAND: Errand<FinderOrder, Answer> = {
  name: "finder",
  async run({ id, setting, question }) {
    if (setting) answerers.set(id, answerer(setting));
    const answer = answerers.get(id);
    if (answer && question) return answer(question);
    answerers.delete(id);
    if (question) throw new Error("There is no setting.");
    return { paths: [] };
  },
};
