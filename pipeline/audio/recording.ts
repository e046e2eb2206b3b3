import { InputError } from "../../base/input-error.ts";
import { applyEffects } from "../../render/effects/apply-effects.ts";
import type { Effect, EffectName } from "../../render/effects/effect.ts";
import { resampleStream } from "../../render/signal/resample.ts";
import { amplitudeOfDecibels } from "../../render/signal/signal.ts";
import { delayStream, mixToMono, type SignalStream } from "../../render/signal/stream.ts";
import { openWav } from "./read-wav.ts";

/** What a source plays. */
export interface Recording {
  path: string;
  /** What messages call the file. It defaults to the path. */
  name?: string;
  gainDb?: number;
  /** Silence before the recording starts. */
  delaySeconds?: number;
  effects?: readonly Effect[];
}

const MAX_HOURS = 48;

const KEEPS_MONO_SUM: readonly EffectName[] = ["haas", "pseudo-stereo"];

/**
 * A recording as a point source emits it: through its effects, mixed to mono, at `sampleRateHz`, scaled and delayed.
 * Only the header is read now, so this is also the quick check of a source before a long trace.
 */
export async function openRecording(
  recording: Recording,
  sampleRateHz: number,
): Promise<{ stream: SignalStream; notes: string[] }> {
  const { path, name = path, gainDb = 0, delaySeconds = 0, effects = [] } = recording;
  const treated = applyEffects(await openWav(path), effects, name);
  const mono = resampleStream(mixToMono(treated, amplitudeOfDecibels(gainDb)), sampleRateHz);
  const stream = delayStream(mono, Math.round(delaySeconds * sampleRateHz));
  refuseEndless(stream, name);

  const notes: string[] = [];
  if (treated.channelCount > 1) {
    const channels = treated.channelCount === 2 ? "stereo" : `${treated.channelCount} channels`;
    notes.push(`${name}: a source is one point, so the sound was mixed from ${channels} to mono.`);
  }
  const last = effects.at(-1)?.effect;
  if (last && KEEPS_MONO_SUM.includes(last)) {
    notes.push(
      `${name}: ${last} leaves a mono mix unchanged. ` +
        'To hear it, apply it with "auralize fx" and give each channel its own source.',
    );
  }
  return { stream, notes };
}

/** Slowing a sound down again and again would otherwise fill the disk. */
export function refuseEndless({ frameCount, sampleRateHz }: SignalStream, name: string): void {
  const hours = frameCount / sampleRateHz / 3600;
  if (hours <= MAX_HOURS) return;
  throw new InputError(
    `${name}: it would play for ${Math.ceil(hours)} hours, over the length limit of ${MAX_HOURS}. ` +
      "Shorten it, or check its delay and pitch.",
  );
}
