import { rigTestStream } from "../../render/layouts/rig-test.ts";
import type { Signal } from "../../render/signal/signal.ts";
import { collectStream, mixToMono } from "../../render/signal/stream.ts";
import { SAMPLE_SOUND_NAMES, SAMPLE_SOUNDS } from "../../scene/sample-sounds.ts";
import { button } from "../shared/controls.ts";
import { element, refresh, region } from "../shared/dom.ts";
import { readRecording } from "../shared/recording.ts";
import { getPacked } from "../shared/requests.ts";
import { makeMovable } from "./dragging.ts";
import { header, planTools } from "./header.ts";
import { openLayout, saveLayout } from "./layout-files.ts";
import type { Page } from "./page.ts";
import { panel } from "./panel/panel.ts";
import { pan, SAMPLE_RATE_HZ } from "./panning.ts";
import { type Projection, plan, projectionFor } from "./plan.ts";
import { Player } from "./sound/player.ts";
import { builtInLayout, changeSource, firstState, type Sound, type State, withLayout } from "./state.ts";

const MAX_UNDO_STEPS = 200;

const sounds: Sound[] = [
  ...SAMPLE_SOUND_NAMES.map((name) => ({ label: SAMPLE_SOUNDS[name], load: () => getPacked<Signal>(name) })),
  {
    label: "Noise bursts",
    load: async () => collectStream(mixToMono(await rigTestStream(builtInLayout("stereo"), SAMPLE_RATE_HZ))),
  },
];
const player = new Player();

/** The viewer's link names the sound that suits its room. */
const linkedSound = SAMPLE_SOUND_NAMES.findIndex((name) => location.hash === `#${name}`);

let state = firstState(sounds[linkedSound] ?? sounds[0]);
let earlier: State[] = [];
let listening: Pick<Page, "outlet" | "isPlaying"> = { outlet: "headphones", isPlaying: false };
let message: string | undefined;

function current(): { page: Page; projection: Projection } {
  const { clientWidth: width, clientHeight: height } = region("plan");
  const page: Page = {
    state,
    panning: pan(state),
    sounds,
    ...listening,
    canUndo: earlier.length > 0,
    edit,
    show,
    undo,
    listen,
    openRecording: (file) => void addRecording(file).catch(report),
    openLayout: (file) => void adoptLayout(file).catch(report),
    saveLayout: () => void saveLayout(state.layout).catch(report),
  };
  return { page, projection: projectionFor({ width, height }, state.reachMetres) };
}

/** Draws the whole page from its state, and has the sound follow. */
function draw(): void {
  const { page, projection } = current();
  const dismiss = button("Dismiss", () => report(undefined));
  refresh(region("header"), header(page));
  refresh(region("plan"), plan(state, page.panning, projection));
  refresh(region("tools"), planTools(page));
  refresh(region("panel"), panel(page));
  refresh(
    region("problems"),
    page.panning.problem && element("p", { class: "notice" }, page.panning.problem),
    message && element("p", { class: "notice error" }, message, dismiss),
  );
  player.follow(page).catch((error: unknown) => {
    listening = { ...listening, isPlaying: false };
    report(error);
  });
}

function show(next: State): void {
  state = next;
  draw();
}

function edit(next: State): void {
  if (next !== state) earlier = [...earlier, state].slice(-MAX_UNDO_STEPS);
  message = undefined;
  show(next);
}

/** The panner's settings stay, so that an edit can be heard again under other ones. */
function undo(): void {
  show({ ...(earlier.pop() ?? state), options: state.options });
}

function listen(change: Partial<typeof listening>): void {
  listening = { ...listening, ...change };
  report(undefined);
}

function report(error: unknown): void {
  message = error instanceof Error ? error.message : (error as string | undefined);
  draw();
}

async function addRecording(file: File): Promise<void> {
  const { label, signal } = await readRecording(file, SAMPLE_RATE_HZ);
  const sound = { label, load: async () => signal };
  sounds.push(sound);
  edit(changeSource(state, state.shownSource, { sound }));
}

async function adoptLayout(file: File): Promise<void> {
  const { layout, lost } = await openLayout(file);
  edit(withLayout(state, layout));
  report(lost);
}

makeMovable(region("plan"), current);
new ResizeObserver(draw).observe(region("plan"));
window.addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLInputElement && ["text", "number"].includes(event.target.type);
  if ((event.ctrlKey || event.metaKey) && event.key === "z" && !isTyping) undo();
});
draw();
