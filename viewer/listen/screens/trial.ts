import type { AnswerReply, Progress, TestDescription, Trial } from "../../../workflows/listening/types.ts";
import { type Content, element } from "../../shared/dom.ts";
import { actions, clicked, primaryButton, say, showScreen } from "../screen.ts";
import type { ListeningSession } from "../session.ts";
import type { PendingAnswer } from "../tab-memory.ts";
import { loadWav, playButtons, positionBar, type Sound, stopButton } from "../transport.ts";
import { abxQuestion, ratingQuestion } from "./questions.ts";

function loadSounds({ test, server, player }: ListeningSession, listener: string, trial: Trial): Promise<Sound[]> {
  const labels = test.method === "abx" ? ["A", "B", "X"] : [say(test, "play"), say(test, "reference")];
  const load = async (label: string, index: number): Promise<Sound> => ({
    label,
    buffer: loadWav(player, await server.sound(listener, trial.number, index)),
  });
  return Promise.all(labels.slice(0, trial.soundCount).map(load));
}

function pendingAnswerFor({ memory }: ListeningSession, { number, questions, soundCount }: Trial): PendingAnswer {
  const { draft: pending } = memory.recall();
  if (pending?.trial === number) return pending;
  const [ratings, plays] = [questions.map(() => null), new Array(soundCount).fill(0)];
  return { trial: number, ratings, plays, startedAtMs: Date.now() };
}

function questionsOn(test: TestDescription, trial: Trial, pending: PendingAnswer, changed: () => void): Content {
  if (test.method === "abx") {
    return abxQuestion(test, pending.choice, (choice) => {
      pending.choice = choice;
      changed();
    });
  }
  return trial.questions.map((question, index) =>
    ratingQuestion(question, index, pending.ratings[index], (rating) => {
      pending.ratings[index] = rating;
      changed();
    }),
  );
}

function reminder(test: TestDescription): Content {
  const summary = element("summary", { class: "muted" }, say(test, "instructions"));
  return test.instructions && element("details", {}, summary, element("p", { class: "prose" }, test.instructions));
}

/** Shows one trial, and gives the server's reply once the answer is on its disk. */
export async function runTrial(
  session: ListeningSession,
  progress: Progress,
  trial: Trial,
  notice?: string,
): Promise<AnswerReply> {
  const { test, server, player, memory } = session;
  const { listener, answered, total } = progress;
  const heading = say(test, "trial", { number: trial.number, total });
  const bar = element("progress", { max: total, value: answered, "aria-hidden": "true" });
  showScreen("loading", heading, bar, element("p", { class: "muted" }, say(test, "loading")));
  const sounds = await loadSounds(session, listener, trial);

  const pending = pendingAnswerFor(session, trial);
  const next = primaryButton(say(test, "next"));
  const hint = element("span", { class: "muted", role: "status" });
  const changed = (): void => {
    const isHeard = pending.plays.every((count) => count > 0);
    const isAnswered = test.method === "abx" ? pending.choice !== undefined : !pending.ratings.includes(null);
    questions.disabled = !isHeard;
    next.disabled = !isHeard || !isAnswered;
    hint.textContent = next.disabled ? say(test, isHeard ? "answerAll" : "listenFirst") : "";
    memory.keep({ draft: pending });
  };
  const onPlay = (index: number): void => {
    pending.plays[index]++;
    changed();
  };
  const questions = element("fieldset", {}, questionsOn(test, trial, pending, changed));
  const buttons = playButtons(player, sounds, { comparable: true, onPlay });
  const transport = element(
    "div",
    { class: "row" },
    buttons,
    stopButton(player, say(test, "stop")),
    positionBar(player),
  );
  const controls = element("fieldset", { class: "stack" }, transport, questions, actions(hint, next));
  changed();
  showScreen(
    "trial",
    heading,
    bar,
    notice && element("p", { class: "notice" }, notice),
    trial.label && element("p", { class: "label" }, trial.label),
    controls,
    reminder(test),
  );

  await clicked(next);
  player.release();
  controls.disabled = true;
  hint.textContent = say(test, "saving");
  return server.answer({
    listener,
    trial: trial.number,
    ratings: pending.ratings.filter((rating) => rating !== null),
    choice: pending.choice,
    plays: pending.plays.reduce((total, count) => total + count),
    seconds: Math.max(0, Math.round((Date.now() - pending.startedAtMs) / 100) / 10),
  });
}
