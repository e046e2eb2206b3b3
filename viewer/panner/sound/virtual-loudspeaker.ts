import { distance, type Vector3 } from "../../../base/vector.ts";
import type { Head } from "../../../render/binaural/head.ts";

/** Every change glides with this time constant, so that none clicks. */
export const GLIDE_SECONDS = 0.02;
/** By then a glide to nothing has fallen by 87 dB. */
export const FADE_OUT_MILLISECONDS = 200;

/** Plays `input` to the two ears from one direction. On a move, it passes from the old filters to the new. */
export class VirtualLoudspeaker {
  private readonly input: AudioNode;
  private readonly ears: AudioNode;
  private readonly head: Head;
  private current?: { direction: Vector3; fader: GainNode; filter: ConvolverNode };

  constructor(input: AudioNode, ears: AudioNode, head: Head) {
    this.input = input;
    this.ears = ears;
    this.head = head;
  }

  moveTo(direction: Vector3): void {
    if (this.current && distance(direction, this.current.direction) === 0) return;
    const { context } = this.input;
    const buffer = new AudioBuffer({ length: this.head.tapCount, numberOfChannels: 2, sampleRate: context.sampleRate });
    for (const [ear, taps] of this.head.responsesFrom(direction).entries()) buffer.getChannelData(ear).set(taps);
    const fader = new GainNode(context, { gain: 0 });
    const filter = new ConvolverNode(context, { buffer, disableNormalization: true });
    this.input.connect(fader).connect(filter).connect(this.ears);

    const { currentTime } = context;
    const previous = this.current;
    this.current = { direction, fader, filter };
    fader.gain.setTargetAtTime(1, currentTime, GLIDE_SECONDS);
    if (!previous) return;
    previous.fader.gain.setTargetAtTime(0, currentTime, GLIDE_SECONDS);
    setTimeout(() => {
      this.input.disconnect(previous.fader);
      previous.filter.disconnect();
    }, FADE_OUT_MILLISECONDS);
  }
}
