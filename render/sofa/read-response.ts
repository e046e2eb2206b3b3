import { InputError } from "../../base/input-error.ts";
import { quote } from "../../base/wording.ts";
import type { Signal } from "../signal/signal.ts";
import { damaged, MAX_SAMPLES, numbersOf, readSofa, sampleRateOf, textOf, toNumbers, variable } from "./variables.ts";

export interface SofaResponse extends Signal {
  measurementCount: number;
  isAmbisonic: boolean;
}

const MAX_DELAY_SECONDS = 10;

/** One measurement of a SOFA file of impulse responses, counted from 0, with a channel for each receiver. */
export function readSofaResponse(bytes: Uint8Array, fileName: string, measurement: number): Promise<SofaResponse> {
  return readSofa(bytes, fileName, (file) => {
    if (!file.keys().includes("Data.IR")) {
      const convention = quote(textOf(file, "SOFAConventions"));
      throw new InputError(`its SOFA convention is ${convention}, with no impulse responses. Export it as FIR.`);
    }
    const data = variable(file, "Data.IR");
    const [measurementCount, channelCount, frameCount, ...more] = data.shape ?? [];
    if (!(measurementCount * channelCount * frameCount > 0) || more.some((size) => size !== 1)) {
      throw damaged(`Data.IR has the shape [${data.shape?.join(", ")}], not [measurements, receivers, samples]`);
    }
    if (measurement >= measurementCount) {
      throw new InputError(`it has no measurement ${measurement + 1}. Choose one from 1 to ${measurementCount}.`);
    }
    const sampleRateHz = sampleRateOf(file);
    const allDelays = file.keys().includes("Data.Delay") ? numbersOf(variable(file, "Data.Delay")) : [0];
    const delays = Array.from({ length: channelCount }, (_, channel) =>
      Math.round(allDelays[(measurement * channelCount + channel) % allDelays.length] ?? 0),
    );
    if (delays.some((delay) => delay < 0 || delay > MAX_DELAY_SECONDS * sampleRateHz)) {
      throw damaged(`Data.Delay is not from 0 to ${MAX_DELAY_SECONDS} s`);
    }
    const length = frameCount + delays.reduce((a, b) => Math.max(a, b));
    if (channelCount * length > MAX_SAMPLES) {
      throw new InputError(`a measurement is over the limit of ${MAX_SAMPLES} samples. Export it as a WAV file.`);
    }
    const taps = toNumbers(data.slice([[measurement, measurement + 1]]), "Data.IR");
    const channels = delays.map((delay, channel) => {
      const samples = new Float32Array(length);
      samples.set(taps.subarray(channel * frameCount, (channel + 1) * frameCount), delay);
      return samples;
    });
    const receivers = file.keys().includes("ReceiverPosition")
      ? textOf(variable(file, "ReceiverPosition"), "Type")
      : "";
    return { sampleRateHz, channels, measurementCount, isAmbisonic: /harmonics/i.test(receivers) };
  });
}
