import type { HeadGrid } from "../../../../render/moving/head-grid.ts";
import type { Place } from "../../../../render/moving/pose.ts";
import type { WalkScene } from "../../../../workflows/design/view/walk/types.ts";
import { RemoteSound } from "../tracing/remote.ts";
import { keepingUp } from "./keeping-up.ts";

/** The microphone passes from one response to the next in this time, and what the last has been given rings on. */
const HANDOVER_SECONDS = 0.05;
/** So that few responses ring at once, the next is not asked for until this share of the last's length has passed. */
const PAUSE_SHARE = 1 / 4;

/** Any of these would take a clap or a held note for noise. */
const UNTREATED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false, channelCount: 1 };

/** Asks for the microphone. A refusal becomes a message that says what to do. */
export async function openMicrophone(): Promise<MediaStream> {
  try {
    return await navigator.mediaDevices.getUserMedia({ audio: UNTREATED });
  } catch (cause) {
    const isRefused = cause instanceof DOMException && cause.name === "NotAllowedError";
    throw new Error(
      isRefused
        ? "The browser did not allow the microphone. Allow it beside the address bar, and try again."
        : "No microphone could be opened. Plug one in, or close the program that is using it.",
      { cause },
    );
  }
}

export interface VoiceSetup {
  context: AudioContext;
  microphone: MediaStream;
  head: HeadGrid;
  scene: WalkScene;
  place: Place;
  report(error: unknown): void;
  /** Told by how much the room's answer comes late, with each new one. */
  onAnswer(lateSeconds: number): void;
}

/** The room's answer to the microphone. Its sound goes through the browser's own nodes to the output, and nowhere else. */
export class OwnVoice {
  private readonly worker = new RemoteSound();
  private readonly input: AudioNode;
  private readonly level: GainNode;
  private feed?: { gate: GainNode; convolver: ConvolverNode };
  private place: Place;
  private readonly wantAnswer: () => void;

  constructor(private readonly setup: VoiceSetup) {
    const { context, microphone, head, scene, report } = setup;
    this.place = setup.place;
    this.input = new GainNode(context, { channelCount: 1, channelCountMode: "explicit" });
    context.createMediaStreamSource(microphone).connect(this.input);
    this.level = new GainNode(context, { gain: 0 });
    this.level.connect(context.destination);
    this.wantAnswer = keepingUp(() => this.answer(), report);
    this.worker.call("begin", head, context.sampleRate).catch(report);
    this.enter(scene);
  }

  enter(scene: WalkScene): void {
    this.worker.call("enter", scene).catch(this.setup.report);
    this.wantAnswer();
  }

  move(place: Place): void {
    this.place = place;
    this.wantAnswer();
  }

  setGain(gain: number): void {
    this.level.gain.setTargetAtTime(gain, this.setup.context.currentTime, HANDOVER_SECONDS / 3);
  }

  close(): void {
    for (const track of this.setup.microphone.getTracks()) track.stop();
    this.level.disconnect();
    this.worker.close();
  }

  private async answer(): Promise<void> {
    const { context, onAnswer } = this.setup;
    const { position, facing } = this.place;
    const { channels, firstSeconds } = await this.worker.call("ownVoice", { position, facing });
    // The way through the computer stands in for the silence before the first reflection.
    const latencySeconds = this.latencySeconds();
    const savedSeconds = Math.max(0, Math.min(latencySeconds, firstSeconds - 0.001));
    const ears = channels.map((samples) => samples.subarray(Math.floor(savedSeconds * context.sampleRate)));
    const buffer = new AudioBuffer({ numberOfChannels: 2, length: ears[0].length, sampleRate: context.sampleRate });
    for (const [ear, samples] of ears.entries()) buffer.getChannelData(ear).set(samples);
    this.handOver(new ConvolverNode(context, { buffer, disableNormalization: true }));
    onAnswer(latencySeconds - savedSeconds);
    await new Promise((resolve) => setTimeout(resolve, 1000 * PAUSE_SHARE * buffer.duration));
  }

  private handOver(convolver: ConvolverNode): void {
    const { context } = this.setup;
    const [last, gate] = [this.feed, new GainNode(context, { gain: 0 })];
    this.feed = { gate, convolver };
    this.input.connect(gate).connect(convolver).connect(this.level);
    gate.gain.setTargetAtTime(1, context.currentTime, HANDOVER_SECONDS / 3);
    if (!last) return;
    last.gate.gain.setTargetAtTime(0, context.currentTime, HANDOVER_SECONDS / 3);
    const release = (): void => {
      this.input.disconnect(last.gate);
      last.convolver.disconnect();
    };
    setTimeout(release, 1000 * (HANDOVER_SECONDS + (last.convolver.buffer?.duration ?? 0)));
  }

  /** As far as the browser tells. */
  private latencySeconds(): number {
    const { context, microphone } = this.setup;
    const { latency = 0 } = microphone.getAudioTracks()[0].getSettings() as { latency?: number };
    return latency + context.baseLatency + (context.outputLatency ?? 0);
  }
}
