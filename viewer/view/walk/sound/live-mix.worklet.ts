import { loadPffft } from "../../../../render/signal/pffft.ts";
import { type LiveMessage, LiveMix, type LiveSetup } from "./live-mix.ts";

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;

export type WorkletMessage = LiveMessage | { kind: "start"; setup: LiveSetup; wasm: ArrayBuffer } | { kind: "stop" };

/** Answers `start` once it is ready for the other messages. */
class LiveMixProcessor extends AudioWorkletProcessor {
  private mix?: LiveMix;
  private offset = 0;
  private isStopped = false;

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<WorkletMessage>): void => {
      if (data.kind === "start") void this.start(data.setup, data.wasm);
      else if (data.kind === "stop") this.isStopped = true;
      else this.mix?.receive(data);
    };
  }

  process(_inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const { mix } = this;
    if (this.isStopped) mix?.dispose();
    if (this.isStopped || !mix) return !this.isStopped;
    const ears = outputs[0];
    for (let frame = 0; frame < ears[0].length; frame++) {
      if (this.offset === 0) mix.process();
      ears[0][frame] = mix.outputs[0][this.offset];
      ears[1][frame] = mix.outputs[1][this.offset];
      this.offset = (this.offset + 1) % mix.outputs[0].length;
    }
    return true;
  }

  private async start(setup: LiveSetup, wasm: ArrayBuffer): Promise<void> {
    try {
      this.mix = new LiveMix(await loadPffft(wasm), setup);
      this.port.postMessage({});
    } catch (error) {
      this.port.postMessage({ error: String(error) });
    }
  }
}

registerProcessor("live-mix", LiveMixProcessor);
