import { editScene, variantOf } from "../../scene/edit-scene.ts";
import type { SceneInput } from "../../scene/schema.ts";
import type { CommandOutcome, DesignCommand, ViewState } from "../../workflows/design/view/types.ts";
import { refresh, region } from "../shared/dom.ts";
import { getJson, postJson } from "../shared/requests.ts";
import { header } from "./header.ts";
import { keepChoices, recallChoices } from "./kept-choices.ts";
import { loadShown } from "./load.ts";
import { notices } from "./notices.ts";
import { rail, sidePanel } from "./side.ts";
import { Listening } from "./sound/listening.ts";
import { Stage } from "./stage/stage.ts";
import { summary } from "./summary.ts";
import type { Actions, Choices, View } from "./view.ts";
import { reportInWalk, showWalk } from "./walk/launch.ts";

const RETRY_MILLISECONDS = 1500;
const PATIENCE_MILLISECONDS = 400;

const stage = new Stage(region("stage"));
const listening = new Listening(region("listening"));

let state: ViewState | undefined;
let view: View | undefined;
let choices = recallChoices();
let problem: string | undefined;
let remark: string | undefined;
let isCutOff = false;
let underWay: DesignCommand[] = [];
let lastCommand: Promise<unknown> = Promise.resolve();
let drawCount = 0;
let drawnCount = 0;
let lastDraw = Promise.resolve();

const actions: Actions = {
  choose,
  command,
  report,
  settled: () => lastCommand,
  edit: (label, ...changes) => command({ kind: "change", label, changes }),
};

/** Draws the whole page from the server's state and the user's choices. Resolves once no later draw is under way. */
async function draw(): Promise<void> {
  const ticket = ++drawCount;
  const patience = setTimeout(showWaiting, PATIENCE_MILLISECONDS);
  lastDraw = drawUnlessOvertaken(ticket)
    .catch((error: unknown) => (ticket === drawCount ? recover(error) : undefined))
    .finally(() => clearTimeout(patience));
  for (let awaited = 0; awaited !== drawCount; await lastDraw) awaited = drawCount;
}

/** An option is traced when it is first shown, which takes a moment. */
function showWaiting(): void {
  if (view && drawnCount !== drawCount) refresh(region("header"), header({ ...view, isBusy: true }));
}

/** What was asked for may have gone meanwhile. A design that cannot be traced gives way to the first. */
async function recover(error: unknown): Promise<void> {
  const next = await getJson<ViewState>("/api/state").catch(() => undefined);
  if (next && state && next.revision > state.revision) return void adopt(next);
  report(error);
  if (choices.design !== undefined || choices.compared) choose({ design: undefined, compared: undefined });
}

async function drawUnlessOvertaken(ticket: number): Promise<void> {
  if (!state) return;
  if (state.designs.length === 0) return location.assign("/start/");
  const loaded = await loadShown(state, choices, view?.shown[0], () => void draw());
  if (ticket !== drawCount) return;
  drawnCount = ticket;
  const [{ kind, option, results }] = loaded.shown;
  const scene = kind === "scene" && state.editing ? expectedScene(state.editing.scene, option) : undefined;
  view = { ...loaded, ...actions, state, choices, scene, isBusy: underWay.length > 0 };
  document.title = `${results.name} · auralize`;
  refresh(region("header"), header(view));
  refresh(region("summary"), summary(view));
  refresh(region("rail"), rail(view));
  drawPanel(view);
  listening.show(view);
  stage.show(view);
  showWalk(view).catch(report);
  drawNotices();
}

/** When the control that had the focus goes, as on opening a surface, the keyboard carries on from the new page. */
function drawPanel(view: View): void {
  const panel = region("panel");
  const hadFocus = panel.contains(document.activeElement);
  const wasOpen = panel.querySelector("[data-in-view]");
  refresh(panel, sidePanel(view));
  // An item of a list that has just been opened may lie out of sight, since the one above it has closed.
  const open = panel.querySelector("[data-in-view]");
  if (hadFocus && open !== wasOpen) open?.scrollIntoView({ block: "nearest" });
  if (hadFocus && !(panel.contains(document.activeElement) && document.activeElement?.checkVisibility())) {
    panel.querySelector<HTMLElement>(".tab:not([hidden])")?.focus();
  }
}

/** The scene as it will be if the changes that are under way are accepted, so that forms need not wait for a trace. */
function expectedScene(scene: SceneInput, option: string | undefined): SceneInput {
  try {
    const expected = underWay.reduce(
      (edited, each) => (each.kind === "change" ? editScene(edited, each.changes, each.option) : edited),
      scene,
    );
    return variantOf(expected, option);
  } catch {
    return variantOf(scene, option);
  }
}

function drawNotices(): void {
  refresh(region("problems"), notices({ view, problem, remark, isCutOff, dismiss: () => report(undefined) }));
}

function report(error: unknown): void {
  problem = error instanceof Error ? error.message : (error as string | undefined);
  remark = undefined;
  void reportInWalk(problem);
  drawNotices();
}

function choose(change: Partial<Choices>): void {
  choices = { ...choices, ...change };
  keepChoices(choices);
  remark = undefined;
  void draw();
}

function adopt(next: ViewState): Promise<void> {
  if (!state || next.revision > state.revision) state = next;
  return draw();
}

/** An edit is of the option that is shown, unless it says otherwise. Commands reach the server in their order. */
async function command(given: DesignCommand): Promise<boolean> {
  const isEdit = "changes" in given || "change" in given || "position" in given;
  const wanted = isEdit ? { option: view?.shown[0].option, ...given } : given;
  underWay.push(wanted);
  report(undefined);
  const sent = lastCommand.then(() => postJson<CommandOutcome>("/api/command", wanted)).catch(report);
  lastCommand = sent;
  void draw();
  const outcome = await sent;
  underWay = underWay.filter((each) => each !== wanted);
  if (outcome?.refusal) report(outcome.refusal);
  else if (outcome) remark = retraced(given, outcome.state);
  await (outcome ? adopt(outcome.state) : draw());
  return Boolean(outcome && !outcome.refusal);
}

/** What Undo or Redo changed may be on another page, or in another option. */
function retraced({ kind }: DesignCommand, { editing }: ViewState): string | undefined {
  if (kind === "undo") return editing?.redoLabel && `Undone: ${editing.redoLabel}.`;
  return kind === "redo" ? editing?.undoLabel && `Redone: ${editing.undoLabel}.` : undefined;
}

/** The server holds each request until it has something newer to tell. If it stops, the page waits for the next. */
async function followServer(): Promise<void> {
  for (;;) {
    const next = await getJson<ViewState>(`/api/state?after=${state?.revision ?? -1}`).catch(() => undefined);
    isCutOff = !next;
    drawNotices();
    if (next) void adopt(next);
    else await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
}

/** A box that is being typed in keeps its own Undo. */
function followShortcut(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || !state?.editing) return;
  const shortcuts = { s: "save", y: "redo", z: event.shiftKey ? "redo" : "undo" } as const;
  const kind = shortcuts[event.key.toLowerCase() as keyof typeof shortcuts];
  const { target } = event;
  const isBox = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
  const isTyping = isBox && target.type !== "range" && target.value !== target.defaultValue;
  if (!kind || (isTyping && kind !== "save")) return;
  event.preventDefault();
  if (isTyping) target.blur();
  void command({ kind });
}

window.addEventListener("keydown", followShortcut);
window.addEventListener("unhandledrejection", ({ reason }) => report(reason));
window.addEventListener("error", ({ message }) => report(message));
void followServer();
