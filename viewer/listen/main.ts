import { Connection, fetchTest } from "./connection.ts";
import { Player } from "./player.ts";
import { part, say } from "./screen.ts";
import { checkSound, hasEnoughChannels } from "./screens/sound-check.ts";
import { runTrial } from "./screens/trial.ts";
import { identifyListener, showInstructions, showThanks } from "./screens/welcome.ts";
import type { ListeningSession } from "./session.ts";
import { TabMemory } from "./tab-memory.ts";

/** Takes one listener through the test, from wherever the server says that they are. */
async function guideListener(session: ListeningSession): Promise<void> {
  const { test, server, memory } = session;
  part("listener").textContent = "";
  let progress = await identifyListener(session);
  const { listener } = progress;
  memory.keep({ listener });
  part("listener").textContent = listener;

  if (progress.answered < progress.total && !(progress.hasJoined && memory.recall().hasChecked)) {
    await showInstructions(session);
    await checkSound(session);
    // Joining takes one of the balanced orders, so it waits until the listener really starts.
    progress = await server.join(listener);
    memory.keep({ hasChecked: true, draft: undefined });
  }
  let notice: string | undefined;
  while (progress.trial) {
    const reply = await runTrial(session, progress, progress.trial, notice);
    notice = reply.isKept ? undefined : say(test, "answeredElsewhere");
    progress = reply;
  }
  await showThanks(session);
  memory.forget();
}

async function main(): Promise<void> {
  const test = await fetchTest();
  document.documentElement.lang = test.language;
  document.title = test.title;
  part("title").textContent = test.title;
  const session: ListeningSession = {
    test,
    server: new Connection(test),
    player: new Player(test.sampleRateHz, test.channels.length),
    memory: new TabMemory(test.fingerprint),
  };
  while (hasEnoughChannels(session)) await guideListener(session);
}

main().catch((error: Error) => {
  part("trouble").textContent = error.message;
  part("trouble").hidden = false;
});
