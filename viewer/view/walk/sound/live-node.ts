import { getBytes } from "../../../shared/requests.ts";
import type { LiveMessage, LiveSetup } from "./live-mix.ts";
// @ts-expect-error Vite bundles the worklet apart, and gives its address.
import workletUrl from "./live-mix.worklet.ts?worker&url";

const PFFFT_URL = new URL("../../../../node_modules/@echogarden/pffft-wasm/dist/simd/pffft.wasm", import.meta.url);
const FADE_OUT_MILLISECONDS = 200;

/** A `LiveMix` on the audio thread. */
export interface LiveNode {
  send(message: LiveMessage): void;
  stop(): void;
}

export async function startLiveNode(context: AudioContext, setup: LiveSetup): Promise<LiveNode> {
  const [wasm] = await Promise.all([getBytes(PFFFT_URL.href), context.audioWorklet.addModule(workletUrl)]);
  const node = new AudioWorkletNode(context, "live-mix", { numberOfInputs: 0, outputChannelCount: [2] });
  const { port } = node;
  node.connect(context.destination);
  await new Promise<void>((resolve, reject) => {
    port.onmessage = ({ data }): void =>
      data.error ? reject(new Error(`The sound could not start: ${data.error}`)) : resolve();
    port.postMessage({ kind: "start", setup, wasm });
  });
  return {
    send(message): void {
      const spectra = message.kind === "rest" ? [...message.step.response, ...message.step.makeUp] : [];
      port.postMessage(
        message,
        spectra.map(({ buffer }) => buffer as ArrayBuffer),
      );
    },
    stop(): void {
      port.postMessage({ kind: "gain", gain: 0 });
      setTimeout(() => {
        port.postMessage({ kind: "stop" });
        node.disconnect();
      }, FADE_OUT_MILLISECONDS);
    },
  };
}
