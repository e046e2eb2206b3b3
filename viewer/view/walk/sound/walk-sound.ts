import { distance } from "../../../../base/vector.ts";
import type { HeadGrid } from "../../../../render/moving/head-grid.ts";
import { resample } from "../../../../render/signal/resample.ts";
import { amplitudeOfDecibels, peakOf } from "../../../../render/signal/signal.ts";
import type { WalkScene } from "../../../../workflows/design/view/walk/types.ts";
import { getPacked } from "../../../shared/requests.ts";
import type { Programme } from "../../sound/programmes.ts";
import type { Shown } from "../../view.ts";
import type { Motion } from "./live-mix.ts";
import { OwnVoice, openMicrophone } from "./own-voice.ts";
import { type Playing, RoomPlayer } from "./room-player.ts";

/** More would overtax the audio thread of a modest machine. */
export const MAX_PLAYING = 4;
const MAX_RATE_HZ = 48_000;
/** Between the end of the sound and its next start. */
const GAP_SECONDS = 1.5;
/** Where the walk starts, the sound's peaks lie about here, which leaves room to walk up to it. */
const FIRST_PEAK_DB = -15;
export const VOLUME_RANGE_DB = { below: 40, above: 20 };

/** All that is heard on one walk: the sources, and the user's own voice. */
export class WalkSound {
  /** The gain on the true level, and that with which it began. */
  volume?: { db: number; firstDb: number };
  voiceDb = 0;
  isSettled = false;
  /** Undefined until the room has first answered the microphone. */
  voiceLateSeconds?: number;
  private readonly context: AudioContext;
  private head?: Promise<HeadGrid>;
  private current?: { design: Shown; scene: WalkScene };
  private player?: { key: string; programme: Programme; room: RoomPlayer };
  private voice?: OwnVoice;
  private isVoiceWanted = false;
  private ticket = 0;

  constructor(
    sceneRateHz: number,
    private motion: Motion,
    private readonly onChange: () => void,
    private readonly report: (error: unknown) => void,
  ) {
    this.context = new AudioContext({ sampleRate: Math.min(sceneRateHz, MAX_RATE_HZ), latencyHint: "interactive" });
  }

  get hasVoice(): boolean {
    return this.isVoiceWanted;
  }

  /** Passes smoothly to another design if its sources are the same, and otherwise starts the sound afresh. */
  async play(design: Shown, scene: WalkScene, programme: Programme | undefined): Promise<void> {
    const ticket = ++this.ticket;
    const isNewRoom = this.current?.scene !== scene;
    this.current = { design, scene };
    if (isNewRoom) this.voice?.enter(scene);
    const recordings = (programme?.recordingsFor(design) ?? []).slice(0, MAX_PLAYING);
    const indices = recordings.map(({ source }) => scene.sources.findIndex(({ name }) => name === source));
    const places = indices.map((index) => [index, scene.sources[index].job.sourcePosition]);
    const key = JSON.stringify([recordings.map((recording) => recording.key), places]);
    if (this.player?.key === key) return isNewRoom ? this.player.room.enter(scene) : undefined;

    if (this.player?.programme !== programme) this.volume = undefined;
    this.stopPlaying();
    if (!programme || recordings.length === 0) return this.onChange();
    const [head, ...signals] = await Promise.all([this.loadHead(design), ...recordings.map(({ load }) => load())]);
    if (ticket !== this.ticket) return;
    const { context, motion, report } = this;
    const playing = looped(
      signals.map((signal) => resample(signal, context.sampleRate).channels[0]),
      indices,
      context.sampleRate,
    );
    const onSettled = (isSettled: boolean): void => {
      if (isSettled === this.isSettled) return;
      this.isSettled = isSettled;
      this.onChange();
    };
    this.player = {
      key,
      programme,
      room: new RoomPlayer({ context, head, scene, playing, motion, report, onSettled }),
    };
    const firstDb = firstGainDb(design, playing, motion);
    this.volume ??= { db: firstDb, firstDb };
    this.setVolume(this.volume.db);
  }

  move(motion: Motion): void {
    this.motion = motion;
    this.player?.room.move(motion);
    this.voice?.move(motion);
  }

  /** Some browsers let sound start only in an event of the user's. */
  wake(): void {
    if (this.context.state === "suspended") void this.context.resume();
  }

  rewind(): void {
    this.player?.room.rewind();
  }

  setVolume(db: number): void {
    if (this.volume) this.volume.db = db;
    this.player?.room.setGain(amplitudeOfDecibels(db));
    this.onChange();
  }

  setVoiceLevel(db: number): void {
    this.voiceDb = db;
    this.voice?.setGain(amplitudeOfDecibels(db));
    this.onChange();
  }

  async startVoice(): Promise<void> {
    if (!this.current || this.isVoiceWanted) return;
    this.isVoiceWanted = true;
    try {
      const head = await this.loadHead(this.current.design);
      const microphone = await openMicrophone();
      if (!this.isVoiceWanted || this.voice) return microphone.getTracks().forEach((track) => void track.stop());
      const { context, motion: place, report } = this;
      const onAnswer = (lateSeconds: number): void => {
        this.voiceLateSeconds = lateSeconds;
        this.onChange();
      };
      this.voice = new OwnVoice({ context, microphone, head, scene: this.current.scene, place, report, onAnswer });
      this.setVoiceLevel(this.voiceDb);
    } catch (error) {
      this.stopVoice();
      throw error;
    }
  }

  stopVoice(): void {
    this.voice?.close();
    [this.voice, this.voiceLateSeconds, this.isVoiceWanted] = [undefined, undefined, false];
    this.onChange();
  }

  /** The next `play` starts afresh. */
  stopPlaying(): void {
    this.player?.room.close();
    [this.player, this.isSettled] = [undefined, false];
  }

  close(): void {
    this.ticket++;
    this.stopPlaying();
    this.stopVoice();
    // The sound fades first.
    setTimeout(() => void this.context.close(), 300);
  }

  private loadHead({ id: design }: Shown): Promise<HeadGrid> {
    this.head ??= getPacked<HeadGrid>("head", { design, rate: String(this.context.sampleRate) });
    return this.head.catch((error: unknown) => {
      this.head = undefined;
      throw error;
    });
  }
}

function looped(sounds: readonly Float32Array[], indices: readonly number[], sampleRateHz: number): Playing[] {
  const frameCount = Math.max(...sounds.map(({ length }) => length)) + Math.round(GAP_SECONDS * sampleRateHz);
  return sounds.map((samples, at) => {
    const dry = new Float32Array(frameCount);
    dry.set(samples);
    return { index: indices[at], dry };
  });
}

/** From each source's strength G at the seat, which is against free field at 10 m, or else from its distance. */
function firstGainDb({ results, receiver }: Shown, playing: readonly Playing[], { position }: Motion): number {
  const peaks = playing.map(({ index, dry }) => {
    const source = results.sources[index];
    const pair = results.pairs.find((each) => each.source === source.name && each.receiver === receiver?.name);
    const strengthDb = pair?.singleNumbers.G;
    const gain =
      typeof strengthDb === "number" ? amplitudeOfDecibels(strengthDb) / 10 : 1 / distance(source.position, position);
    return gain * peakOf([dry]);
  });
  return Math.round(FIRST_PEAK_DB - 20 * Math.log10(Math.max(1e-6, Math.hypot(...peaks))));
}
