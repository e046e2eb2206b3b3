import { PLAYER_RATE_HZ } from "./mix.ts";
import type { Rendering } from "./renderings.ts";

/** One rendering fades out as the next fades in, both with this time constant, so their gains always sum to one. */
const FADE_SECONDS = 0.012;
/** Changes are scheduled this far ahead, so that the audio thread meets them on time. */
const NOTICE_SECONDS = 0.03;

interface Voice {
  rendering: Rendering;
  source: AudioBufferSourceNode;
  fader: GainNode;
  /** The context's time at which the rendering's first frame was due. */
  zeroSeconds: number;
}

/** A start between two frames would be interpolated, which dulls the treble. */
function onFrame(seconds: number): number {
  return Math.round(seconds * PLAYER_RATE_HZ) / PLAYER_RATE_HZ;
}

/** Loops one rendering at a time, and passes to another at the same place in the music. */
export class Player {
  private openContext?: AudioContext;
  private voice?: Voice;
  private restingSeconds = 0;

  /** Made at the first need, which is always a deed of the user's. */
  private get context(): AudioContext {
    this.openContext ??= new AudioContext({ sampleRate: PLAYER_RATE_HZ });
    return this.openContext;
  }

  get maxChannelCount(): number {
    return this.context.destination.maxChannelCount;
  }

  /** Call this in the event that asks for sound: some browsers allow it at no other time. */
  wake(): void {
    void this.context.resume();
  }

  /** The place in the music, by the time at which the source played it. */
  get seconds(): number {
    return this.voice ? Math.max(0, this.secondsAt(this.context.currentTime)) : this.restingSeconds;
  }

  play(rendering: Rendering, gain: number, fromSeconds?: number): void {
    const { context } = this;
    const { buffer, leadSeconds } = rendering;
    const when = onFrame(context.currentTime + NOTICE_SECONDS);
    const wanted = onFrame((fromSeconds ?? this.secondsAt(when)) + leadSeconds);
    const offset = wanted > 0 && wanted < buffer.duration ? wanted : 0;
    this.fadeOut(when);

    const { destination } = context;
    if (destination.channelCount !== buffer.numberOfChannels) destination.channelCount = buffer.numberOfChannels;
    destination.channelInterpretation = "discrete";
    const source = new AudioBufferSourceNode(context, { buffer, loop: true });
    const fader = new GainNode(context, { gain: 0 });
    source.connect(fader).connect(destination);
    source.onended = (): void => fader.disconnect();
    fader.gain.setTargetAtTime(gain, when, FADE_SECONDS);
    source.start(when, offset);
    this.voice = { rendering, source, fader, zeroSeconds: when - offset };
  }

  /** Falls silent, to go on later from `seconds`. */
  pause(seconds: number = this.seconds): void {
    this.restingSeconds = seconds;
    if (this.voice) this.fadeOut(this.context.currentTime + NOTICE_SECONDS);
  }

  private secondsAt(contextSeconds: number): number {
    if (!this.voice) return this.restingSeconds;
    const { rendering, zeroSeconds } = this.voice;
    return ((contextSeconds - zeroSeconds) % rendering.buffer.duration) - rendering.leadSeconds;
  }

  private fadeOut(when: number): void {
    this.voice?.fader.gain.setTargetAtTime(0, when, FADE_SECONDS);
    this.voice?.source.stop(when + 12 * FADE_SECONDS);
    this.voice = undefined;
  }
}
