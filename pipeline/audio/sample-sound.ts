import type { Signal } from "../../render/signal/signal.ts";
import { collectStream } from "../../render/signal/stream.ts";
import type { SampleSound } from "../../scene/sample-sounds.ts";
import { packagePath } from "../files/package-path.ts";
import { openRecording } from "./recording.ts";

export function sampleSoundPath(sound: SampleSound): string {
  return packagePath("rooms", `${sound}.wav`);
}

export async function readSampleSound(sound: SampleSound, sampleRateHz: number): Promise<Signal> {
  const { stream } = await openRecording({ path: sampleSoundPath(sound) }, sampleRateHz);
  return collectStream(stream);
}
