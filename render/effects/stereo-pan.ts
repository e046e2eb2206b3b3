import { biquadFilter, lowPassBiquad } from "../signal/biquad.ts";
import { mixConvolutions } from "../signal/convolve.ts";
import { resample } from "../signal/resample.ts";
import { mixStream, processStream, type SignalStream, trimStream } from "../signal/stream.ts";

const LEFT = 0;
const RIGHT = 1;

/** Scales the mid and side signals of a stereo stream for width, and then rotates them. */
export function stereoPan(stereo: SignalStream, rotate: number, width: number, lowpassHz?: number): SignalStream {
  const widthAngle = (Math.PI * (width - 50)) / 200;
  const angle = (-Math.PI * rotate) / 400;
  const pan = (left: number, right: number): [number, number] => {
    const mid = ((left + right) / 2) * Math.SQRT2 * Math.sin(Math.PI / 4 - widthAngle);
    const side = ((left - right) / 2) * Math.SQRT2 * Math.cos(Math.PI / 4 - widthAngle);
    const turnedMid = mid * Math.cos(angle) - side * Math.sin(angle);
    const turnedSide = mid * Math.sin(angle) + side * Math.cos(angle);
    return [turnedMid + turnedSide, turnedMid - turnedSide];
  };
  // The effect is linear, so its response to each channel alone is a column of its matrix.
  const weights = [LEFT, RIGHT].map((output) => [pan(1, 0)[output], pan(0, 1)[output]]);
  const panned = rotate === 0 && width === 50 ? stereo : mixStream(stereo, weights);
  if (lowpassHz === undefined || rotate === 0) return panned;

  const blend = Math.abs(rotate) / 100;
  const cutoffHz = blend * lowpassHz + (1 - blend) * OPEN_CUTOFF_HZ;
  const lowPass = cutoffHz > MAX_CUTOFF_SHARE * stereo.sampleRateHz ? oversampledLowPass : plainLowPass;
  return lowPass(panned, rotate > 0 ? LEFT : RIGHT, cutoffHz);
}

const OPEN_CUTOFF_HZ = 20_000;
const LOW_PASS_Q = 0.7;
/** Above this share of the sample rate a biquad's curve is squeezed towards Nyquist, and past a half it is unstable. */
const MAX_CUTOFF_SHARE = 0.4;

function plainLowPass(stereo: SignalStream, channel: number, cutoffHz: number): SignalStream {
  return processStream(stereo, {}, () => {
    const filter = biquadFilter(lowPassBiquad(cutoffHz, LOW_PASS_Q, stereo.sampleRateHz));
    return (input, output) => {
      filter(input[channel], output[channel]);
      output[1 - channel].set(input[1 - channel]);
    };
  });
}

/** Room for the ringing of two resamplings on each side of an impulse. */
const RINGING_FRAMES = 256;

/** Oversampling is linear, so it is done once, to an impulse, and the sound is convolved with the result. */
function oversampledLowPass(stereo: SignalStream, channel: number, cutoffHz: number): SignalStream {
  const { sampleRateHz } = stereo;
  const impulse = new Float32Array(2 * RINGING_FRAMES);
  impulse[RINGING_FRAMES] = 1;
  const fastRateHz = sampleRateHz * Math.ceil((16 * cutoffHz) / sampleRateHz);
  const [before] = resample({ sampleRateHz, channels: [impulse] }, fastRateHz).channels;
  const after = new Float32Array(before.length);
  biquadFilter(lowPassBiquad(cutoffHz, LOW_PASS_Q, fastRateHz))(before, after);

  // Only what the filter changed is brought back down, so the resampler does not take the top of the band away.
  const change = after.map((sample, frame) => sample - before[frame]);
  const [response] = resample({ sampleRateHz: fastRateHz, channels: [change] }, sampleRateHz).channels;
  response[RINGING_FRAMES] += 1;
  const routes = [LEFT, RIGHT].map((side) => ({
    input: side,
    output: side,
    response: side === channel ? response : impulse,
  }));
  return trimStream(mixConvolutions([{ dry: stereo, routes }], 2), RINGING_FRAMES, stereo.frameCount);
}
