import { rise } from "../../../render/signal/fades.ts";
import { type Signal, silentChannels } from "../../../render/signal/signal.ts";
import { collectStream, type SignalStream } from "../../../render/signal/stream.ts";

const CROSSFADE_SECONDS = 0.05;

/**
 * The music runs on while the room changes: each stimulus gives an equal stretch, in turn. A listener who sets the
 * level by this hears the whole range, and is not primed by any one room.
 */
export async function medleyOf(stimuli: SignalStream[]): Promise<Signal> {
  const { sampleRateHz, channelCount, frameCount } = stimuli[0];
  const stretchFrames = frameCount / stimuli.length;
  const crossfadeFrames = Math.min(CROSSFADE_SECONDS * sampleRateHz, stretchFrames);
  const medley = silentChannels(channelCount, frameCount);
  for (const [turn, stimulus] of stimuli.entries()) {
    const { channels } = await collectStream(stimulus);
    const [start, end] = [turn * stretchFrames, (turn + 1) * stretchFrames];
    for (let frame = Math.ceil(start); frame < Math.min(frameCount, end + crossfadeFrames); frame++) {
      const gain = rise(frame - start, crossfadeFrames) - rise(frame - end, crossfadeFrames);
      for (const [channel, samples] of medley.entries()) samples[frame] += gain * channels[channel][frame];
    }
  }
  return { sampleRateHz, channels: medley };
}
