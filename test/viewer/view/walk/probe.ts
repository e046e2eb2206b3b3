import type { Page } from "playwright-core";

/**
 * Runs in the page before its own code. It records all that reaches the output, by the audio clock, and notes on that
 * clock each input event and each rest that is asked for or handed to the audio thread. Its own worklet comes from a
 * blob, so the page must be opened with `bypassCSP`.
 */
const PROBE = `{
  const probe = (window.probe = { blocks: [], events: [], asked: [], handed: [], motion: undefined });
  const source = \`registerProcessor("probe", class extends AudioWorkletProcessor {
    process([ears]) {
      if (ears.length === 2) this.port.postMessage([currentFrame, ears[0].slice(), ears[1].slice()]);
      return true;
    }
  })\`;
  const now = () => probe.context?.currentTime;
  const connect = AudioNode.prototype.connect;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      const context = (probe.context = this.context);
      probe.recorder ??= context.audioWorklet
        .addModule(URL.createObjectURL(new Blob([source], { type: "text/javascript" })))
        .then(() => {
          const node = new AudioWorkletNode(context, "probe", { numberOfOutputs: 0 });
          node.port.onmessage = ({ data }) => probe.blocks.push(data);
          return node;
        });
      probe.recorder.then((node) => connect.call(this, node));
    }
    return connect.call(this, target, ...rest);
  };
  for (const type of ["pointermove", "keydown", "keyup"]) {
    window.addEventListener(type, () => probe.events.push({ type, seconds: now() }), true);
  }
  const toWorker = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message, ...rest) {
    if (message[0] === "rest") probe.asked.push(String(message[2].listener));
    return toWorker.call(this, message, ...rest);
  };
  const toPort = MessagePort.prototype.postMessage;
  MessagePort.prototype.postMessage = function (message, ...rest) {
    if (message?.kind === "rest") probe.handed.push(now());
    if (message?.kind === "move") probe.motion = message.motion;
    return toPort.call(this, message, ...rest);
  };
}`;

export async function addProbe(page: Page) {
  await page.addInitScript(PROBE);
  await page.reload();
}

export const audioSeconds = (page: Page) => page.evaluate<number>("probe.context.currentTime");

/** Waits until so much more sound has been rendered, however long that takes. */
export async function waitForAudio(page: Page, seconds: number) {
  await page.evaluate(`(async () => {
    const end = probe.context.currentTime + ${seconds};
    while (probe.context.currentTime < end) await new Promise((resolve) => setTimeout(resolve, 50));
  })()`);
}

/** Both ears between two times of the audio clock. What came before is forgotten. */
export async function recorded(page: Page, fromSeconds: number, toSeconds: number) {
  const ears = await page.evaluate<string[]>(`(async () => {
    const [from, to] = [${fromSeconds}, ${toSeconds}].map((seconds) => Math.round(seconds * probe.context.sampleRate));
    while (!(probe.blocks.at(-1)?.[0] >= to)) await new Promise((resolve) => setTimeout(resolve, 20));
    probe.blocks = probe.blocks.filter(([frame]) => frame + 128 > from);
    return [1, 2].map((ear) => {
      const samples = new Float32Array(to - from + 256);
      for (const block of probe.blocks) if (block[0] < to) samples.set(block[ear], block[0] - from + 128);
      return Array.from(new Uint8Array(samples.slice(128, -128).buffer), (byte) => String.fromCharCode(byte)).join("");
    }).map(btoa);
  })()`);
  return ears.map((text) => new Float32Array(new Uint8Array(Buffer.from(text, "base64")).buffer));
}

/** Waits until every rest that was asked for has been handed over, and has faded in. */
export async function waitForRests(page: Page) {
  await page.waitForFunction("probe.asked.length === probe.handed.length", undefined, { timeout: 120_000 });
  await waitForAudio(page, 0.6);
}

export async function startWalking(page: Page) {
  await page.getByRole("button", { name: "Walk", exact: true }).click({ timeout: 120_000 });
  await settled(page);
}

export const settled = (page: Page) => page.getByText("Traced in full").waitFor({ timeout: 120_000 });

/** Chromium's flags for a microphone that plays a file again and again, and is allowed without a question. */
export const fakeMicrophone = (path: string) => [
  "--use-fake-device-for-media-stream",
  "--use-fake-ui-for-media-stream",
  `--use-file-for-fake-audio-capture=${path}`,
];
