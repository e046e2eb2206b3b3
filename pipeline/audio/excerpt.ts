import { type SignalStream, trimStream } from "../../render/signal/stream.ts";
import { openRecording, type Recording } from "./recording.ts";

const EXCERPT_SECONDS = 30;

/** The opening of a recording, as the source emits it but for its gain and delay. */
export async function excerptOf(recording: Recording, sampleRateHz: number): Promise<SignalStream> {
  const { stream } = await openRecording({ ...recording, gainDb: 0, delaySeconds: 0 }, sampleRateHz);
  return trimStream(stream, 0, Math.min(stream.frameCount, EXCERPT_SECONDS * sampleRateHz));
}
