import { add } from "../../../base/vector.ts";
import { FRONT } from "../../../render/layouts/listener-frame.ts";
import type { Place, Waypoint } from "../../../render/moving/pose.ts";
import { formatPoint } from "../../../scene/positions.ts";
import { prepareRoom } from "../../../tracing/prepare.ts";
import { isInside } from "../../../tracing/probes/locate.ts";
import type { WalkScene } from "../../../workflows/design/view/walk/types.ts";
import { element, refresh } from "../../shared/dom.ts";
import { getPacked } from "../../shared/requests.ts";
import { Recent } from "../recent.ts";
import { CLICK_PROGRAMME, type Programme, SCENE_PROGRAMME, sampleProgrammes } from "../sound/programmes.ts";
import type { Shown, View } from "../view.ts";
import type { Ground } from "./body.ts";
import { type Controls, cards, hints, topBar } from "./controls.ts";
import { Eyes } from "./eyes.ts";
import { Recorder } from "./recorder.ts";
import { MAX_PLAYING, WalkSound } from "./sound/walk-sound.ts";
import { Steering } from "./steering.ts";
import { Walker } from "./walker.ts";

/** The sound does not wait for the picture, which may be slow. */
const TICK_MILLISECONDS = 16;

/** One stay in the room, from the press of Walk until Close. */
interface Visit {
  view: View;
  seat: string | undefined;
  walker: Walker;
  sound: WalkSound;
  timer: ReturnType<typeof setInterval>;
  tickedAt: number;
  room?: { scene: WalkScene; ground: Ground };
  /** Null for silence. */
  programme?: Programme | null;
  recording?: { recorder: Recorder; startedAt: number };
  recorded?: Required<Waypoint>[];
  isAskingForVoice?: boolean;
  problem?: string;
}

/** The whole window, given over to walking through the design that is shown. */
export class Walk {
  private readonly eyes = new Eyes();
  private readonly bar = element("div", { class: "walk-bar" });
  private readonly cards = element("div", { class: "walk-cards" });
  private readonly hints = element("div");
  private readonly place = element("p", { class: "walk-place" });
  private readonly dialog = element("dialog", { class: "walk", "aria-label": "A walk through the room" });
  private readonly steering = new Steering(
    this.dialog,
    this.eyes.root,
    () => this.tick(),
    (left, up) => this.look(left, up),
  );
  private readonly rooms = new Recent<NonNullable<Visit["room"]>>(4);
  private visit?: Visit;

  constructor() {
    const notes = element("div", { class: "walk-hints small" }, this.hints, this.place);
    this.dialog.append(
      this.bar,
      element("div", { class: "walk-stage" }, this.eyes.root, this.cards, notes, this.steering.pad),
    );
    this.dialog.addEventListener("close", () => this.leave());
    for (const type of ["pointerdown", "keydown"]) this.dialog.addEventListener(type, () => this.visit?.sound.wake());
    document.body.append(this.dialog);
  }

  show(view: View): void {
    if (view.choices.isWalking) this.stay(view);
    else this.dialog.close();
  }

  private stay(view: View): void {
    const [design] = view.shown;
    const visit = this.visit ?? this.begin(view);
    // Another design may only call the seat something else.
    const isSeatKept = design.results.receivers.some(({ name }) => name === visit.seat);
    if (isSeatKept && design.receiver?.name !== visit.seat) this.goTo(visit, design);
    Object.assign(visit, { view, seat: design.receiver?.name });
    this.eyes.show(view);
    this.draw();
    void this.follow(visit);
  }

  /** The page's own notices lie behind the walk. */
  report(error: unknown): void {
    if (this.visit) this.visit.problem = error instanceof Error ? error.message : (error as string | undefined);
    this.draw();
  }

  private begin(view: View): Visit {
    const [design] = view.shown;
    const walker = new Walker(startOf(design));
    const sound = new WalkSound(
      design.results.scene.output.sampleRate,
      walker.motion,
      () => this.draw(),
      (error) => this.report(error),
    );
    const timer = setInterval(() => this.tick(), TICK_MILLISECONDS);
    this.visit = { view, seat: design.receiver?.name, walker, sound, timer, tickedAt: performance.now() };
    this.dialog.showModal();
    this.moved(this.visit);
    return this.visit;
  }

  private leave(): void {
    const { visit } = this;
    this.visit = undefined;
    clearInterval(visit?.timer);
    visit?.sound.close();
    visit?.view.choose({ isWalking: false });
  }

  /** No path can jump, so a recording ends here. */
  private goTo(visit: Visit, design: Shown): void {
    if (visit.recording) this.toggleRecording(visit);
    visit.walker = Object.assign(new Walker(startOf(design)), { earMetres: visit.walker.earMetres });
    visit.sound.stopPlaying();
    this.moved(visit);
  }

  private async follow(visit: Visit): Promise<void> {
    const { view } = visit;
    const [design] = view.shown;
    try {
      const room = await this.rooms.get(`${design.id} ${design.revision}`, () => loadRoom(design));
      if (this.visit !== visit || visit.view !== view) return;
      const { isOpen, prepared } = room.ground;
      if (!isOpen && !isInside(prepared, visit.walker.motion.position)) this.goTo(visit, design);
      visit.room = room;
      await visit.sound.play(design, room.scene, programmeOf(visit));
      this.draw();
    } catch (error) {
      this.report(error);
    }
  }

  private tick(): void {
    const { visit } = this;
    if (!visit?.room) return;
    const [now, before] = [performance.now(), visit.walker.motion];
    visit.walker.advance(visit.room.ground, this.steering.intent, (now - visit.tickedAt) / 1000);
    visit.tickedAt = now;
    visit.recording?.recorder.add((now - visit.recording.startedAt) / 1000, visit.walker.motion);
    if (visit.walker.motion !== before) this.moved(visit);
  }

  private look(leftDegrees: number, upDegrees: number): void {
    if (!this.visit) return;
    this.visit.walker.look(leftDegrees, upDegrees);
    this.moved(this.visit);
  }

  private moved({ walker: { motion }, sound }: Visit): void {
    sound.move(motion);
    this.eyes.move(motion);
    this.place.textContent = formatPoint(motion.position);
  }

  /** The sound starts again with a recording, as it will in the command's playback. */
  private toggleRecording(visit: Visit): void {
    const { recording, walker, sound } = visit;
    visit.recorded = recording?.recorder.waypoints;
    visit.recording = recording ? undefined : { recorder: new Recorder(walker.motion), startedAt: performance.now() };
    if (!recording) sound.rewind();
  }

  private draw(): void {
    if (!this.visit) return;
    const controls = this.controlsOf(this.visit);
    refresh(this.bar, topBar(controls));
    refresh(this.cards, cards(controls));
    refresh(this.hints, hints(controls));
  }

  private controlsOf(visit: Visit): Controls {
    const { view, sound, walker, recorded, problem } = visit;
    const programme = programmeOf(visit);
    const isCrowded = (programme?.recordingsFor(view.shown[0]).length ?? 0) > MAX_PLAYING;
    const change = (changes: Partial<Visit>): void => {
      Object.assign(visit, changes);
      this.draw();
      this.eyes.root.focus();
    };
    return {
      view,
      sound,
      programme,
      recorded,
      problem,
      programmes: programmesOf(view.shown[0]),
      earMetres: walker.earMetres,
      isRecording: visit.recording !== undefined,
      isAskingForVoice: visit.isAskingForVoice ?? false,
      notes: [
        ...(visit.room?.scene.notes ?? []),
        ...(isCrowded ? [`Only the first ${MAX_PLAYING} sources play.`] : []),
      ],
      chooseProgramme: (chosen) => {
        visit.programme = chosen ?? null;
        void this.follow(visit);
      },
      chooseEars: (earMetres) => change({ walker: Object.assign(walker, { earMetres, hasLeftSeat: true }) }),
      toggleRecording: () => {
        this.toggleRecording(visit);
        change({});
      },
      askForVoice: (isAskingForVoice) => change({ isAskingForVoice }),
      startVoice: () => {
        sound.startVoice().catch((error: unknown) => this.report(error));
        change({ isAskingForVoice: false, programme: null });
        void this.follow(visit);
      },
      dismiss: () => change(problem ? { problem: undefined } : { recorded: undefined }),
      close: () => this.dialog.close(),
    };
  }
}

async function loadRoom({ id: design }: Shown): Promise<NonNullable<Visit["room"]>> {
  const scene = await getPacked<WalkScene>("walk", { design });
  const sources = scene.sources.map(({ job }) => job.sourcePosition);
  return { scene, ground: { prepared: prepareRoom(scene.room), isOpen: scene.isOpen, sources } };
}

/** At the chosen seat. A scene without receivers has a seat map. */
function startOf({ receiver, seatMap, source }: Shown): Place {
  return receiver ?? { position: seatMap?.seats[0].position ?? add(source.position, FRONT), facing: FRONT };
}

function programmesOf(design: Shown): Programme[] {
  const own = SCENE_PROGRAMME.recordingsFor(design).length > 0 ? [SCENE_PROGRAMME] : [];
  return [...own, ...sampleProgrammes(design.results.scene.use), CLICK_PROGRAMME];
}

function programmeOf({ view, programme }: Visit): Programme | undefined {
  const programmes = programmesOf(view.shown[0]);
  return programme === null ? undefined : (programmes.find((each) => each === programme) ?? programmes[0]);
}
