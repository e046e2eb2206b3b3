import type { SoundField } from "../../../acoustics/sound-field.ts";
import type { Random } from "../../../base/random.ts";
import { fastFftSize, realFft } from "../../signal/fft.ts";
import { addScaled } from "../../signal/stream.ts";
import type { Reflection } from "../exact/reflections.ts";
import { drawDirections } from "./directions.ts";
import type { Envelope } from "./envelope.ts";
import type { DirectionGains } from "./gains.ts";
import { holdToEnergy } from "./hold-energy.ts";
import { noisePulses } from "./pulses.ts";
import { addSubband, type Subband, scratchFor, subbandsFor } from "./subbands.ts";

/** The histogram as one set of noise pulses, which every channel of every output hears through its own gains. */
export interface ScatteredSound {
  subbands: Subband[];
  /** Without gains, the channel is an omnidirectional microphone. */
  addTo(channel: Float32Array, gainsBySubband?: readonly DirectionGains[]): void;
}

/** The transform is circular. This much silence keeps the end's ringing from the start. */
const GUARD_SECONDS = 0.2;

/** Narrow pulses ring ahead of themselves. That is cut away at the onset, over this long. */
const ONSET_RAMP_SECONDS = 0.0005;

/** `omni` holds the reflections' pulses, beside which the noise is to make up the field's energy. */
export async function scatteredSound(
  field: SoundField,
  envelope: Envelope,
  exact: { reflections: readonly Reflection[]; omni: Float32Array; sampleRateHz: number },
  random: Random,
): Promise<ScatteredSound> {
  const { reflections, omni, sampleRateHz } = exact;
  const fft = await realFft(fastFftSize(omni.length + GUARD_SECONDS * sampleRateHz));
  const subbands = await subbandsFor(fft.size, sampleRateHz);
  const spectrum = fft.forward(omni);
  const noise = noisePulses(envelope, subbands, random);
  holdToEnergy(noise, subbands, reflections, spectrum);
  const directions = drawDirections(field, envelope, subbands, random);
  const [scratch, panned, samples] = [scratchFor(subbands), scratchFor(subbands), new Float32Array(fft.size)];

  function addTo(channel: Float32Array, gainsBySubband?: readonly DirectionGains[]): void {
    spectrum.fill(0);
    for (const [index, subband] of subbands.entries()) {
      const through = (gains: Float32Array): Float32Array => pan(noise[index], directions[index], gains, panned);
      const { real, imaginary } = gainsBySubband?.[index] ?? {};
      addSubband(spectrum, subband, real ? through(real) : noise[index], scratch);
      if (imaginary) addSubband(spectrum, subband, through(imaginary), scratch, true);
    }
    fft.inverse(spectrum, samples);
    addFromOnset(channel, samples, envelope.onsetSeconds * sampleRateHz, ONSET_RAMP_SECONDS * sampleRateHz);
  }
  return { subbands, addTo };
}

function pan(pulses: Float32Array, directions: Uint16Array, gains: Float32Array, panned: Float32Array): Float32Array {
  for (let pulse = 0; pulse < pulses.length; pulse++) panned[pulse] = pulses[pulse] * gains[directions[pulse]];
  return panned.subarray(0, pulses.length);
}

function addFromOnset(channel: Float32Array, samples: Float32Array, onsetFrame: number, rampFrames: number): void {
  const rampEnd = Math.min(channel.length, Math.ceil(onsetFrame + rampFrames));
  for (let frame = Math.ceil(onsetFrame); frame < rampEnd; frame++) {
    channel[frame] += samples[frame] * Math.sin((Math.PI / 2) * ((frame - onsetFrame) / rampFrames));
  }
  addScaled(channel.subarray(rampEnd), samples.subarray(rampEnd), 1);
}
