import * as z from "zod";
import { InputError } from "../../base/input-error.ts";
import { checkData } from "../../base/json/check-data.ts";
import { fileReply, pageRoute } from "../serve/files.ts";
import { jsonReply, Refusal, type Routes } from "../serve/messages.ts";
import type { AnswerBook } from "./answers/answer-book.ts";
import { toListenerCode } from "./answers/listener-files.ts";
import { attributesFor, fingerprintOf, type Manifest, type Stimulus, trialsOf } from "./manifest.ts";
import { pointsOf } from "./test-file/scale.ts";
import { textsFor } from "./test-file/texts.ts";
import type { AnswerReply, Progress, TestDescription, Trial } from "./types.ts";

const listenerRequest = z.object({ fingerprint: z.string(), listener: z.string().max(200) });
const soundRequest = listenerRequest.extend({ trial: z.int().min(1), sound: z.int().min(0) });
const answerRequest = listenerRequest.extend({
  trial: z.int().min(1),
  ratings: z.array(z.number()),
  choice: z.enum(["A", "B"]).optional(),
  plays: z.int().min(0),
  seconds: z.number().min(0),
});

function describeTest(manifest: Manifest): TestDescription {
  const { title, instructions, language, method, sampleRateHz, channels, stimuli } = manifest;
  return {
    fingerprint: fingerprintOf(manifest),
    title,
    instructions,
    language,
    texts: textsFor(language, manifest.texts),
    method,
    sampleRateHz,
    channels,
    loudnessLufs: Math.max(...stimuli.map((stimulus) => stimulus.loudnessLufs)),
  };
}

function describeTrial(manifest: Manifest, number: number, stimuli: Stimulus[]): Trial {
  const questions = attributesFor(manifest, stimuli[0]).map(({ label, description, low, high, scale }) => ({
    label,
    description,
    low,
    high,
    scale,
    points: pointsOf(scale),
  }));
  const label = manifest.method === "rating" ? stimuli[0].label : undefined;
  return { number, label, soundCount: stimuli.length, questions };
}

function progressOf(manifest: Manifest, book: AnswerBook, listener: string): Progress {
  const record = book.find(listener);
  const trials = trialsOf(manifest, record?.order ?? 1);
  const answered = record?.answers.length ?? 0;
  const trial = record && trials[answered] && describeTrial(manifest, answered + 1, trials[answered]);
  return { listener, hasJoined: record !== undefined, answered, total: trials.length, trial };
}

/** All that the page may ask. Sounds go by listener and trial, so no address is the same for the same stimulus. */
export function listeningRoutes(folder: string, manifest: Manifest, book: AnswerBook): Routes {
  const test = describeTest(manifest);
  const checkRequest = <Schema extends typeof listenerRequest>(schema: Schema, data: unknown): z.output<Schema> => {
    const request = checkData(schema, data, "request");
    if (request.fingerprint !== test.fingerprint) throw new Refusal(409, "This page is of another test. Reload it.");
    return request;
  };
  const codeOf = (typed: string): string => {
    const code = toListenerCode(typed);
    if (code === undefined) throw new InputError(test.texts.codeInvalid);
    return code;
  };

  return {
    "GET /": pageRoute("listen"),
    "GET /api/test": () => jsonReply(test),
    "GET /api/sample": () => fileReply(folder, manifest.sample.file),
    "GET /api/sound": ({ query }) => {
      const { listener, trial, sound } = checkRequest(soundRequest, Object.fromEntries(query));
      const { order, answers } = book.recordOf(codeOf(listener));
      const stimulus = trial <= answers.length + 1 && trialsOf(manifest, order)[trial - 1]?.[sound];
      if (!stimulus) throw new Refusal(404, "This listener has no such sound yet.");
      return fileReply(folder, stimulus.file);
    },
    "POST /api/look-up": async ({ readJson }) => {
      const code = toListenerCode(checkRequest(listenerRequest, await readJson()).listener);
      return jsonReply(code === undefined ? null : progressOf(manifest, book, code));
    },
    "POST /api/join": async ({ readJson }) => {
      const listener = codeOf(checkRequest(listenerRequest, await readJson()).listener);
      await book.join(listener);
      return jsonReply(progressOf(manifest, book, listener));
    },
    "POST /api/answer": async ({ readJson }) => {
      const request = checkRequest(answerRequest, await readJson());
      const listener = codeOf(request.listener);
      const isKept = await book.add({ ...request, listener });
      return jsonReply({ ...progressOf(manifest, book, listener), isKept } satisfies AnswerReply);
    },
  };
}
