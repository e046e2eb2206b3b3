import { amplitudeOfDecibels } from "../../../render/signal/signal.ts";
import { refresh } from "../../shared/dom.ts";
import { headDirection, type Shown, type View } from "../view.ts";
import { type Bar, type Hearing, playerBar, transport } from "./bar.ts";
import { gainWithHeadroom, Levels } from "./levels.ts";
import { Player } from "./player.ts";
import { CLICK_PROGRAMME, type Programme, readProgramme, SCENE_PROGRAMME, sampleProgrammes } from "./programmes.ts";
import { loadRendering, type Rendering, type RenderingRequest, renderingKey } from "./renderings.ts";

const CLOCK_MILLISECONDS = 500;

/** A rendering at a level. Equal keys sound the same. */
interface Cue extends RenderingRequest {
  isMatched: boolean;
  key: string;
}

/** Keeps what is heard in step with what is chosen. The old sound goes on until the new one is ready. */
export class Listening {
  private readonly root: HTMLElement;
  private readonly player = new Player();
  private readonly levels = new Map<string, Levels>();
  private readonly ownProgrammes: Programme[] = [];
  private view?: View;
  private wanted: Hearing = {
    isPlaying: false,
    heard: "own",
    programme: SCENE_PROGRAMME,
    outlet: "headphones",
    isMatched: false,
  };
  private playing?: { key: string; rendering: Rendering; gain: number };
  private isPreparing = false;
  private lengthSeconds = 0;

  constructor(root: HTMLElement) {
    this.root = root;
    // The clock leaves the lists alone, since one of them may be open.
    setInterval(() => this.playing && this.drawTransport(), CLOCK_MILLISECONDS);
    window.addEventListener("dragover", (event) => event.preventDefault());
    window.addEventListener("drop", (event) => {
      event.preventDefault();
      const file = event.dataTransfer?.files[0];
      if (file) void this.open(file);
    });
  }

  show(view: View): void {
    this.view = view;
    if (view.choices.isWalking) this.wanted.isPlaying = false;
    void this.follow();
  }

  private audibleDesigns(): Shown[] {
    return this.view?.shown.filter(({ sound, pair }) => sound && pair) ?? [];
  }

  private programmes(): Programme[] {
    const hasRecordings = this.audibleDesigns().every((design) => SCENE_PROGRAMME.recordingsFor(design).length > 0);
    const samples = sampleProgrammes(this.view?.shown.at(0)?.results.scene.use);
    return [...(hasRecordings ? [SCENE_PROGRAMME] : []), ...samples, CLICK_PROGRAMME, ...this.ownProgrammes];
  }

  /** What is wanted, as far as the designs on the page allow it. */
  private possible(): { hearing: Hearing; design: Shown } | undefined {
    const { wanted } = this;
    const designs = this.audibleDesigns();
    const design = designs.find(({ isCompared }) => isCompared === (wanted.heard === "compared")) ?? designs.at(0);
    if (!design) return undefined;
    const programmes = this.programmes();
    const hearing: Hearing = {
      ...wanted,
      heard: wanted.heard === "dry" ? "dry" : design.isCompared ? "compared" : "own",
      programme: programmes.includes(wanted.programme) ? wanted.programme : programmes[0],
      outlet: design.sound?.rig ? wanted.outlet : "headphones",
    };
    return { hearing, design };
  }

  private nextRequest(): Cue | undefined {
    const { hearing, design } = this.possible() ?? {};
    if (!this.view || !hearing?.isPlaying || !design?.receiver) return undefined;
    const { programme, outlet, isMatched } = hearing;
    const { choices } = this.view;
    const isTurned = choices.turnDegrees !== 0 && outlet === "headphones";
    const facing = isTurned ? headDirection(design.receiver, choices) : undefined;
    const request = { design, programme, outlet, facing, isDry: hearing.heard === "dry" };
    return { ...request, key: `${renderingKey(request)} ${isMatched}`, isMatched };
  }

  private async follow(): Promise<void> {
    const request = this.nextRequest();
    if (!request) {
      this.stop();
    } else if (request.key !== this.playing?.key && !this.isPreparing) {
      this.isPreparing = true;
      this.drawBar();
      await this.switchTo(request).catch((error: unknown) => {
        this.wanted.isPlaying = false;
        this.view?.report(error);
      });
      this.isPreparing = false;
      // More may have been chosen meanwhile. Only the latest choice is followed.
      return this.follow();
    }
    this.drawBar();
  }

  private async switchTo(request: Cue): Promise<void> {
    const shortfall = request.outlet === "rig" && this.rigShortfall(request.design);
    if (shortfall) throw shortfall;
    const rendering = await loadRendering(request);
    if (this.nextRequest()?.programme !== request.programme) return;
    const gain = this.levelsFor(request, rendering).gainFor(rendering, request.isMatched);
    this.player.play(rendering, gain);
    this.playing = { key: request.key, rendering, gain };
    this.lengthSeconds = rendering.buffer.duration - rendering.leadSeconds;
  }

  /** The scene's own sound starts at the level of the files that the command wrote. */
  private levelsFor({ design, programme, outlet }: RenderingRequest, rendering: Rendering): Levels {
    const key = `${programme.key} ${outlet}`;
    const designs = this.audibleDesigns();
    const fileGainsDb = designs.map(({ sound }) => sound?.gainDb[outlet] ?? Number.NaN);
    const hasFiles = programme === SCENE_PROGRAMME && fileGainsDb.every(Number.isFinite);
    const firstGain = hasFiles
      ? amplitudeOfDecibels(Math.min(...fileGainsDb))
      : gainWithHeadroom(rendering, louderElsewhereDb(design, designs));
    const levels = this.levels.get(key) ?? new Levels(firstGain);
    this.levels.set(key, levels);
    return levels;
  }

  private want(change: Partial<Hearing>): void {
    if (change.isPlaying) this.player.wake();
    if (change.programme) this.stop(0);
    const shortfall = change.outlet === "rig" ? this.rigShortfall(this.possible()?.design) : undefined;
    if (shortfall) this.view?.report(shortfall);
    else this.wanted = { ...this.wanted, ...change };
    void this.follow();
  }

  private stop(restingSeconds?: number): void {
    this.player.pause(restingSeconds);
    this.playing = undefined;
  }

  /** Why the sound card cannot play a design's rig, if it cannot. */
  private rigShortfall(design: Shown | undefined): Error | undefined {
    const [needed, present] = [design?.sound?.rig?.channelNames.length ?? 0, this.player.maxChannelCount];
    if (needed <= present) return undefined;
    return new Error(
      `The rig needs ${needed} channels, and this sound output has ${present}. ` +
        "Make the rig's interface the system's output and reload this page, or listen on headphones.",
    );
  }

  private seek(seconds: number): void {
    if (this.playing) this.player.play(this.playing.rendering, this.playing.gain, seconds);
    else this.player.pause(seconds);
    this.drawBar();
  }

  private async open(file: File): Promise<void> {
    try {
      const programme = await readProgramme(file);
      this.ownProgrammes.push(programme);
      this.want({ programme });
    } catch (error) {
      this.view?.report(error);
    }
  }

  private drawBar(): void {
    const bar = this.bar();
    this.root.hidden = !bar;
    this.root.ariaBusy = String(this.isPreparing);
    if (bar) refresh(this.root, playerBar(bar));
  }

  private drawTransport(): void {
    const [bar, holder] = [this.bar(), this.root.querySelector(".transport")];
    if (bar && holder) refresh(holder, transport(bar));
  }

  private bar(): Bar | undefined {
    const { view, lengthSeconds } = this;
    const possible = this.possible();
    if (!view || !possible) return undefined;
    return {
      view,
      ...possible,
      designs: this.audibleDesigns(),
      programmes: this.programmes(),
      seconds: this.player.seconds,
      lengthSeconds,
      want: (change) => this.want(change),
      seek: (seconds) => this.seek(seconds),
      open: (file) => void this.open(file),
    };
  }
}

/** By how much the strongest pair of all is stronger than the one that is heard. */
function louderElsewhereDb({ pair }: Shown, designs: readonly Shown[]): number {
  const hereDb = pair?.singleNumbers.G;
  if (typeof hereDb !== "number") return 0;
  const pairs = designs.flatMap(({ results }) => results.pairs);
  return pairs.reduce((most, { singleNumbers }) => Math.max(most, (singleNumbers.G ?? hereDb) - hereDb), 0);
}
