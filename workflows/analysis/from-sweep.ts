import { energyOf, findPeak, indexOfLargest } from "../../acoustics/recorded/envelope.ts";
import { isSustained, isSweep } from "../../acoustics/recorded/other-sounds.ts";
import { InputError } from "../../base/input-error.ts";
import { peakOf } from "../../render/signal/signal.ts";
import { deconvolve } from "../../render/signal/sweep.ts";
import { type GivenSound, readStimulus } from "./read-sound.ts";

export interface SweptResponse extends GivenSound {
  /** When the response's first sample comes, after the stimulus. */
  startSeconds?: number;
  /** By octave band: whether the stimulus covers it. */
  covers?: boolean[];
}

/** Kept ahead of the peak, unless the distortion of a short sweep lies nearer. That of ten octaves is a tenth ahead. */
const LEAD_SECONDS = 0.15;
const LEAD_SHARE_OF_SWEEP = 0.05;
const LEAST_RESPONSE_SECONDS = 0.1;
const MAX_TRANSFORM_SAMPLES = 2 ** 25;
const MAX_SAMPLES = 2 ** 28;

/** The impulse response in a recording of the stimulus at `stimulusPath`, which may start at any time in it. */
export async function responseFromSweep(
  recording: GivenSound,
  path: string,
  stimulusPath: string,
): Promise<SweptResponse> {
  const { sampleRateHz } = recording;
  const stimulus = await readStimulus(stimulusPath, sampleRateHz);
  const frameCount = recording.channels[0].length;
  const size = frameCount + stimulus.length;
  if (size > MAX_TRANSFORM_SAMPLES || size * recording.channels.length > MAX_SAMPLES) {
    const limit = Math.min(MAX_TRANSFORM_SAMPLES, MAX_SAMPLES / recording.channels.length) / sampleRateHz;
    throw new InputError(
      `${path}: with its stimulus it is over the limit of ${Math.floor(limit)} s. Cut out one sweep.`,
    );
  }
  const faint = peakOf([stimulus]) / 100;
  const isSounding = (sample: number): boolean => Math.abs(sample) > faint;
  const [sweepStart, sweepEnd] = [stimulus.findIndex(isSounding), stimulus.findLastIndex(isSounding)];
  const { channels: circular, covers } = await deconvolve(recording.channels, stimulus, sampleRateHz);

  // The lead covers the channels whose sound comes sooner, such as a loopback.
  const loudest = indexOfLargest(circular.map(energyOf));
  const { peak } = findPeak(circular[loudest]);
  const delay = peak < frameCount ? peak : peak - circular[0].length;
  const start =
    delay - Math.round(Math.min(LEAD_SECONDS * sampleRateHz, LEAD_SHARE_OF_SWEEP * (sweepEnd - sweepStart)));
  // Later than this, the response to the sweep's last frequencies was not recorded.
  const end = frameCount - sweepEnd;
  if (end - delay < LEAST_RESPONSE_SECONDS * sampleRateHz) {
    throw new InputError(
      `${path}: it ends before the sound of ${stimulusPath} has died away, or is no recording of that. ` +
        "Record until the room is silent, and give the recording first and the stimulus after --sweep.",
    );
  }
  const channels = circular.map((samples) => cutOut(samples, start, end));
  // A stimulus of another length leaves a sweep, on both sides of the peak.
  const whole = cutOut(circular[loudest], -stimulus.length, frameCount);
  if (isSweep(whole, sampleRateHz) || isSustained(channels[loudest], sampleRateHz)) {
    throw new InputError(
      `${path}: no response stands out when ${stimulusPath} is taken out of it. Name the very file that was played.`,
    );
  }
  return { ...recording, channels, covers, startSeconds: start / sampleRateHz };
}

function cutOut(circular: Float32Array, start: number, end: number): Float32Array {
  return new Float32Array(end - start).map(
    (_, frame) => circular[(start + frame + 2 * circular.length) % circular.length],
  );
}
