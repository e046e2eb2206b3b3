import type { CommandOutcome, DesignCommand, ViewState } from "../../workflows/design/view/types.ts";
import { button } from "../shared/controls.ts";
import { element, refresh } from "../shared/dom.ts";
import { getJson, postJson } from "../shared/requests.ts";
import { header } from "./header.ts";
import { loadShown } from "./load.ts";
import { panel } from "./panels/panel.ts";
import { Listening } from "./sound/listening.ts";
import { Stage } from "./stage/stage.ts";
import { type Choices, FIRST_CHOICES, type View } from "./view.ts";

const region = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

const stage = new Stage(region("stage"));
const listening = new Listening(region("listening"));

let state: ViewState | undefined;
let choices = FIRST_CHOICES;
let problem: string | undefined;
let commandsUnderWay = 0;
let drawCount = 0;

/** Draws the whole page from the server's state and the user's choices, unless a later draw overtakes this one. */
async function draw(): Promise<void> {
  if (!state) return;
  const ticket = ++drawCount;
  try {
    const loaded = await loadShown(state, choices);
    if (ticket !== drawCount) return;
    const view: View = { ...loaded, state, choices, isBusy: commandsUnderWay > 0, choose, command, report };
    document.title = `${view.shown[0].results.name} · auralize`;
    refresh(region("header"), header(view));
    refresh(region("panel"), panel(view));
    listening.show(view);
    stage.show(view);
    drawProblems();
  } catch (error) {
    if (ticket === drawCount) report(error);
  }
}

function drawProblems(): void {
  const lasting = state?.editing?.problem;
  refresh(
    region("problems"),
    lasting &&
      element("p", { class: "notice" }, `${lasting}\nThe last design that worked is shown until this is put right.`),
    problem &&
      element(
        "p",
        { class: "notice error" },
        problem,
        button("Dismiss", () => report(undefined)),
      ),
  );
}

function report(error: unknown): void {
  problem = error instanceof Error ? error.message : (error as string | undefined);
  drawProblems();
}

function choose(change: Partial<Choices>): void {
  choices = { ...choices, ...change };
  void draw().then(() => {
    // A surface that was picked in the room may be far down the list.
    if (change.surface)
      document.querySelector("li:has(> [aria-expanded='true'])")?.scrollIntoView({ block: "nearest" });
  });
}

function adopt(next: ViewState): Promise<void> {
  if (!state || next.revision > state.revision) state = next;
  return draw();
}

async function command(wanted: DesignCommand): Promise<void> {
  commandsUnderWay++;
  const sent = postJson<CommandOutcome>("/api/command", wanted);
  void draw();
  const outcome = await sent.catch(report);
  commandsUnderWay--;
  if (outcome) report(outcome.refusal);
  await (outcome ? adopt(outcome.state) : draw());
}

/** The server holds each request until it has something newer to tell. */
async function followServer(): Promise<void> {
  for (;;) void adopt(await getJson<ViewState>(`/api/state?after=${state?.revision ?? -1}`));
}

window.addEventListener("unhandledrejection", ({ reason }) => report(reason));
window.addEventListener("error", ({ message }) => report(message));
followServer().catch(report);
