import { silentChannels } from "../signal/signal.ts";
import type { Output } from "./output.ts";

/** A response for each channel of an output, and for an omnidirectional microphone in the same place. */
export interface Responses {
  channels: Float32Array[];
  omni: Float32Array;
}

export function silentResponses(output: Output, frameCount: number): Responses {
  const [omni, ...channels] = silentChannels(output.channelNames.length + 1, frameCount);
  return { channels, omni };
}
