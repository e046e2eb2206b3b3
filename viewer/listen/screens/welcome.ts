import type { Progress } from "../../../workflows/listening/types.ts";
import { element } from "../../shared/dom.ts";
import { actions, clicked, primaryButton, say, showScreen } from "../screen.ts";
import type { ListeningSession } from "../session.ts";

function askForCode({ test, server }: ListeningSession): Promise<Progress> {
  const input = element("input", {
    type: "text",
    "aria-label": say(test, "code"),
    required: true,
    maxlength: 64,
    autocomplete: "off",
    autocapitalize: "characters",
    spellcheck: "false",
  });
  const complaint = element("p", { class: "notice", role: "alert", hidden: true }, say(test, "codeInvalid"));
  const form = element("form", { class: "row" }, input, element("button", { class: "primary" }, say(test, "continue")));
  showScreen("code", say(test, "code"), element("p", {}, say(test, "codeHelp")), form, complaint);
  input.focus();
  return new Promise((resolve) => {
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      const progress = await server.lookUp(input.value);
      if (progress) resolve(progress);
      else complaint.hidden = false;
    });
  });
}

/** A code that is in use may be this listener's own, or a slip that would mix two people's answers. */
function confirmResume({ test }: ListeningSession, { listener, answered, total }: Progress): Promise<boolean> {
  const carryOn = primaryButton(say(test, "continue"));
  const goBack = element("button", { type: "button" }, say(test, "otherCode"));
  const question = element("p", {}, say(test, "resume", { code: listener, answered, total }));
  showScreen("resume", say(test, "code"), question, actions(goBack, carryOn));
  return Promise.race([clicked(carryOn).then(() => true), clicked(goBack).then(() => false)]);
}

/** Finds out who is listening: the one whom this tab remembers, or whoever types a code. */
export async function identifyListener(session: ListeningSession): Promise<Progress> {
  const { listener } = session.memory.recall();
  const remembered = listener === undefined ? null : await session.server.lookUp(listener);
  if (remembered) return remembered;
  for (;;) {
    const progress = await askForCode(session);
    if (!progress.hasJoined || (await confirmResume(session, progress))) return progress;
  }
}

export async function showInstructions({ test }: ListeningSession): Promise<void> {
  if (test.instructions === "") return;
  const button = primaryButton(say(test, "continue"));
  const text = element("p", { class: "prose" }, test.instructions);
  showScreen("instructions", say(test, "instructions"), text, actions(button));
  await clicked(button);
}

export function showThanks({ test }: ListeningSession): Promise<void> {
  const button = element("button", { type: "button" }, say(test, "nextListener"));
  showScreen("done", say(test, "done"), element("p", { class: "prose" }, say(test, "doneHelp")), actions(button));
  return clicked(button);
}
