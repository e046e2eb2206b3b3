import { processStream, type SignalStream } from "./stream.ts";

export interface Fade {
  /** In seconds. */
  in: number;
  out: number;
}

/** A raised cosine from 0 to 1. One that rises and one that falls sum to 1, so a crossfade never overshoots. */
export function rise(frame: number, riseFrames: number): number {
  if (frame >= riseFrames) return 1;
  return frame <= 0 ? 0 : Math.sin((Math.PI / 2) * (frame / riseFrames)) ** 2;
}

/** The sound cut or padded to `frameCount`, and faded at both ends. */
export function faded(sound: SignalStream, frameCount: number, fade: Fade): SignalStream {
  const [inFrames, outFrames] = [fade.in * sound.sampleRateHz, fade.out * sound.sampleRateHz];
  return processStream(sound, { frameCount }, () => (input, output, startFrame) => {
    for (let index = 0; index < input[0].length; index++) {
      const frame = startFrame + index;
      const gain = rise(frame, inFrames) * rise(frameCount - 1 - frame, outFrames);
      for (let channel = 0; channel < input.length; channel++) output[channel][index] = gain * input[channel][index];
    }
  });
}
