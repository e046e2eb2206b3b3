import { LOSSLESS_AIR } from "../../acoustics/air.ts";
import type { Vector3 } from "../../base/vector.ts";
import { fastFftSize, realFft } from "../signal/fft.ts";
import { diffuseEqualiser } from "./diffuse-equaliser.ts";
import { HEAD_RADIUS_METRES, leftEarModel } from "./ear-model.ts";
import type { Head } from "./head.ts";
import { multiplyBin } from "./spectra.ts";

/** By then the shoulder's echo has come round the head and died away. */
const RINGING_SECONDS = 0.003;
/** A delay between samples rings to both sides. Each end of a response fades over this many, as a windowed sinc does. */
const FADE_SAMPLES = 16;

/** A symmetric model of a head, equalised for a diffuse field. Each direction is worked out when it is asked for. */
export async function loadBuiltInHead(sampleRateHz: number): Promise<Head> {
  const radiusSamples = (HEAD_RADIUS_METRES / LOSSLESS_AIR.speedMetresPerSecond) * sampleRateHz;
  const latencySamples = FADE_SAMPLES + Math.ceil(radiusSamples);
  const fft = await realFft(fastFftSize(latencySamples + RINGING_SECONDS * sampleRateHz + FADE_SAMPLES));
  const binCount = fft.size / 2 + 1;
  const ear = leftEarModel(sampleRateHz / fft.size, binCount);
  const equaliser = diffuseEqualiser(ear, fft);
  for (let bin = 0; bin < binCount; bin++) {
    const radians = (-2 * Math.PI * bin * latencySamples) / fft.size;
    multiplyBin(equaliser, bin, Math.cos(radians), Math.sin(radians));
  }

  function leftResponse(direction: Vector3): Float32Array {
    const spectrum = ear(direction);
    for (let bin = 0; bin < binCount; bin++) multiplyBin(spectrum, bin, equaliser[2 * bin], equaliser[2 * bin + 1]);
    return fadeEnds(fft.inverse(spectrum));
  }

  return {
    tapCount: fft.size,
    latencySamples,
    responsesFrom: ([x, y, z]) => [leftResponse([x, y, z]), leftResponse([x, -y, z])],
  };
}

function fadeEnds(taps: Float32Array): Float32Array {
  for (let tap = 0; tap < FADE_SAMPLES; tap++) {
    const gain = Math.sin((Math.PI * (tap + 0.5)) / (2 * FADE_SAMPLES)) ** 2;
    taps[tap] *= gain;
    taps[taps.length - 1 - tap] *= gain;
  }
  return taps;
}
