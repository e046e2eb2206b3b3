import { loadBuiltInHead } from "../../../render/binaural/built-in-head.ts";
import type { Head } from "../../../render/binaural/head.ts";
import { amplitudeOfDecibels, peakOf } from "../../../render/signal/signal.ts";
import type { Page } from "../page.ts";
import { SAMPLE_RATE_HZ } from "../panning.ts";
import type { Sound } from "../state.ts";
import { Mixer, type MixerShape } from "./mixer.ts";

/** Every sound is brought to this peak, which leaves room for several loudspeakers to add up at an ear. */
const SOUND_PEAK = amplitudeOfDecibels(-12);

interface Playing {
  mixer: Mixer;
  shape: MixerShape;
  sounds: Sound[];
  voices: AudioBufferSourceNode[];
}

/** Keeps what is heard in step with the page. Nothing is made or fetched until sound is first asked for. */
export class Player {
  private context?: AudioContext;
  private head?: Promise<Head>;
  private readonly buffers = new Map<Sound, AudioBuffer>();
  private playing?: Playing;
  /** The context's time at which all the loops began. */
  private zeroSeconds = 0;
  private callCount = 0;

  /** The first call that plays must come from a user gesture: some browsers allow sound at no other time. */
  async follow({ state, panning, outlet, isPlaying }: Page): Promise<void> {
    const ticket = ++this.callCount;
    if (!isPlaying) return this.stop();
    this.context ??= new AudioContext({ sampleRate: SAMPLE_RATE_HZ });
    const { context } = this;
    void context.resume();
    const sounds = state.sources.map(({ sound }) => sound);
    const shape = { outlet, sourceCount: sounds.length, channelCount: state.layout.channels.length };
    const { maxChannelCount } = context.destination;
    if (outlet === "rig" && shape.channelCount > maxChannelCount) {
      throw new Error(
        `This layout has ${shape.channelCount} channels, and the sound card has ${maxChannelCount}. Listen on headphones.`,
      );
    }
    this.head ??= loadBuiltInHead(SAMPLE_RATE_HZ);
    const [head, buffers] = await Promise.all([this.head, Promise.all(sounds.map((sound) => this.bufferOf(sound)))]);
    if (ticket !== this.callCount) return;

    if (!this.isPlaying(shape, sounds)) {
      if (!this.playing) this.zeroSeconds = context.currentTime;
      this.stop();
      const mixer = new Mixer(context, shape, head);
      const voices = buffers.map((buffer, source) => {
        const voice = new AudioBufferSourceNode(context, { buffer, loop: true });
        voice.connect(mixer.inputs[source]);
        voice.start(0, (context.currentTime - this.zeroSeconds) % buffer.duration);
        return voice;
      });
      this.playing = { mixer, shape, sounds, voices };
    }
    this.playing?.mixer.set(panning.output, panning.gains, 1 / Math.sqrt(sounds.length));
  }

  private isPlaying(shape: MixerShape, sounds: readonly Sound[]): boolean {
    const isSameShape = JSON.stringify(this.playing?.shape) === JSON.stringify(shape);
    return isSameShape && sounds.every((sound, source) => sound === this.playing?.sounds[source]);
  }

  private stop(): void {
    const voices = this.playing?.voices ?? [];
    this.playing?.mixer.close(() => {
      for (const voice of voices) voice.stop();
    });
    this.playing = undefined;
  }

  private async bufferOf(sound: Sound): Promise<AudioBuffer> {
    const known = this.buffers.get(sound);
    if (known) return known;
    const { channels, sampleRateHz } = await sound.load();
    const gain = SOUND_PEAK / (peakOf(channels) || 1);
    const buffer = new AudioBuffer({ length: channels[0].length, sampleRate: sampleRateHz });
    buffer.getChannelData(0).set(channels[0].map((sample) => gain * sample));
    this.buffers.set(sound, buffer);
    return buffer;
  }
}
